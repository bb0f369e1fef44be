import type { Maximum } from "../../learn/maxima/maximum.ts";
import { TwoWayFit } from "../../learn/regression/two-way.ts";
import { deviation, mean } from "../../learn/statistics.ts";
import { InputError } from "../../model/diagnostic.ts";
import { EXACT } from "../../model/silicon.ts";
import type { DieStatistic } from "../../model/speedpaths.ts";
import type { PatternData } from "./pattern-data.ts";

export type PatternDelay = Omit<Maximum, "members"> & { dies: number };

const STATISTICS: Record<DieStatistic, (periodsPs: Float64Array) => number> = {
  mean,
  worst: (periodsPs) => periodsPs.reduce((most, ps) => Math.max(most, ps)),
  "mean-3-sigma": (periodsPs) => mean(periodsPs) + 3 * deviation(periodsPs),
};

function fitDies({ patterns, dies, observations, timed }: PatternData): TwoWayFit {
  const { path, die, measuredPs, bound } = observations;
  const expectedPs = Float64Array.from(patterns, ({ paths }) =>
    paths.reduce((most, one) => Math.max(most, timed(one).reportPs), 0),
  );
  path.forEach((pattern, i) => (expectedPs[pattern] ||= measuredPs[i]));
  return new TwoWayFit(
    { row: path, column: die, value: measuredPs, side: bound },
    dies.length,
    expectedPs,
    expectedPs,
  );
}

/**
 * One delay for each pattern. A die that it missed, or that gave only a bound, is filled in from that die's
 * speed on the other patterns, so that all are compared on the same dies. A stray result is filled in too,
 * except for the worst die, which is asked for to find them.
 */
export function overDies(
  data: PatternData,
  statistic: DieStatistic,
): { delays: (PatternDelay | undefined)[]; leftOut: Record<string, number>; converged: boolean } {
  const { path, die, measuredPs, bound } = data.observations;
  const { factor, levels, spread, converged } = fitDies(data);
  const speeds = factor.filter((speed) => speed > 0);
  if (statistic === "mean-3-sigma" && speeds.length < 2) {
    throw new InputError({
      code: "speedpaths.one-die",
      message: "A standard deviation over dies takes at least two of them.",
      hint: "Rank by the mean (--by mean).",
    });
  }
  const columnOf = new Int32Array(factor.length);
  for (let j = 0, column = 0; j < factor.length; j++) columnOf[j] = factor[j] > 0 ? column++ : -1;

  let [next, stray, unplaced] = [0, 0, 0];
  const delays = levels.map((level, pattern): PatternDelay | undefined => {
    const periodsPs = speeds.map((speed) => speed * (level?.value ?? NaN));
    let [dies, exact] = [0, 0];
    for (; path[next] === pattern; next++) {
      const column = columnOf[die[next]];
      if (column < 0 || !level) {
        unplaced++;
        continue;
      }
      dies++;
      if (level.side !== EXACT) continue;
      const offPs = measuredPs[next] - periodsPs[column];
      if (bound[next] !== EXACT && bound[next] * offPs <= 0) continue;
      if (statistic !== "worst" && Math.abs(offPs) > level.cut * speeds[column]) stray++;
      else {
        periodsPs[column] = measuredPs[next];
        if (bound[next] === EXACT) exact++;
      }
    }
    if (!level) return undefined;
    const missing = level.side === EXACT ? 1 - exact / speeds.length : 0;
    const variance = (missing * spread[pattern] ** 2) / (statistic === "worst" ? 1 : level.count);
    return { value: STATISTICS[statistic](periodsPs), side: level.side, variance, dies };
  });
  const counts = {
    "results far from the same pattern on other dies (the worst die keeps them)": stray,
    "bounds on dies that have no value at all": unplaced,
  };
  return {
    delays,
    converged,
    leftOut: Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0)),
  };
}
