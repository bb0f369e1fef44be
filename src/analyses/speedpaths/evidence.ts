import type { Maximum } from "../../learn/maxima/maximum.ts";
import type { Path } from "../../model/design.ts";
import type { DieStatistic } from "../../model/speedpaths.ts";
import { nothingToAnalyse } from "../dataset/select.ts";
import type { TimedPath } from "./delay-prior.ts";
import { overDies } from "./over-dies.ts";
import type { PatternData } from "./pattern-data.ts";

/** A pattern's clock period as the maximum of its paths'. `members` index `Evidence.paths`. */
export interface PatternReading extends Maximum {
  /** Indexes `PatternData.patterns`. */
  pattern: number;
  dies: number;
}

/** What a learner is given. Both lists are in order of first sight, so earlier rounds are prefixes of them. */
export interface Evidence {
  paths: TimedPath[];
  readings: PatternReading[];
}

export function evidenceOf(
  data: PatternData,
  statistic: DieStatistic,
): Evidence & { leftOut: Record<string, number>; converged: boolean } {
  const { delays, leftOut: unusable, converged } = overDies(data, statistic);
  const leftOut = { ...data.leftOut, ...unusable };
  const paths: TimedPath[] = [];
  const indexes = new Map<Path, number>();
  const indexOf = (path: Path): number => {
    if (!indexes.has(path)) indexes.set(path, paths.push(data.timed(path)) - 1);
    return indexes.get(path)!;
  };
  const readings = delays.flatMap((delay, pattern) => {
    if (!delay) return [];
    if (delay.value > 0) return { ...delay, pattern, members: data.patterns[pattern].paths.map(indexOf) };
    const reason = "results of patterns whose period is not positive";
    leftOut[reason] = (leftOut[reason] ?? 0) + delay.dies;
    return [];
  });
  if (paths.length > 0) return { paths, readings, leftOut, converged };
  const pathless = readings.reduce((sum, { dies }) => sum + dies, 0);
  if (pathless > 0) leftOut["results of patterns that sensitize no listed path"] = pathless;
  throw nothingToAnalyse(leftOut, data.warnings);
}

/** The first `count` readings, with their paths. */
export function firstOf({ paths, readings }: Evidence, count: number): Evidence {
  const kept = readings.slice(0, count);
  const last = kept.reduce((most, { members }) => members.reduce((a, b) => Math.max(a, b), most), -1);
  return { paths: paths.slice(0, last + 1), readings: kept };
}
