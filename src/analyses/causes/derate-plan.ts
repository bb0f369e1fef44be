import { causeFamilyOf } from "../../features/families.ts";
import { median } from "../../learn/statistics.ts";
import { causesAtFirstCondition } from "../../model/calibration.ts";
import type { Cause, CauseAnalysis, CellError } from "../../model/causes.ts";
import type { CellDerate, ClockDerate, DeratePlan, EdgeFactor } from "../../model/derates.ts";
import type { Design, DesignStage, Path } from "../../model/design.ts";
import type { Edge } from "../../model/timing.ts";
import { listOf, slowOrFast } from "../../model/words.ts";

const EDGES: Edge[] = ["rise", "fall"];
/** A smaller error would not show in the digits of a derate. */
const LEAST_ERROR = 1e-4;

/** A feature's share of extra delay, and why it has it. */
interface Correction {
  id: string;
  relative: number;
  reason: string;
}

/** A stage of the report with the edge that entered it. */
interface Use {
  stage: DesignStage;
  inputEdge?: Edge;
  isLaunch: boolean;
}

/** A derate leaves slews alone, so what a cell's slew does to the next stage is put on its own delay. */
function correctionOf({ id, relative, slewShare = 0, sentence }: Cause): Correction {
  return { id, relative: relative * (1 + slewShare), reason: sentence };
}

function smallCorrectionOf({ id, relative, slewShare }: CellError): Correction {
  const reason = `${causeFamilyOf(id).describe(id)} is ${slowOrFast(relative)}, within the library's spread.`;
  return { id, relative: relative * (1 + slewShare), reason };
}

function targetOf({ id, inClockTree }: Cause): string | undefined {
  const { derate } = causeFamilyOf(id);
  return "on" in derate ? (inClockTree ? "clock" : derate.on) : undefined;
}

/**
 * Turns a run's significant causes into derates, with the library's small errors too for a calibration. Those
 * that meet on one gate add up, as they were fitted. A cause that was sized at another condition is left out.
 */
export function planDerates(analysis: CauseAnalysis, design: Design, isCalibration = false): DeratePlan {
  const significant = analysis.causes.filter((cause) => cause.significant);
  const paths = design.paths.filter(
    ({ type, corner }) => type === "max" && (analysis.corner === undefined || corner === analysis.corner),
  );
  const uses = paths.flatMap(({ stages, startpoint }) =>
    stages.map((stage, s) => ({
      stage,
      inputEdge: stage.inputEdge ?? stages[s - 1]?.edge,
      isLaunch: stage.instance === startpoint,
    })),
  );
  const usesByCell = Map.groupBy(uses, ({ stage }) => stage.cell);
  const usesByInstance = Map.groupBy(uses, ({ stage }) => stage.instance);

  const here = causesAtFirstCondition(analysis);
  const usable = Map.groupBy(
    here.filter((cause) => correctionOf(cause).relative > -1),
    targetOf,
  );
  const smallErrors = isCalibration
    ? (analysis.calibration ?? []).filter(({ relative }) => Math.abs(relative) >= LEAST_ERROR)
    : [];
  const onCells = [...(usable.get("cell") ?? []).map(correctionOf), ...smallErrors.map(smallCorrectionOf)];
  const cells = [...usesByCell].flatMap(([name, own]) => derateOf("cell", name, own, own, onCells));
  const instances = (usable.get("instance") ?? []).flatMap((cause) => {
    const name = cause.instances[0].instance;
    const own = usesByInstance.get(name);
    return own
      ? derateOf("instance", name, own, usesByCell.get(own[0].stage.cell)!, [correctionOf(cause), ...onCells])
      : [];
  });
  const clockGates = clockDerates((usable.get("clock") ?? []).map(correctionOf), paths);
  const [wire] = usable.get("net") ?? [];

  const derates = [...cells, ...instances];
  const expressed = new Set([
    ...[...derates, ...clockGates].flatMap(({ reasons }) => reasons),
    wire?.sentence,
  ]);
  return {
    isCalibration,
    cells: derates,
    clockGates,
    nets: wire && { factor: 1 + wire.relative, reasons: [wire.sentence] },
    inexpressible: significant
      .filter(({ sentence }) => !expressed.has(sentence))
      .map((cause) => ({ id: cause.id, sentence: cause.sentence, why: whyNot(cause, here.includes(cause)) })),
    notes: notesOn(analysis, uses, derates),
  };
}

function whyNot(cause: Cause, isHere: boolean): string {
  const { derate } = causeFamilyOf(cause.id);
  if ("whyNot" in derate) return derate.whyNot;
  if (!isHere) return `These derates are for another condition. Diagnose at ${cause.condition} for its own.`;
  return correctionOf(cause).relative > -1
    ? "The project's reports no longer hold it."
    : "Its derate would not be positive.";
}

function actsOn({ id }: Correction, stage: DesignStage): boolean {
  const family = causeFamilyOf(id);
  return family.level === "stage" && family.classOf(stage, undefined) === id;
}

function clockDerates(corrections: Correction[], paths: Path[]): ClockDerate[] {
  const gatesOf = (end: "launch" | "capture"): Map<string, DesignStage> =>
    new Map(
      paths
        .flatMap((path) => path[end]?.stages ?? [])
        .filter((stage) => corrections.some((correction) => actsOn(correction, stage)))
        .map((stage) => [stage.instance, stage]),
    );
  const [late, early] = [gatesOf("launch"), gatesOf("capture")];
  return Array.from(new Map([...early, ...late]), ([name, stage]) => {
    const own = corrections.filter((correction) => actsOn(correction, stage));
    const gain = own.reduce((sum, { relative }) => sum + relative, 1);
    return {
      name,
      reasons: own.map(({ reason }) => reason),
      late: gain * (late.get(name)?.derate ?? 1),
      early: gain * (early.get(name)?.derate ?? 1),
    };
  });
}

/** `cellUses` are all uses of the library cell: they show how its edges follow one another. */
function derateOf(
  target: CellDerate["target"],
  name: string,
  own: Use[],
  cellUses: Use[],
  corrections: Correction[],
): CellDerate[] {
  const { stage } = own[0];
  const actingOn = (edge: Edge): Correction[] =>
    corrections.filter((one) => actsOn(one, { ...stage, edge: stage.edge && edge }));
  const reasons = [...new Set(EDGES.flatMap(actingOn))].map(({ reason }) => reason);
  const [rise, fall] = EDGES.map((edge) => actingOn(edge).reduce((sum, { relative }) => sum + relative, 1));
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

function notesOn(analysis: CauseAnalysis, uses: Use[], derates: CellDerate[]): string[] {
  const { headline, verdict, speed, prediction, conditions = [] } = analysis;
  const notes = verdict === "causes" ? [] : [headline];
  if (prediction?.otherCorner && verdict === "causes") notes.push(prediction.otherCorner.message);
  if (conditions.length > 1 || (prediction && prediction.method !== "report"))
    notes.push(`The sizes were measured at ${conditions[0]?.name}, and may differ at another corner.`);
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
