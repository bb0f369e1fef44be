import { correlation, deviation, mean, median, quantile, robustDeviation } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import { EXACT } from "../../model/silicon.ts";

/** A die's overall speed, as the delay that it adds to a typical path. */
export interface DieOffset {
  /** Indexes `Dataset.dies`. */
  die: number;
  offsetPs: number;
  measurements: number;
}

/** The exact measurements, split as: measured = the path's delay × the die's speed + noise. */
export interface MismatchSplit {
  /** Indexes `Dataset.paths`: those with an exact measurement. */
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
  counts: { measurements: number; dies: number; bounds: number; outliers: number; limitedPaths: number };
}

/** With fewer, a die's speed would swallow the mismatch of its paths. */
const LEAST_PER_DIE = 3;
const LEAST_NOISE_FREEDOM = 5;
const OUTLIER_SIGMAS = 8;
/** Fewer values cannot outvote an outlier. */
const LEAST_FOR_A_VOTE = 3;
/** Differences below this share of a delay are rounding. */
const ROUNDING = 1e-9;

/** Indexes into the observations. */
type Members = Int32Array;

export function splitMismatch(dataset: Dataset): MismatchSplit {
  const { observations, predictedPs } = dataset;
  const all = observations.path.map((_, i) => i);
  const exact = all.filter((i) => observations.bound[i] === EXACT);
  const rough = fitSpeeds(dataset, exact, { delayPs: predictedPs }, median);
  const kept = withoutOutliers(dataset, exact, rough);
  const fit = fitSpeeds(dataset, kept, rough, mean);

  const paths = Int32Array.from(fit.byPath.keys()).filter((path) => fit.byPath[path].length > 0);
  const predicted = Float64Array.from(paths, (path) => predictedPs[path]);
  const typicalPs = mean(Float64Array.from(paths, (path) => Math.abs(fit.delayPs[path])));
  const raw = predicted.map((prediction, k) => fit.delayPs[paths[k]] - prediction);
  const limited = withinFences(raw, typicalPs);
  const mismatchPs = withoutOverallSpeed(limited, predicted);
  if (deviation(mismatchPs) <= ROUNDING * typicalPs) mismatchPs.fill(0);

  const dies = fit.byDie.flatMap(({ length }, die) =>
    length < LEAST_PER_DIE ? [] : { die, offsetPs: (fit.speed[die] - 1) * typicalPs, measurements: length },
  );
  const freedom = kept.length - paths.length - Math.max(dies.length - 1, 0);
  const squares = kept.reduce((sum, i) => sum + residualPs(dataset, fit, i) ** 2, 0);
  const noisePs2 = freedom >= LEAST_NOISE_FREEDOM ? squares / freedom : undefined;
  const noiseShareOfMean = mean(Float64Array.from(paths, (path) => 1 / fit.byPath[path].length));
  const variancePs2 = deviation(mismatchPs) ** 2;
  return {
    paths,
    mismatchPs,
    predictedPs: predicted,
    dies,
    noisePs2,
    repeatability:
      noisePs2 !== undefined && variancePs2 > 0
        ? Math.max(0, 1 - (noisePs2 * noiseShareOfMean) / variancePs2)
        : undefined,
    counts: {
      measurements: kept.length,
      dies: fit.byDie.filter(({ length }) => length > 0).length,
      bounds: all.length - exact.length,
      outliers: exact.length - kept.length,
      limitedPaths: raw.filter((value, k) => value !== limited[k]).length,
    },
  };
}

interface SpeedFit {
  /** On a die of mean speed. */
  delayPs: Float64Array;
  /** 1.03 is 3% slow. */
  speed: Float64Array;
  byPath: Members[];
  byDie: Members[];
}

function groupBy(members: Members, keys: Int32Array, keyCount: number): Members[] {
  const sizes = new Int32Array(keyCount);
  for (const i of members) sizes[keys[i]]++;
  const groups = Array.from(sizes, (size) => new Int32Array(size));
  for (const i of members) groups[keys[i]][--sizes[keys[i]]] = i;
  return groups;
}

