import { EMPTY, type SparseVector } from "../../learn/regression/sparse.ts";
import type { Candidate } from "../../learn/regression/stepwise.ts";
import type { Region } from "../../model/causes.ts";
import type { DesignStage } from "../../model/design.ts";
import type { PathSet } from "./study.ts";

/** A feature on fewer paths cannot be told from bad measurements of those paths. */
export const LEAST_SUPPORT = 3;

/** Works out the columns of several suspects on other paths, in one pass. */
export type Exposer = (suspects: Suspect[], paths: PathSet) => (SparseVector | undefined)[];

/** A possible cause. Its column holds the delay that each path spends in it, so its coefficient is a derate. */
export interface Suspect extends Candidate<Suspect> {
  id: string;
  family: string;
  exposer: Exposer;
  /** For a suspect that acts on stages: the delay that it has in one. */
  stagePs?(stage: DesignStage, driver: DesignStage | undefined): number;
  /** For a value that is not a delay. Each `step` of it counts as one path's delay. */
  value?: { step: number; unit: string; exposurePs(value: number | undefined, predictedPs: number): number };
  /** Each stage counts as the mean delay of its class, so that the cause adds the same to all. */
  flat?: true;
  region?: Region;
  /** The column's derivatives by whatever was tuned. */
  tangents?(): SparseVector[];
}

/** The suspects' columns on other paths. */
export function exposuresOn(suspects: Suspect[], paths: PathSet): Map<Suspect, SparseVector> {
  const columns = new Map<Suspect, SparseVector>();
  for (const [exposer, group] of Map.groupBy(suspects, (suspect) => suspect.exposer)) {
    exposer(group, paths).forEach((column, k) => columns.set(group[k], column ?? EMPTY));
  }
  return columns;
}
