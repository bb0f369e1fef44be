import type { Dataset } from "../../model/dataset.ts";
import { EXACT, type Die } from "../../model/silicon.ts";
import { naturalOrder } from "../../model/words.ts";

/** Some measurements, as each path's mean over them. */
export interface MeasurementGroup {
  /** Absent for the measurements that belong to no named group. */
  name?: string;
  means: { path: number; measuredPs: number }[];
}

/** Sorts the exact measurements into groups by their path's number and their die, in the order of the names. */
export function groupMeasurements(
  { paths, dies, observations }: Dataset,
  nameOf: (path: number, die: Die) => string | undefined,
): MeasurementGroup[] {
  const groups = new Map<string | undefined, Map<number, { sumPs: number; count: number }>>();
  observations.measuredPs.forEach((measuredPs, i) => {
    if (observations.bound[i] !== EXACT) return;
    const path = paths[observations.path[i]].number;
    const name = nameOf(path, dies[observations.die[i]]);
    if (!groups.has(name)) groups.set(name, new Map());
    const { sumPs = 0, count = 0 } = groups.get(name)!.get(path) ?? {};
    groups.get(name)!.set(path, { sumPs: sumPs + measuredPs, count: count + 1 });
  });
  return Array.from(groups, ([name, byPath]) => ({
    name,
    means: Array.from(byPath, ([path, { sumPs, count }]) => ({ path, measuredPs: sumPs / count })),
  })).sort((a, b) => naturalOrder(a.name ?? "", b.name ?? ""));
}
