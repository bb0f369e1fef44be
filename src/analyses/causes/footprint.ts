import { Crossings, meanOver, slewShareOf, type Crossing } from "../../features/crossings.ts";
import type { SparseVector } from "../../learn/regression/sparse.ts";
import { mean } from "../../learn/statistics.ts";
import type { Cause } from "../../model/causes.ts";
import type { DesignStage } from "../../model/design.ts";
import type { CauseCandidate } from "./candidate.ts";
import type { Study } from "./study.ts";

/** A spot's tail touches most paths, so only those with this share of the largest exposure count as in it. */
const IN_REGION = 0.1;

/** Where a candidate acts among the measured paths. */
export interface Footprint extends Pick<Cause, "inClockTree" | "slewShare"> {
  /** Indexes into the study's paths, with the delay that each spends in the candidate. */
  rows: number[];
  exposurePs: number[];
  /** What one occurrence is, and its mean delay. */
  occurrence: string;
  occurrencePs: number;
  /** The busiest first, each with its part of the candidate's column. */
  instances: { stage: DesignStage; column: SparseVector }[];
}

export function footprintOf({ column, region, step, gates, form }: CauseCandidate, study: Study): Footprint {
  const least =
    region?.shape === "spot" ? IN_REGION * column.value.reduce((a, b) => Math.max(a, b), 0) : -Infinity;
  // A weak cell's slew also reaches a little into paths that do not cross it.
  const crossing = form === "with-slew" ? new Set(gates!.crossings.flatMap((one) => one.rows)) : undefined;
  const isIn = (_: number, k: number): boolean =>
    column.value[k] >= least && (crossing?.has(column.index[k]) ?? true);
  const [rows, exposurePs] = [Array.from(column.index).filter(isIn), Array.from(column.value).filter(isIn)];
  const onPaths = { rows, exposurePs, instances: [], occurrence: "path", occurrencePs: mean(exposurePs) };
  if (step) return { ...onPaths, occurrence: step, occurrencePs: study.typicalPs };
  if (!gates) return onPaths;

  const crossings = gates.crossings.filter((one) => gates.delayPs(one) !== 0);
  const signedPs = (one: Crossing): number => one.sign * gates.delayPs(one);
  const instances = Array.from(Map.groupBy(crossings, ({ stage }) => stage.instance).values(), (own) => ({
    stage: own[0].stage,
    column: Crossings.of(study.paths).column(own, signedPs),
  }));
  instances.sort((a, b) => b.column.index.length - a.column.index.length);
  if (region) return { ...onPaths, instances };

  return {
    ...onPaths,
    instances,
    occurrence: "stage",
    occurrencePs: meanOver(crossings, gates.delayPs),
    inClockTree: crossings.every(({ isClock }) => isClock) || undefined,
    slewShare: form === "with-slew" ? slewShareOf(crossings) : undefined,
  };
}
