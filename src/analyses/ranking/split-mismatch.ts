import { TwoWayFit } from "../../learn/regression/two-way.ts";
import { correlation, deviation, mean, median, quantile } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import { EXACT } from "../../model/silicon.ts";

/** A die's overall speed, as the delay that it adds to a typical path. */
export interface DieOffset {
  /** Indexes `Dataset.dies`. */
  die: number;
  offsetPs: number;
  measurements: number;
}

/** The measurements, split as: measured = the die's speed × (the path's delay + noise). */
export interface MismatchSplit {
  /** Indexes `Dataset.paths`: those whose delay is known, and not only bounded. */
  paths: Int32Array;
  /** For each of `paths`: its mean mismatch, less what overall speed and offset account for. */
  mismatchPs: Float64Array;
  /** For each of `paths`. */
  predictedPs: Float64Array;
  /** Dies with too few measurements to have a speed are absent. */
  dies: DieOffset[];
  /** The variance of one measurement's noise. Absent where too few paths were measured twice. */
  noisePs2?: number;
  /** The share of the variance of `mismatchPs` that is not that noise. */
  repeatability?: number;
  /** Whether the fit of the dies' speeds settled. */
  converged: boolean;
  counts: {
    measurements: number;
    dies: number;
    boundedPaths: number;
    outliers: number;
    limitedPaths: number;
  };
}

/** With fewer, a die's speed would swallow the mismatch of its paths. Such dies share one speed. */
const LEAST_PER_DIE = 3;
const LEAST_NOISE_FREEDOM = 5;
/** Differences below this share of a delay are rounding. */
const ROUNDING = 1e-9;

export function splitMismatch(dataset: Dataset): MismatchSplit {
  const exactByDie = new Int32Array(dataset.dies.length);
  dataset.observations.die.forEach((die, i) => {
    if (dataset.observations.bound[i] === EXACT) exactByDie[die]++;
  });
  const { levels, factor, spread, hasSpread, converged } = fitSpeeds(dataset, exactByDie);
  const known = levels.flatMap((level, path) => (level?.side === EXACT ? { path, ...level } : []));

  const predictedPs = Float64Array.from(known, ({ path }) => dataset.predictedPs[path]);
  const typicalPs = median(known.map(({ value }) => Math.abs(value)));
  const rawPs = predictedPs.map((prediction, k) => known[k].value - prediction);
  const limitedPs = withinFences(rawPs, typicalPs);
  const mismatchPs = withoutOverallSpeed(limitedPs, predictedPs);
  if (deviation(mismatchPs) <= ROUNDING * typicalPs) mismatchPs.fill(0);

  const dies = [...exactByDie].flatMap((measurements, die) =>
    measurements < LEAST_PER_DIE ? [] : { die, offsetPs: (factor[die] - 1) * typicalPs, measurements },
  );
  const repeats = known.reduce((sum, { count }) => sum + count - 1, 0);
  const hasNoise = hasSpread && repeats - (dies.length - 1) >= LEAST_NOISE_FREEDOM;
  const noiseOfMeanPs2 = mean(known.map(({ path, count }) => spread[path] ** 2 / count));
  const variancePs2 = deviation(mismatchPs) ** 2;
  return {
    paths: Int32Array.from(known, ({ path }) => path),
    mismatchPs,
    predictedPs,
    dies,
    noisePs2: hasNoise ? mean(known.map(({ path }) => spread[path] ** 2)) : undefined,
    repeatability: hasNoise && variancePs2 > 0 ? Math.max(0, 1 - noiseOfMeanPs2 / variancePs2) : undefined,
    converged,
    counts: {
      measurements: exactByDie.reduce((sum, count) => sum + count, 0),
      dies: exactByDie.filter((count) => count > 0).length,
      boundedPaths: dataset.paths.length - known.length,
      outliers: known.reduce((sum, { outliers }) => sum + outliers, 0),
      limitedPaths: rawPs.filter((value, k) => value !== limitedPs[k]).length,
    },
  };
}

function fitSpeeds({ observations, predictedPs }: Dataset, exactByDie: Int32Array): TwoWayFit {
  const { path, die, measuredPs, bound } = observations;
  const shared = exactByDie.length;
  const column = die.map((own) => (exactByDie[own] < LEAST_PER_DIE ? shared : own));
  return new TwoWayFit(
    { row: path, column, value: measuredPs, side: bound },
    shared + 1,
    predictedPs,
    predictedPs,
  );
}

/**
 * Pulls in paths that lie absurdly far from the rest, so that a few bad readings do not decide every
 * squared error. A real cause that is cut short in this way still stands out.
 */
function withinFences(mismatchPs: Float64Array, typicalPs: number): Float64Array {
  const [low, high] = [quantile(mismatchPs, 0.05), quantile(mismatchPs, 0.95)];
  const reachPs = Math.max(2 * (high - low), 0.1 * typicalPs);
  return mismatchPs.map((value) => Math.min(Math.max(value, low - reachPs), high + reachPs));
}

/**
 * The mean mismatch is part a gain on the prediction (process, voltage) and part an offset (the tester).
 * Least squares divides it, but neither part may exceed the whole: a steeper slope is for the features
 * to explain.
 */
function withoutOverallSpeed(mismatchPs: Float64Array, predictedPs: Float64Array): Float64Array {
  const [meanMismatchPs, meanPredictedPs] = [mean(mismatchPs), mean(predictedPs)];
  const whole = meanMismatchPs / meanPredictedPs;
  const slope = (correlation(predictedPs, mismatchPs) * deviation(mismatchPs)) / deviation(predictedPs);
  const gain = Math.min(Math.max(slope, Math.min(whole, 0)), Math.max(whole, 0)) || 0;
  return mismatchPs.map((value, k) => value - meanMismatchPs - gain * (predictedPs[k] - meanPredictedPs));
}
