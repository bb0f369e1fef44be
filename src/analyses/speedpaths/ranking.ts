import type { PatternResult, RankedPath } from "../../model/speedpaths.ts";
import type { Standing } from "./closure.ts";
import { slowestFirst, type Learning } from "./learning.ts";
import type { TestedPattern } from "./pattern-data.ts";

/** The ranked paths, and the groups among them that the same patterns sensitize. */
export function rankedPaths(
  learning: Learning,
  { order, periodsPs }: Standing,
  chances: Float64Array,
): { ranking: RankedPath[]; groups: number[][] } {
  const { paths } = learning.evidence;
  const { lower, upper } = learning.bounds;
  const patternsOf = learning.readingsOf();
  const groups = learning.groups(order);
  const groupOf = new Map(groups.flatMap((group, g) => group.map((i) => [i, g])));
  const byReport = slowestFirst(
    paths,
    paths.map(({ reportPs }) => reportPs),
  );
  const reportRanks = new Map(byReport.map((i, position) => [i, position + 1]));
  const pinned = new Set(
    learning
      .limiters()
      .values()
      .flatMap((limiter) => (limiter.pinned ? [limiter.index] : [])),
  );

  const ranking = order.map((i, position): RankedPath => {
    const { path, cycles, reportPs } = paths[i];
    const [lowPs, highPs] = learning.intervalPs(i);
    return {
      path: path.number,
      name: path.name,
      startpoint: path.startpoint,
      endpoint: path.endpoint,
      rank: position + 1,
      reportRank: reportRanks.get(i)!,
      delayPs: cycles * periodsPs[i],
      periodPs: periodsPs[i],
      predictedPs: cycles * reportPs,
      lowerPs: lower[i] > 0 ? cycles * lower[i] : undefined,
      upperPs: upper[i] < Infinity ? cycles * upper[i] : undefined,
      intervalPs: [cycles * lowPs, cycles * highPs],
      chance: chances[i],
      patterns: patternsOf[i].length,
      pinned: pinned.has(i),
      group: groupOf.get(i),
    };
  });
  return { ranking, groups: groups.map((group) => group.map((i) => paths[i].path.number)) };
}

export function patternResults(
  learning: Learning,
  patterns: TestedPattern[],
  roundOfFile: (file: number) => number,
): PatternResult[] {
  const { paths, readings } = learning.evidence;
  const { upper, unexplained } = learning.bounds;
  const limiters = learning.limiters();
  return readings.map((reading, k): PatternResult => {
    const { pattern, members, value, side, dies } = reading;
    const limiter = limiters.get(reading);
    const ceilingPs = members.reduce((most, i) => Math.max(most, upper[i]), 0) || undefined;
    return {
      name: patterns[pattern].name,
      round: roundOfFile(patterns[pattern].file),
      periodPs: value,
      bound: side,
      dies,
      paths: members.map((i) => paths[i].path.number),
      limiter: limiter && { path: paths[limiter.index].path.number, chance: limiter.chance },
      unexplained: unexplained[k] ? { ceilingPs } : undefined,
    };
  });
}
