// A feature can stand out from the noise and still be no cause, because the prediction is not that exact.
import { Z_95 } from "../../learn/regression/distributions.ts";
import type { Cause } from "../../model/causes.ts";
import type { PredictionBasis } from "../../model/corners.ts";
import type { Dataset } from "../../model/dataset.ts";
import { OTHER_SPEED } from "../corners/silicon.ts";
import { OTHER_SPEED_CODE } from "../corners/speed-warning.ts";
import type { CauseCandidate } from "./candidate.ts";
import type { ConditionFit } from "./condition-fit.ts";
import type { CauseSearch } from "./search.ts";
import { speedOf } from "./speed.ts";

/** A change of corner moves nothing by more than this many deviations of what it does to the cells. */
const CORNER_DEVIATIONS = 8;
/** A part that stays as it was is off by just the gap, and one such as wire may even move the other way. */
const CORNER_MARGIN = 1.5;
/** A path averages the errors of its parts, of which a few carry most of its delay. One part is this much further off. */
const PART_OVER_PATH = 2;

function cellDeviation({ study, search, sizer }: ConditionFit): number {
  return Math.sqrt(study.random.cellVariance(search.noise.sizes)) / sizer.speed;
}

/**
 * The size that could be nothing but the corner, where the prediction is for another one than silicon's. A change
 * of corner can leave one part of a delay as it was, as it does wire, or move it twice as far as the whole. Where
 * all cells moved nearly alike, though, the data shows that it does little to one gate that it does not do to all.
 */
function cornerAllowance({ family }: CauseCandidate, fit: ConditionFit): number {
  if (!fit.prediction?.otherCorner) return 0;
  const speeds = [fit.study.roughSpeed, fit.sizer.speed];
  const gap = Math.max(...speeds.flatMap((speed) => [speed, 1 / speed])) - 1;
  if (family.level === "stage" || family.effect === "place")
    return Math.min(gap, CORNER_DEVIATIONS * cellDeviation(fit));
  return family.effect === "slope" ? 0 : CORNER_MARGIN * gap;
}

/**
 * The deviation of the prediction's ordinary error in a candidate, beyond what the search allows for. A library
 * whose cells are off by so much is as far off in one arc, at one load, or in a setup time. The model has that
 * spread already for whole cells, though only in the form of their random effects. A moved prediction has an error
 * of its own too.
 */
function ordinaryDeviation({ id, family, form }: CauseCandidate, fit: ConditionFit): number {
  if (family.level === "path" && (family.effect === "place" || family.effect === "slope")) return 0;
  const effect = fit.study.random.cells.get(id);
  const isInModel = effect
    ? form === (effect.slewShare === 0 ? undefined : "with-slew")
    : "on" in family.derate && family.derate.on === "cell";
  const moved = (PART_OVER_PATH * (fit.prediction?.errorPercent ?? 0)) / 100;
  return Math.hypot(isInModel ? 0 : cellDeviation(fit), moved);
}

/** The least size at which a candidate with this standard error is a cause. `z` is what it has to reach. */
export function leastSize(
  candidate: CauseCandidate,
  fit: ConditionFit,
  standardError: number,
  z: number,
): number {
  return Math.max(
    z * Math.hypot(standardError, ordinaryDeviation(candidate, fit)),
    cornerAllowance(candidate, fit),
  );
}

/** Why a candidate that the search chose is no finding, if it is none. */
export function doubtAbout(candidate: CauseCandidate, fit: ConditionFit): Cause["doubt"] {
  const { selection } = fit.search;
  const { coefficient, z, goal } = selection.trialOf(selection.chosen.indexOf(candidate));
  const size = Math.abs(coefficient) / fit.sizer.speed;
  const standardError = size / Math.abs(z);
  const allowance = cornerAllowance(candidate, fit);
  if (allowance > 0 && size - Z_95 * standardError < allowance) return "corner";
  const ordinary = ordinaryDeviation(candidate, fit);
  return ordinary > 0 && size < goal * Math.hypot(standardError, ordinary) ? "spread" : undefined;
}

/**
 * The dataset's prediction, less a suspicion of another corner that rests on overall speed alone, where the causes
 * turn out to account for that speed.
 */
export function predictionAfter(
  { prediction }: Dataset,
  { selection }: CauseSearch,
): PredictionBasis | undefined {
  if (prediction?.otherCorner?.code !== OTHER_SPEED_CODE) return prediction;
  const { relativeInterval } = speedOf(selection.fit, selection.scale);
  const isOrdinary = relativeInterval.every((end) => Math.abs(end) < OTHER_SPEED);
  return isOrdinary ? { ...prediction, otherCorner: undefined } : prediction;
}
