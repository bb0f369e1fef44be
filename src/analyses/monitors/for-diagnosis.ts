import type { StageFamily } from "../../features/family.ts";
import { fillEvenly } from "../../learn/cover/greedy.ts";
import { optimalDesign, type DesignProblem } from "../../learn/cover/optimal-design.ts";
import { sparseRows } from "../../learn/kernels/sparse-rows.ts";
import type { Path } from "../../model/design.ts";
import type { Resolution } from "../../model/monitors.ts";
import { familiesNamed } from "./effect-sources.ts";
import type { EffectSpace } from "./effects.ts";
import { featureWeights } from "./path-kernel.ts";

// What is assumed of silicon that does not exist yet, each as a share of the delay that it acts on.
const DERATE = 0.1;
/** 5% on one die, in the mean of 20. */
const GATE_NOISE = 0.011;
const TESTER_NOISE = 0.001;
const RESOLVED_WITHIN = 0.05;

/** Time and memory grow with the paths weighed, so a large design offers only its most varied ones. */
const MOST_PATHS = 6000;
/** Likewise the features: those on the fewest paths are treated as noise. */
const MOST_FEATURES = 1500;

type Row = Map<string, number>;

function delaysPs({ stages }: Path, classifiers: StageFamily["classOf"][]): Row {
  const row: Row = new Map();
  stages.forEach((stage, s) => {
    for (const classOf of classifiers) {
      const id = classOf(stage, stages[s - 1]);
      if (id !== undefined) row.set(id, (row.get(id) ?? 0) + stage.cellPs);
    }
  });
  return row;
}

/** The ids in the rows with how many rows have each, the commonest first. */
function tally(rows: Row[]): [string, number][] {
  const counts = new Map<string, number>();
  for (const row of rows) for (const id of row.keys()) counts.set(id, (counts.get(id) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function entriesOf(rows: Row[], ids: string[], scale: number): [number, number][][] {
  const columnOf = new Map(ids.map((id, column) => [id, column]));
  return rows.map((row) =>
    [...row].flatMap(([id, ps]): [number, number][] =>
      columnOf.has(id) ? [[columnOf.get(id)!, scale * ps]] : [],
    ),
  );
}

/** The model that the search for causes fits: derates to find, under overall speed and the gates' own variation. */
function problemOf(paths: Path[], space: EffectSpace, families: string[]): DesignProblem {
  const classifiers = familiesNamed(["cell", ...families]).flatMap((one) =>
    one.level === "stage" ? one.classOf : [],
  );
  const byFeature = paths.map((path) => delaysPs(path, classifiers));
  const features = tally(byFeature).slice(0, MOST_FEATURES);
  const byGate = paths.map((path) => delaysPs(path, [({ instance, edge }) => `${instance} ${edge}`]));
  const gates = tally(byGate).map(([id]) => id);
  const totalsPs = paths.map(({ predictedPs = 0 }) => Math.max(1, predictedPs));
  const typicalPs = totalsPs.reduce((sum, ps) => sum + ps) / paths.length;
  const nuisance = entriesOf(byGate, gates, GATE_NOISE);
  nuisance.forEach((row, i) =>
    row.push([gates.length, DERATE * totalsPs[i]], [gates.length + 1, DERATE * typicalPs]),
  );
  const weightOf = featureWeights(space);
  return {
    x: sparseRows(
      entriesOf(
        byFeature,
        features.map(([id]) => id),
        DERATE,
      ),
      features.length,
    ),
    z: sparseRows(nuisance, gates.length + 2),
    noiseVariances: Float64Array.from(paths, () => (TESTER_NOISE * typicalPs) ** 2),
    // A cause on many paths matters more, though not in proportion.
    importances: Float64Array.from(features, ([id, onPaths]) => weightOf(id) * Math.sqrt(onPaths)),
  };
}

/**
 * Adds to the `given` paths those that best tell each cell edge's derate from the others' and from the
 * variation of single gates. The result begins with `given`, and every prefix of it is such a choice too.
 */
export function chooseForDiagnosis(
  paths: Path[],
  space: EffectSpace,
  families: string[],
  given: number[],
  count: number,
): { chosen: number[]; resolution: Resolution } {
  const size = Math.max(MOST_PATHS, given.length + count);
  const pool =
    paths.length > size ? fillEvenly(space, given, size) : [...new Set([...given, ...paths.keys()])];
  const problem = problemOf(
    pool.map((path) => paths[path]),
    space,
    families,
  );
  const { chosen, variances } = optimalDesign(problem, [...given.keys()], count);
  const resolved = variances.filter(
    (variance) => 1.96 * DERATE * Math.sqrt(variance) <= RESOLVED_WITHIN,
  ).length;
  return {
    chosen: chosen.map((row) => pool[row]),
    resolution: { features: variances.length, resolved, withinShare: RESOLVED_WITHIN },
  };
}
