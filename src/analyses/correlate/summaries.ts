import { mean, median, robustDeviation } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import { dieName, EXACT, waferName, type Die } from "../../model/silicon.ts";
import { fixed, percent } from "../../model/words.ts";

/** One path over the dies that gave it an exact value. */
export interface PathSummary {
  path: number;
  label?: string;
  predictedPs: number;
  measuredPs: number;
  /** Absent with one die. */
  deviationPs?: number;
  dies: number;
  xUm?: number;
  yUm?: number;
}

export interface DieSummary extends Die {
  name: string;
  waferName?: string;
  paths: number;
  meanMismatchPs: number;
  /** Against the average die on the same paths: 0.03 is 3% slower. */
  speed: number;
  /** What is left once its speed is out, as a root mean square. */
  scatterPs: number;
  /** Why it stands out, if it does. */
  outlier?: string;
}

const FEWEST_DIES_FOR_OUTLIERS = 8;
const OUTLIER_DEVIATIONS = 4;
const OUTLIER_SCATTER_RATIO = 3;
const MOST_PASSES = 30;
const SETTLED = 1e-5;

/** Count, mean and sum of squared deviations of the exact observations in each group. */
function moments(
  { observations }: Dataset,
  groupOf: Int32Array,
  groups: number,
  valueOf: (observation: number) => number,
): { count: Int32Array; mean: Float64Array; squares: Float64Array } {
  const [count, mean, squares] = [new Int32Array(groups), new Float64Array(groups), new Float64Array(groups)];
  for (let i = 0; i < groupOf.length; i++) {
    if (observations.bound[i] !== EXACT) continue;
    const [group, value] = [groupOf[i], valueOf(i)];
    const step = value - mean[group];
    mean[group] += step / ++count[group];
    squares[group] += step * (value - mean[group]);
  }
  return { count, mean, squares };
}

function pathMoments(dataset: Dataset): ReturnType<typeof moments> {
  const { path, measuredPs } = dataset.observations;
  return moments(dataset, path, dataset.paths.length, (i) => measuredPs[i]);
}

export function summarisePaths(dataset: Dataset): PathSummary[] {
  const { count, mean, squares } = pathMoments(dataset);
  return dataset.paths
    .map(({ number, label, xUm, yUm }, i) => ({
      path: number,
      label,
      predictedPs: dataset.predictedPs[i],
      measuredPs: mean[i],
      deviationPs: count[i] > 1 ? Math.sqrt(squares[i] / (count[i] - 1)) : undefined,
      dies: count[i],
      xUm,
      yUm,
    }))
    .filter(({ dies }) => dies > 0);
}

function flagOutliers(dies: DieSummary[]): void {
  if (dies.length < FEWEST_DIES_FOR_OUTLIERS) return;
  const speeds = dies.map(({ speed }) => speed);
  const [centre, spread] = [median(speeds), robustDeviation(speeds)];
  const usualScatterPs = median(dies.map(({ scatterPs }) => scatterPs));
  for (const die of dies) {
    const offset = die.speed - centre;
    if (spread > 0 && Math.abs(offset) > OUTLIER_DEVIATIONS * spread) {
      const way = offset > 0 ? "slower" : "faster";
      die.outlier = `${percent(Math.abs(offset), 1)} ${way} than the median die (${fixed(Math.abs(offset) / spread)} σ)`;
    } else if (usualScatterPs > 0 && die.scatterPs > OUTLIER_SCATTER_RATIO * usualScatterPs) {
      die.outlier = `scatters ${fixed(die.scatterPs / usualScatterPs)} times as much as the median die`;
    }
  }
}

/**
 * Fits measured = the die's factor × the path's level, so that a die is compared with the others only on the
 * paths that it has (iterative proportional fitting). With no result missing, the first pass is exact.
 */
function fitFactors(dataset: Dataset): { factor: Float64Array; levelPs: Float64Array } {
  const { path, die, measuredPs } = dataset.observations;
  const byDie = (valueOf: (i: number) => number): Float64Array =>
    moments(dataset, die, dataset.dies.length, valueOf).mean;
  const [pathMeanPs, dieMeanPs] = [pathMoments(dataset).mean, byDie((i) => measuredPs[i])];
  let levelPs = pathMeanPs;
  for (let pass = 1; ; pass++) {
    const expectedPs = byDie((i) => levelPs[path[i]]);
    const ratios = dieMeanPs.map((ps, j) => ps / expectedPs[j]);
    const average = mean(ratios.filter(Number.isFinite));
    const factor = ratios.map((ratio) => ratio / average);
    const meanFactor = moments(dataset, path, dataset.paths.length, (i) => factor[die[i]]).mean;
    const previous = levelPs;
    levelPs = pathMeanPs.map((ps, i) => ps / (meanFactor[i] || 1));
    const hasMoved = levelPs.some((ps, i) => Math.abs(ps - previous[i]) > SETTLED * Math.abs(ps));
    if (!hasMoved || pass === MOST_PASSES) return { factor, levelPs };
  }
}

export function summariseDies(dataset: Dataset): DieSummary[] {
  const { path, die, measuredPs } = dataset.observations;
  const byDie = (valueOf: (i: number) => number): ReturnType<typeof moments> =>
    moments(dataset, die, dataset.dies.length, valueOf);
  const mismatch = byDie((i) => measuredPs[i] - dataset.predictedPs[path[i]]);
  const { factor, levelPs } = fitFactors(dataset);
  const scatter = byDie((i) => (measuredPs[i] - factor[die[i]] * levelPs[path[i]]) ** 2).mean;
  const dies = dataset.dies
    .map((one, i) => ({
      ...one,
      name: dieName(one),
      waferName: waferName(one),
      paths: mismatch.count[i],
      meanMismatchPs: mismatch.mean[i],
      speed: factor[i] - 1,
      scatterPs: Math.sqrt(scatter[i]),
    }))
    .filter(({ paths }) => paths > 0);
  flagOutliers(dies);
  return dies;
}
