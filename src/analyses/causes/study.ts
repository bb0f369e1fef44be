import type { Dataset } from "../../model/dataset.ts";
import { scanDies, withoutDefects, type DieScan } from "./die-scan.ts";
import { pathMeansOf, type PathMeans } from "./path-means.ts";

/** With fewer paths that have a value, the noise cannot be measured. */
export const LEAST_PATHS = 8;

/** What all dies share, once the defects of single dies are taken off them. */
export interface Study extends PathMeans, DieScan {}

const studies = new WeakMap<Dataset, Study>();

/** Remembered for as long as the dataset lives, since causes and rules both begin here. */
export function studyOf(dataset: Dataset): Study {
  let study = studies.get(dataset);
  if (!study) studies.set(dataset, (study = prepare(dataset)));
  return study;
}

/** How many paths have a value rather than only a bound. */
export function valueCount({ problem }: PathMeans): number {
  return problem.side.filter((side) => side === 0).length;
}

function prepare(dataset: Dataset): Study {
  const means = pathMeansOf(dataset);
  const scan = valueCount(means) < LEAST_PATHS ? { defects: [] } : scanDies(dataset, means);
  if (scan.defects.length === 0) return { ...means, ...scan };
  return { ...pathMeansOf(withoutDefects(dataset, means, scan.defects), means), ...scan };
}
