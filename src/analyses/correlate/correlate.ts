import { MultivariateLinearRegression, SimpleLinearRegression } from "ml-regression";
import { correlation, deviation, mean, ranks } from "../../learn/statistics.ts";
import type { SpeedComparison } from "../../model/causes.ts";
import type { Dataset } from "../../model/dataset.ts";
import { EXACT } from "../../model/silicon.ts";
import { timeText } from "../../model/time-scale.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { compareSpeeds } from "./speed-comparison.ts";
import { summariseDies, summarisePaths, type DieSummary, type PathSummary } from "./summaries.ts";

/** A figure that the data cannot give is null. Bounds are counted, and take no part in any other figure. */
export interface CorrelationFigures {
  paths: number;
  dies: number;
  measurements: number;
  bounds: number;
  meanMeasuredPs: number | null;
  /** Measured minus predicted, over all measurements. */
  meanMismatchPs: number | null;
  /** The calibration line, and the correlations, are of each path's mean against its prediction. */
  slope: number | null;
  interceptPs: number | null;
  r: number | null;
  rankCorrelation: number | null;
  /** Standard deviations of the dies' speed, on the average path, and of the paths' mean mismatch. */
  dieDeviationPs: number | null;
  pathDeviationPs: number | null;
  /** The share of the paths' mismatch that a quadratic in x and y explains. */
  locationR2: number | null;
}

export interface Histogram {
  startPs: number;
  binPs: number;
  counts: number[];
}

export interface Correlation {
  headline: string;
  figures: CorrelationFigures;
  /** With rank 1 for the slowest. */
  byPath: (PathSummary & { predictedRank: number; measuredRank: number })[];
  byDie: DieSummary[];
  speedComparisons: SpeedComparison[];
  /** Of every path's mismatch on every die. */
  histogram: Histogram;
}

const BINS = 60;
/** Six coefficients fitted to fewer paths than this would explain anything. */
const FEWEST_PLACED_PATHS = 30;

const known = (value: number | undefined): number | null => (Number.isFinite(value) ? value! : null);

function locationR2(byPath: PathSummary[]): number {
  const placed = byPath.filter(({ xUm, yUm }) => xUm !== undefined && yUm !== undefined);
  if (placed.length < FEWEST_PLACED_PATHS) return NaN;
  const standardised = (values: number[]): number[] => {
    const [centre, spread] = [mean(values), deviation(values) || 1];
    return values.map((value) => (value - centre) / spread);
  };
  const ys = standardised(placed.map(({ yUm }) => yUm!));
  const terms = standardised(placed.map(({ xUm }) => xUm!)).map((x, i) => [
    x,
    ys[i],
    x * x,
    x * ys[i],
    ys[i] ** 2,
  ]);
  const mismatch = placed.map(({ measuredPs, predictedPs }) => measuredPs - predictedPs);
  const fit = new MultivariateLinearRegression(
    terms,
    mismatch.map((value) => [value]),
    { statistics: false },
  );
  return (
    1 - (deviation(mismatch.map((value, i) => value - fit.predict(terms[i])[0])) / deviation(mismatch)) ** 2
  );
}

function histogramOf(valuesPs: Float64Array): Histogram {
  if (valuesPs.length === 0) return { startPs: 0, binPs: 1, counts: [] };
  const startPs = valuesPs.reduce((a, b) => Math.min(a, b));
  const binPs = (valuesPs.reduce((a, b) => Math.max(a, b)) - startPs) / BINS || 1;
  const counts = Array<number>(BINS).fill(0);
  for (const value of valuesPs) counts[Math.min(BINS - 1, Math.floor((value - startPs) / binPs))]++;
  return { startPs, binPs, counts };
}

function headlineOf(figures: CorrelationFigures): string {
  const { paths, dies, meanMeasuredPs, meanMismatchPs, rankCorrelation, dieDeviationPs, pathDeviationPs } =
    figures;
  if (meanMeasuredPs === null)
    return "Every search ran off the end of its range, so there is no value to compare.";
  if (meanMismatchPs === null) {
    const spreads = [
      dieDeviationPs === null ? "" : ` Dies differ by ${timeText(dieDeviationPs)} (1σ).`,
      pathDeviationPs === null ? "" : ` Tests differ by ${timeText(pathDeviationPs)} (1σ).`,
    ];
    return `With no prediction to compare, ${countOf(paths, "test")} on ${countOf(dies, "die")} average ${timeText(meanMeasuredPs)}.${spreads.join("")}`;
  }
  const share = percent(Math.abs(meanMismatchPs / (meanMeasuredPs - meanMismatchPs)), 1);
  const offset = `Silicon is ${timeText(Math.abs(meanMismatchPs))} (${share}) ${meanMismatchPs < 0 ? "faster" : "slower"} than predicted`;
  if (rankCorrelation === null) return `${offset}.`;
  const how = rankCorrelation > 0.9 ? "well" : rankCorrelation > 0.6 ? "only roughly" : "poorly";
  return `${offset}, and the prediction orders its paths ${how} (rank correlation ${fixed(rankCorrelation, 2)}).`;
}

/** How far silicon is from the prediction. */
export function correlate(dataset: Dataset): Correlation {
  const { path, measuredPs, bound, repeats } = dataset.observations;
  const mismatchPs = new Float64Array(path.length);
  let [exact, measurements, measuredSum, mismatchSum] = [0, 0, 0, 0];
  for (let i = 0; i < path.length; i++) {
    if (bound[i] !== EXACT) continue;
    mismatchPs[exact] = measuredPs[i] - dataset.predictedPs[path[i]];
    measurements += repeats[i];
    measuredSum += repeats[i] * measuredPs[i];
    mismatchSum += repeats[i] * mismatchPs[exact++];
  }

  const [paths, byDie] = [summarisePaths(dataset), summariseDies(dataset)];
  const [predicted, measured] = [paths.map((one) => one.predictedPs), paths.map((one) => one.measuredPs)];
  const [predictedRanks, measuredRanks] = [ranks(predicted), ranks(measured)];
  const comparable = predicted.some((value) => value !== predicted[0]);
  const line = comparable ? new SimpleLinearRegression(predicted, measured) : undefined;
  const figures = {
    paths: dataset.paths.length,
    dies: dataset.dies.length,
    measurements,
    bounds: path.length - exact,
    meanMeasuredPs: known(measuredSum / measurements),
    meanMismatchPs: dataset.hasPrediction ? known(mismatchSum / measurements) : null,
    slope: known(line?.slope),
    interceptPs: known(line?.intercept),
    r: comparable ? known(correlation(predicted, measured)) : null,
    rankCorrelation: comparable ? known(correlation(predictedRanks, measuredRanks)) : null,
    dieDeviationPs: known(deviation(byDie.map(({ speed }) => speed)) * Math.abs(mean(measured))),
    pathDeviationPs: known(deviation(measured.map((value, i) => value - predicted[i]))),
    locationR2: known(locationR2(paths)),
  };
  const byPath = paths.map((one, i) => ({
    ...one,
    predictedRank: paths.length + 1 - predictedRanks[i],
    measuredRank: paths.length + 1 - measuredRanks[i],
  }));
  return {
    headline: headlineOf(figures),
    figures,
    byPath,
    byDie,
    speedComparisons: compareSpeeds(
      byDie,
      byDie.map(({ speed }) => 1 + speed),
    ),
    histogram: histogramOf(mismatchPs.subarray(0, exact)),
  };
}
