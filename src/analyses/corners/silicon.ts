import { median, quantile } from "../../learn/statistics.ts";
import type { Observations } from "../../model/dataset.ts";
import { marginPs, type Path } from "../../model/design.ts";
import { EXACT, type Condition } from "../../model/silicon.ts";

/** What one test measured, as a mean over dies. A pattern measures the slowest of its paths. */
export interface MeanResult {
  /** Each path's delay is divided by its `cycles` to be comparable with `measuredPs`. */
  paths: { path: Path; cycles: number }[];
  measuredPs: number;
  dies: number;
}

/** The measurements at one condition, as far as the choice of a corner needs them. Its paths are as reported. */
export interface Silicon {
  condition: Condition;
  results: MeanResult[];
}

/** A path as some prediction has it, or nothing where that prediction lacks it. */
export type Predicted = (path: Path) => Path | undefined;

/** `pathsOf` gives the paths behind an index of `observations.path`. Bounds count only where there is no value. */
export function siliconOf(
  condition: Condition,
  { path, measuredPs, bound }: Observations,
  pathsOf: (index: number) => MeanResult["paths"],
): Silicon {
  const takesBounds = !bound.includes(EXACT);
  const results: MeanResult[] = [];
  let latest = -1;
  for (let i = 0; i < path.length; i++) {
    if (bound[i] !== EXACT && !takesBounds) continue;
    if (path[i] !== latest) results.push({ paths: pathsOf((latest = path[i])), measuredPs: 0, dies: 0 });
    const result = results[results.length - 1];
    result.measuredPs += (measuredPs[i] - result.measuredPs) / ++result.dies;
  }
  return { condition, results: results.filter(({ paths }) => paths.length > 0) };
}

function expectedPs({ paths }: MeanResult, predicted: Predicted, withoutMargin: boolean): number {
  return paths.reduce((most, { path: reported, cycles }) => {
    const path = predicted(reported);
    const delayPs = path ? (path.predictedPs ?? NaN) - (withoutMargin ? marginPs(path) : 0) : NaN;
    return Math.max(most, delayPs / cycles);
  }, -Infinity);
}

function ratiosOf(results: MeanResult[], predicted: Predicted, withoutMargin: boolean): number[] {
  return results
    .map((result) => result.measuredPs / expectedPs(result, predicted, withoutMargin))
    .filter((ratio) => ratio > 0 && ratio < Infinity);
}

/** Measured over predicted delay, for the median test. */
export const speedRatio = (results: MeanResult[], predicted: Predicted): number =>
  median(ratiosOf(results, predicted, true));

/** Silicon that is further than this from its prediction is likely to be at another corner. */
export const OTHER_SPEED = 0.1;

/**
 * The ratio of measured to predicted delay, where it suggests another corner. A corner moves every path, so nine
 * in ten must be off by half as much; a few slow cells move only some. Margin must not account for it either.
 */
export function otherSpeed(results: MeanResult[], predicted: Predicted): number | undefined {
  const [withMargin, without] = [false, true].map((withoutMargin) => {
    const ratios = ratiosOf(results, predicted, withoutMargin);
    const typical = median(ratios);
    const nearest = quantile(ratios, typical > 1 ? 0.1 : 0.9);
    const isOff =
      Math.abs(typical - 1) > OTHER_SPEED && Math.sign(typical - 1) * (nearest - 1) > OTHER_SPEED / 2;
    return isOff ? typical : undefined;
  });
  return without === undefined ? undefined : withMargin;
}

/** How far silicon is from the report, and how far a moved prediction is, over the measurements that both have. */
export function gapOf(
  results: MeanResult[],
  moved: Predicted,
  withoutMargin: boolean,
): { reportedPs: number; cornerPs: number } {
  let [reportedPs, cornerPs, count] = [0, 0, 0];
  for (const result of results) {
    const [beforePs, afterPs] = [(path: Path) => path, moved].map((one) =>
      expectedPs(result, one, withoutMargin),
    );
    if (Number.isNaN(afterPs)) continue;
    reportedPs += result.dies * (result.measuredPs - beforePs);
    cornerPs += result.dies * (afterPs - beforePs);
    count += result.dies;
  }
  return { reportedPs: reportedPs / count, cornerPs: cornerPs / count };
}
