import { dot } from "../../learn/regression/sparse.ts";
import { mean, median, quantile, robustDeviation } from "../../learn/statistics.ts";
import type { Study } from "../causes/study.ts";

/** Two groups that explain this share of the variance are real: halving a bell curve explains 64%. */
const TWO_GROUPS = 0.8;
/** Otherwise a path is slow from two deviations up, as long as that makes this share of paths slow. */
const [LEAST_SLOW, MOST_SLOW] = [0.03, 0.25];

export interface SlowPaths {
  /** With overall speed taken out. */
  mismatchPs: Float64Array;
  slowAbovePs: number;
  /** 1 or 0, and NaN for a path whose bound leaves it open. */
  labels: Float64Array;
}

export function labelSlowPaths({ problem: { y, side }, predictedPs }: Study): SlowPaths {
  // The line is fitted again with far paths pulled in, so that the slowest do not tilt it.
  const rough = withoutSpeed(y, predictedPs);
  const reach = 3 * robustDeviation(rough);
  const pulledIn = rough.map((value) => Math.min(Math.max(value, -reach), reach));
  const mismatchPs = withoutSpeed(pulledIn, predictedPs).map((value, i) => value + rough[i] - pulledIn[i]);
  const slowAbovePs = slowThreshold(mismatchPs);
  const labels = mismatchPs.map((value, i) =>
    side[i] * (value - slowAbovePs) < 0 ? NaN : Number(value > slowAbovePs),
  );
  return { mismatchPs, slowAbovePs, labels };
}

/** What is left of the values by their least-squares line on the prediction. */
export function withoutSpeed(values: Float64Array, predictedPs: Float64Array): Float64Array {
  const [typicalPs, average] = [mean(predictedPs), mean(values)];
  const centred = predictedPs.map((ps) => ps - typicalPs);
  const spread = dot(centred, centred);
  const slope = spread > 1e-12 * typicalPs ** 2 ? dot(centred, values) / spread : 0;
  return values.map((value, i) => value - average - slope * centred[i]);
}

function slowThreshold(mismatchPs: Float64Array): number {
  const split = bestSplit(mismatchPs.toSorted());
  if (split.share >= TWO_GROUPS) return split.at;
  // The fast side gives the deviation, since slow causes stretch the other.
  const centre = median(mismatchPs);
  const twoUp = centre + 2 * (centre - quantile(mismatchPs, 0.16));
  return Math.min(Math.max(twoUp, quantile(mismatchPs, 1 - MOST_SLOW)), quantile(mismatchPs, 1 - LEAST_SLOW));
}

/** The cut that leaves the least variance within its two sides (Otsu, 1979), and the share that it explains. */
function bestSplit(sorted: Float64Array): { at: number; share: number } {
  const average = mean(sorted);
  const total = sorted.reduce((sum, value) => sum + (value - average) ** 2, 0);
  let best = { at: average, share: 0 };
  for (let below = 1, sum = 0; below < sorted.length; below++) {
    sum += sorted[below - 1] - average;
    const share = (sum ** 2 * sorted.length) / (below * (sorted.length - below)) / total;
    if (share > best.share) best = { at: (sorted[below - 1] + sorted[below]) / 2, share };
  }
  return best;
}
