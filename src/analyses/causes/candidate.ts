import type { Crossing } from "../../features/crossings.ts";
import type { CauseFamily } from "../../features/family.ts";
import { EMPTY, type SparseVector } from "../../learn/regression/sparse.ts";
import type { Candidate } from "../../learn/regression/stepwise.ts";
import type { Region } from "../../model/causes.ts";
import type { PathSet } from "./path-means.ts";

/** A feature on fewer paths cannot be told from bad measurements of those paths. */
export const LEAST_SUPPORT = 3;

/** Works out the columns of several candidates on other paths, in one pass. */
export type ColumnBuilder = (candidates: CauseCandidate[], paths: PathSet) => (SparseVector | undefined)[];

/** A possible fixed effect. Its column holds the delay that each path spends in it, so its coefficient is a derate. */
export interface CauseCandidate extends Candidate<CauseCandidate> {
  id: string;
  family: CauseFamily;
  columnsOn: ColumnBuilder;
  /** For one that acts on gates: where the measured paths cross them, and the delay that it acts on there. */
  gates?: { crossings: Crossing[]; delayPs(crossing: Crossing): number };
  /** For a value that is not a delay. Each step of it counts as one path's delay. */
  step?: string;
  /** How a cell is off, where not by a share of its own delay alone. */
  form?: "flat" | "with-slew";
  region?: Region;
  /** The column's derivatives by whatever was tuned. */
  tangents?(): SparseVector[];
}

/** The candidates' columns on other paths. */
export function columnsOn(candidates: CauseCandidate[], paths: PathSet): Map<CauseCandidate, SparseVector> {
  const columns = new Map<CauseCandidate, SparseVector>();
  for (const [build, group] of Map.groupBy(candidates, (candidate) => candidate.columnsOn)) {
    build(group, paths).forEach((column, k) => columns.set(group[k], column ?? EMPTY));
  }
  return columns;
}
