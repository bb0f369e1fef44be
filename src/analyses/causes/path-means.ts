import type { Problem } from "../../learn/regression/noise.ts";
import { toSparse } from "../../learn/regression/sparse.ts";
import { TwoWayFit } from "../../learn/regression/two-way.ts";
import { mean, median } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Design, Path } from "../../model/design.ts";
import { CELL_COMPONENT, gateNormPs, RandomEffects } from "./random-effects.ts";

/** Reports round their delays, so differences below this share of a path's delay mean nothing. */
const RESOLUTION = 2e-5;

/** Some paths with their predictions. */
export interface PathSet {
  paths: Path[];
  predictedPs: Float64Array;
}

/** One number for each measured path: its robust mean on the average die, less its prediction. */
export interface PathMeans extends PathSet {
  /** Every path, measured or not. */
  design: Design;
  /** Each path's index in the dataset. A path that was tried only on dies without a speed is not here. */
  datasetIndex: number[];
  /** The mean prediction. */
  typicalPs: number;
  /** Measured over predicted on the median path. */
  roughSpeed: number;
  /** Rows are the dataset's paths, and columns its dies. */
  byDie: TwoWayFit;
  /** The dies that have a speed. */
  dieCount: number;
  random: RandomEffects;
  /** Its fixed columns are overall speed: the prediction, and a constant. */
  problem: Problem;
}

/** `earlier` are the means of the same observations before some were corrected, and save building Z again. */
export function pathMeansOf(dataset: Dataset, earlier?: PathMeans): PathMeans {
  const { path, die, measuredPs, bound } = dataset.observations;
  const byDie = new TwoWayFit(
    { row: path, column: die, value: measuredPs, side: bound },
    dataset.dies.length,
    dataset.predictedPs,
    Float64Array.from(dataset.paths, (one, i) => gateNormPs(one.stages) || dataset.predictedPs[i]),
  );
  const datasetIndex = byDie.levels.flatMap((level, i) => (level ? i : []));
  const levels = datasetIndex.map((i) => byDie.levels[i]!);
  const isWhole = datasetIndex.length === dataset.paths.length;
  const paths = earlier?.paths ?? (isWhole ? dataset.paths : datasetIndex.map((i) => dataset.paths[i]));
  const predictedPs = Float64Array.from(datasetIndex, (i) => dataset.predictedPs[i]);
  const typicalPs = Math.abs(mean(predictedPs)) || 1;
  const ratio = median(levels.map(({ value }, i) => value / predictedPs[i]));
  const dieCount = byDie.factor.filter((factor) => factor > 0).length;
  const random = earlier?.random ?? new RandomEffects(paths, predictedPs);
  const problem = {
    y: predictedPs.map((predicted, i) => levels[i].value - predicted),
    side: Int8Array.from(levels, ({ side }) => side),
    fixed: [toSparse(predictedPs), toSparse(predictedPs.map(() => typicalPs))],
    z: random.z,
    components: random.components,
    heavyTailed: CELL_COMPONENT,
    // A path that missed some dies has noise that the paths beside it do not share.
    known: Float64Array.from(levels, ({ count }, i) =>
      byDie.hasSpread ? byDie.spread[datasetIndex[i]] ** 2 * Math.max(1 / count - 1 / dieCount, 0) : 0,
    ),
    leastVariance: (RESOLUTION * typicalPs) ** 2,
  };
  const roughSpeed = ratio > 0 && ratio < Infinity ? ratio : 1;
  return {
    design: dataset.design,
    paths,
    predictedPs,
    datasetIndex,
    typicalPs,
    roughSpeed,
    byDie,
    dieCount,
    random,
    problem,
  };
}
