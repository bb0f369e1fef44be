import { CAUSE_FAMILIES, familyOf } from "../../features/families.ts";
import type { PathFamily, StageFamily } from "../../features/family.ts";
import { location } from "../../features/location.ts";
import { pair } from "../../features/pair.ts";
import { describeRun, runsIn } from "../../features/spectrum.ts";
import { quantile } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Box } from "../../model/layout.ts";
import type { MonitorSettings } from "../../model/monitors.ts";

/** Something on a path that silicon might treat differently from the timing model. */
export interface EffectFacts {
  title: string;
  /** A plural heading, such as "Cell types". */
  kind: string;
  /** Ids whose weights multiply to this effect's, unless it has a weight of its own. */
  factors: string[];
}

/** Calls `add` for each effect on a path. `facts` is asked for only the first time that an id is seen. */
export type EffectSource = (path: Path, add: (id: string, facts: () => EffectFacts) => void) => void;

/** Pairs are the spectrum's own, and a die is no part of a path. */
export const EFFECT_FAMILIES = CAUSE_FAMILIES.filter(
  (family): family is StageFamily | PathFamily => family.level !== "die" && family !== pair,
);

const BANDS = ["lowest quarter", "second quarter", "third quarter", "highest quarter"];

export function familiesNamed(ids: string[]): (StageFamily | PathFamily)[] {
  const stranger = ids.find((id) => !EFFECT_FAMILIES.some((family) => family.id === id));
  if (stranger === undefined) return EFFECT_FAMILIES.filter(({ id }) => ids.includes(id));
  throw new InputError({
    code: "features.unknown",
    message: `There is no feature type "${stranger}".`,
    hint: `The types are ${EFFECT_FAMILIES.map(({ id }) => id).join(", ")}.`,
  });
}

export function spectrumSource(order: number): EffectSource {
  return ({ stages }, add) => {
    for (const run of runsIn(
      stages.map(({ cell }) => cell),
      order,
    )) {
      add(run.id, () => ({
        title: describeRun(run),
        kind:
          ["Cell types", "Ordered cell pairs"][run.cells.length - 1] ?? `Runs of ${run.cells.length} cells`,
        factors: run.cells.map((cell) => `cell:${cell}`),
      }));
    }
  };
}

function stageSource(family: StageFamily, isWanted = (_id: string): boolean => true): EffectSource {
  return ({ stages }, add) =>
    stages.forEach((stage, s) => {
      const id = family.classOf(stage, stages[s - 1]);
      if (id === undefined || !isWanted(id)) return;
      const factors = family.withinCell ? [`cell:${stage.cell}`] : [];
      add(id, () => ({ title: family.describe(id), kind: family.title, factors }));
    });
}

/** A real value is covered by a path in each quarter of its range. */
function bandSource(family: PathFamily, paths: Path[]): EffectSource {
  const values = Map.groupBy(
    paths.flatMap((path) => Object.entries(family.valuesOf(path))),
    ([id]) => id,
  );
  const cuts = new Map<string, number[]>();
  for (const [id, entries] of values) {
    cuts.set(
      id,
      [0.25, 0.5, 0.75].map((share) =>
        quantile(
          entries.map(([, value]) => value),
          share,
        ),
      ),
    );
  }
  return (path, add) => {
    for (const [id, value] of Object.entries(family.valuesOf(path))) {
      const band = cuts.get(id)!.filter((cut) => value > cut).length;
      add(`${id}:q${band + 1}`, () => ({
        title: `${family.describe(id)}, ${BANDS[band]}`,
        kind: family.title,
        factors: [id],
      }));
    }
  };
}

/** Where a path's gates are; failing that, where the user said the path is. */
export function placesOf(path: Path): { xUm: number; yUm: number }[] {
  const placed = (things: { xUm?: number; yUm?: number }[]): { xUm: number; yUm: number }[] =>
    things.flatMap(({ xUm, yUm }) => (xUm === undefined || yUm === undefined ? [] : { xUm, yUm }));
  const gates = placed(path.stages);
  return gates.length > 0 ? gates : placed([path]);
}

/** A grid over the area that the paths take up. */
function regionSource(across: number, paths: Path[]): EffectSource {
  const box: Box = { x0Um: Infinity, y0Um: Infinity, x1Um: -Infinity, y1Um: -Infinity };
  for (const { xUm, yUm } of paths.flatMap(placesOf)) {
    [box.x0Um, box.x1Um] = [Math.min(box.x0Um, xUm), Math.max(box.x1Um, xUm)];
    [box.y0Um, box.y1Um] = [Math.min(box.y0Um, yUm), Math.max(box.y1Um, yUm)];
  }
  const slot = (value: number, low: number, high: number): number =>
    Math.min(across, 1 + Math.floor((across * (value - low)) / (high - low || 1)));
  return (path, add) => {
    for (const { xUm, yUm } of placesOf(path)) {
      const [column, row] = [slot(xUm, box.x0Um, box.x1Um), slot(yUm, box.y0Um, box.y1Um)];
      const title = `Region ${column} from the left, ${row} from the bottom`;
      add(`location:${column}:${row}`, () => ({ title, kind: "Die regions", factors: [location.id] }));
    }
  };
}

export function familySource(
  family: StageFamily | PathFamily,
  paths: Path[],
  { regionsAcross }: MonitorSettings,
): EffectSource {
  if (family.level === "stage") return stageSource(family);
  return family.effect === "place" ? regionSource(regionsAcross, paths) : bandSource(family, paths);
}

/** A stage feature that has a weight is an effect, even where the rest of its family is not. */
export function weightedSources(ids: Set<string>): EffectSource[] {
  const families = new Set([...ids].map(familyOf));
  return [...families].flatMap((family) =>
    family?.level === "stage" ? stageSource(family, (id) => ids.has(id)) : [],
  );
}