/** Estimates dies and paths in turn, so that a path is not blamed for the dies that it was measured on. */
function fitSpeeds(
  { observations: { path, die, measuredPs }, paths, dies }: Dataset,
  members: Members,
  start: Pick<SpeedFit, "delayPs">,
  centre: (values: Float64Array) => number,
): SpeedFit {
  const byPath = groupBy(members, path, paths.length);
  const byDie = groupBy(members, die, dies.length);
  const timed = [...byDie.keys()].filter((d) => byDie[d].length >= LEAST_PER_DIE);
  const delayPs = start.delayPs.slice();
  const speed = new Float64Array(dies.length).fill(1);
  const centreOf = (group: Members, valueOf: (i: number) => number): number =>
    centre(new Float64Array(group).map(valueOf));
  for (let round = 0; round < 3; round++) {
    for (const d of timed) {
      // A ratio of sums, since single delays may be near zero.
      const excessPs = centreOf(byDie[d], (i) => measuredPs[i] - speed[d] * delayPs[path[i]]);
      const ratio = speed[d] + excessPs / centreOf(byDie[d], (i) => Math.abs(delayPs[path[i]]));
      if (ratio > 0 && ratio < Infinity) speed[d] = ratio;
    }
    const meanSpeed = mean(timed.map((d) => speed[d]));
    for (const d of timed) speed[d] /= meanSpeed;
    byPath.forEach((group, p) => {
      if (group.length > 0) delayPs[p] = centreOf(group, (i) => measuredPs[i] / speed[die[i]]);
    });
  }
  return { delayPs, speed, byPath, byDie };
}

function residualPs({ observations }: Dataset, { delayPs, speed }: SpeedFit, i: number): number {
  return observations.measuredPs[i] / speed[observations.die[i]] - delayPs[observations.path[i]];
}

/** Without the measurements that disagree with the same path on the other dies. */
function withoutOutliers(dataset: Dataset, members: Members, fit: SpeedFit): Members {
  const { path } = dataset.observations;
  const typicalPs = median(fit.delayPs.map(Math.abs));
  const relative = (i: number): number =>
    residualPs(dataset, fit, i) / Math.max(fit.delayPs[path[i]], typicalPs);
  const hasVote = (i: number): boolean => fit.byPath[path[i]].length >= LEAST_FOR_A_VOTE;
  // A median's own residual is zero, and says nothing about the noise.
  const residuals = new Float64Array(members.filter(hasVote))
    .map(relative)
    .filter((value) => Math.abs(value) > ROUNDING);
  const limit = OUTLIER_SIGMAS * robustDeviation(residuals);
  if (!(limit > 0)) return members;
  return members.filter((i) => !hasVote(i) || Math.abs(relative(i)) <= limit);
}

/**
 * Pulls in paths that lie absurdly far from the rest, so that a few bad readings do not decide every
 * squared error. A real cause that is cut short in this way still stands out.
 */
function withinFences(mismatchPs: Float64Array, typicalPs: number): Float64Array {
  const inner = (share: number): number => quantile(mismatchPs, share);
  const [low, high] = [inner(0.05), inner(0.95)];
  const reachPs = Math.max(2 * (high - low), 0.1 * typicalPs);
  return mismatchPs.map((value) => Math.min(Math.max(value, low - reachPs), high + reachPs));
}

/**
 * The mean mismatch is part a gain on the prediction (process, voltage) and part an offset (the tester).
 * Least squares divides it, but neither part may exceed the whole: a steeper slope is the features' to explain.
 */
function withoutOverallSpeed(mismatchPs: Float64Array, predictedPs: Float64Array): Float64Array {
  const [meanMismatchPs, meanPredictedPs] = [mean(mismatchPs), mean(predictedPs)];
  const whole = meanMismatchPs / meanPredictedPs;
  const slope = (correlation(predictedPs, mismatchPs) * deviation(mismatchPs)) / deviation(predictedPs);
  const gain = Math.min(Math.max(slope, Math.min(whole, 0)), Math.max(whole, 0)) || 0;
  return mismatchPs.map((value, k) => value - meanMismatchPs - gain * (predictedPs[k] - meanPredictedPs));
}
