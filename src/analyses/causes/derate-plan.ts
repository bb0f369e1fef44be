import { familyOf } from "../../features/families.ts";
import { median } from "../../learn/statistics.ts";
import type { Cause, CauseAnalysis } from "../../model/causes.ts";
import type { CellDerate, DeratePlan, EdgeFactor } from "../../model/derates.ts";
import type { Design, DesignStage } from "../../model/design.ts";
import type { Edge } from "../../model/timing.ts";
import { listOf } from "../../model/words.ts";

const EDGES: Edge[] = ["rise", "fall"];
const EXPRESSIBLE = ["cell", "vt", "instance", "wire"];

const WHY_NOT = new Map([
  ["pair", "A derate cannot depend on the cell that drives a stage."],
  ["load", "A derate cannot depend on load. Extend the cell's tables, or limit its load."],
  ["location", "A derate cannot depend on position. Look at supply drop and temperature there."],
  ["mis", "A derate cannot depend on whether inputs switch together. Check the pattern with cone."],
  ["coupling", "Coupling belongs to crosstalk analysis."],
  ["clock", "Skew belongs to the clock tree, which these data-path derates leave alone."],
  ["margin", "Change the clock uncertainty or the existing derates themselves."],
  ...["metal", "via", "layer"].map(
    (id) => [id, "A derate cannot depend on routing. Correct the extraction."] as const,
  ),
]);

/** A stage of the report with the edge that entered it. */
interface Use {
  stage: DesignStage;
  inputEdge?: Edge;
  isLaunch: boolean;
}

/** Turns a run's significant causes into derates. Causes that meet on one gate add up, as they were fitted. */
export function planDerates(analysis: CauseAnalysis, design: Design): DeratePlan {
  const significant = analysis.causes.filter((cause) => cause.significant);
  const uses = design.paths
    .filter(
      ({ type, corner }) => type === "max" && (analysis.corner === undefined || corner === analysis.corner),
    )
    .flatMap(({ stages, startpoint }) =>
      stages.map((stage, s) => ({
        stage,
        inputEdge: stage.inputEdge ?? stages[s - 1]?.edge,
        isLaunch: stage.instance === startpoint,
      })),
    );
  const usesByCell = Map.groupBy(uses, ({ stage }) => stage.cell);
  const usesByInstance = Map.groupBy(uses, ({ stage }) => stage.instance);

  const usable = significant.filter(({ family, relative }) => EXPRESSIBLE.includes(family) && relative > -1);
  const onCells = usable.filter(({ family }) => family === "cell" || family === "vt");
  const onInstances = usable.filter(({ family }) => family === "instance");
  const cells = [...usesByCell].flatMap(([name, own]) => derateOf("cell", name, own, own, onCells));
  const instances = onInstances.flatMap((cause) => {
    const name = cause.instances[0].instance;
    const own = usesByInstance.get(name);
    return own
      ? derateOf("instance", name, own, usesByCell.get(own[0].stage.cell)!, [cause, ...onCells])
      : [];
  });
  const wire = usable.find(({ family }) => family === "wire");

  const derates = [...cells, ...instances];
  const expressed = new Set([...derates.flatMap(({ reasons }) => reasons), wire?.sentence]);
  return {
    cells: derates,
    nets: wire && { factor: 1 + wire.relative, reasons: [wire.sentence] },
    inexpressible: significant
      .filter(({ sentence }) => !expressed.has(sentence))
      .map((cause) => ({ id: cause.id, sentence: cause.sentence, why: whyNot(cause) })),
    notes: notesOn(analysis, uses, derates),
  };
}

function whyNot({ family, relative }: Cause): string {
  if (!EXPRESSIBLE.includes(family))
    return WHY_NOT.get(family) ?? "A timing tool knows nothing of this value.";
  return relative > -1 ? "The project's reports no longer hold it." : "Its derate would not be positive.";
}

function actsOn({ id }: Cause, stage: DesignStage): boolean {
  const family = familyOf(id);
  return family?.level === "stage" && family.classOf(stage, undefined) === id;
}

/** `cellUses` are all uses of the library cell: they show how its edges follow one another. */
function derateOf(
  target: CellDerate["target"],
  name: string,
  own: Use[],
  cellUses: Use[],
  causes: Cause[],
): CellDerate[] {
  const { stage } = own[0];
  const causesOn = (edge: Edge): Cause[] =>
    causes.filter((cause) => actsOn(cause, { ...stage, edge: stage.edge && edge }));
  const reasons = [...new Set(EDGES.flatMap(causesOn))].map(({ sentence }) => sentence);
  const [rise, fall] = EDGES.map((edge) => causesOn(edge).reduce((sum, { relative }) => sum + relative, 1));
  if (reasons.length === 0 || Math.min(rise, fall) <= 0) return [];
  const gains = { rise, fall };
  const existing = (some: Use[]): number =>
    median((some.length > 0 ? some : own).map((use) => use.stage.derate ?? 1));

  const byOutputEdge = merged(
    EDGES.filter((edge) => gains[edge] !== 1).map((edge) => ({
      edge,
      factor: gains[edge] * existing(own.filter((use) => use.stage.edge === edge)),
    })),
  );
  if (rise === fall && byOutputEdge.length === 1)
    return [{ target, name, reasons, byOutputEdge, byInputEdge: byOutputEdge }];

  const outcomes = EDGES.map((edge) => cellUses.filter(({ inputEdge = edge }) => inputEdge === edge));
  const byInputEdge = EDGES.flatMap((edge, e) => {
    const gain = weightedGain(outcomes[e], gains);
    return gain === 1 ? [] : { edge, factor: gain * existing(own.filter((use) => use.inputEdge === edge)) };
  });
  const isAmbiguous =
    cellUses.some(({ isLaunch }) => isLaunch) ||
    outcomes.some((some) => new Set(some.map((use) => use.stage.edge)).size !== 1);
  return [
    {
      target,
      name,
      reasons,
      byOutputEdge,
      byInputEdge,
      gains: isAmbiguous && rise !== fall ? gains : undefined,
    },
  ];
}

/** The one gain that is least wrong for these stages, in the squares of their delays. */
function weightedGain(uses: Use[], gains: Record<Edge, number>): number {
  let [excess, total] = [0, 0];
  for (const { stage } of uses) {
    excess += stage.cellPs ** 2 * (gains[stage.edge ?? "rise"] - 1);
    total += stage.cellPs ** 2;
  }
  return total > 0 ? 1 + excess / total : 1;
}

function merged(factors: EdgeFactor[]): EdgeFactor[] {
  return factors.length === 2 && factors[0].factor === factors[1].factor
    ? [{ factor: factors[0].factor }]
    : factors;
}

function notesOn({ headline, verdict, speed }: CauseAnalysis, uses: Use[], derates: CellDerate[]): string[] {
  const notes = verdict === "causes" ? [] : [headline];
  if (speed) notes.push(`${speed.sentence} That is a matter of corner and voltage, and is not derated here.`);
  const derated = uses.filter(({ stage }) => (stage.derate ?? 1) !== 1);
  if (derated.length === 0) return notes;
  notes.push(
    "The report was already derated. Each factor on a cell includes that derate, so source this file after your own.",
  );
  const byCell = Map.groupBy(derated, ({ stage }) => stage.cell);
  const uneven = derates
    .filter(({ name }) => new Set(byCell.get(name)?.map(({ stage }) => stage.derate)).size > 1)
    .map(({ name }) => name);
  if (uneven.length > 0)
    notes.push(`The existing derate varies among uses of ${listOf(uneven)}; its median was taken.`);
  return notes;
}
