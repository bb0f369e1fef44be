// Sets outliers aside, turns bounds into values, and measures the noise that is left.
import { robustDeviation } from "../statistics.ts";
import { inverseMills } from "./distributions.ts";
import { fitUnder, measureSizes, variancesAt, type Noise, type Problem } from "./noise.ts";
import { predict, type Prediction } from "./prediction.ts";
import { meanSquares, type SparseVector } from "./sparse.ts";
import type { Candidate, Stepwise } from "./stepwise.ts";

const OUTLIER_Z = 5.5;
const OUTLYING_EFFECT_Z = 3.5;
/**
 * A bound that is near the fit keeps at least this share of an exact value's weight, so that no coefficient
 * diverges.
 */
const LEAST_BOUND_WEIGHT = 0.02;
/** A bound that the fit satisfies by this many standard deviations carries no information. */
const CLEARED = 3;

/**
 * A `decisive` row is set aside like an outlier, and comes back if the fit without it agrees with it. A bound can
 * become an outlier only after a search has tried to explain it, which `boundsSeen` states.
 */
export function reviseNoise<C extends Candidate<C>>(
  problem: Problem,
  noise: Noise,
  selection: Stepwise<C>,
  decisive: number[],
  seed: number,
  boundsSeen: boolean,
): Noise {
  const { fit } = selection;
  const { y, side } = problem;
  const own = variancesAt(problem, noise.sizes).rows;
  const alone = leaveOneOut(selection, own);
  const z = y.map((value, i) => (value - alone.mean[i]) / Math.sqrt(alone.variance[i] + own[i]));
  const typical = robustDeviation(z.filter((_, i) => side[i] === 0));
  const cut = OUTLIER_Z * Math.max(typical || 1, Math.sqrt(problem.leastVariance / noise.sizes[0]));

  const [response, extra] = [y.slice(), new Float64Array(y.length)];
  for (let i = 0; i < y.length; i++) {
    // An outlier stays one until it is well inside, so that no row goes in and out for ever.
    const limit = noise.extra[i] === Infinity ? 0.8 * cut : cut;
    if (side[i] === 0 ? Math.abs(z[i]) > limit : boundsSeen && side[i] * z[i] > limit) extra[i] = Infinity;
    else if (side[i] !== 0) {
      const standIn = boundAsValue(y[i], side[i], alone.mean[i], alone.variance[i], own[i]);
      [response[i], extra[i]] = [standIn.value, standIn.variance - own[i]];
    }
  }
  for (const i of decisive) extra[i] = Infinity;

  // New outliers must be gone before the noise is measured, or they would count as noise.
  const changed = extra.some((value, i) => value !== noise.extra[i]);
  const fixed = [...fit.columns, ...outlyingEffects(problem, selection)];
  const clean = changed ? fitUnder({ ...problem, fixed }, { ...noise, response, extra }) : fit.refit(fixed);
  return { sizes: measureSizes(problem, clean, extra, seed), response, extra };
}

/**
 * The columns of Z whose effects lie far outside the rest of the heavy-tailed component. Left in, they would
 * inflate its variance until they no longer stood out from it, and so would never be chosen.
 */
function outlyingEffects<C extends Candidate<C>>(
  { z, components, heavyTailed }: Problem,
  selection: Stepwise<C>,
): SparseVector[] {
  if (heavyTailed === undefined) return [];
  const { effects } = components[heavyTailed];
  const columns = [...effects.keys()].filter((j) => effects[j] > 0).map((j) => z.columns.row(j));
  const scores = selection
    .screen(columns)
    .map(({ coefficient, information }) => coefficient * Math.sqrt(information));
  const cut = OUTLYING_EFFECT_Z * robustDeviation(scores);
  return columns.filter((_, k) => Math.abs(scores[k]) > cut);
}

/** What the other rows predict for each row, without its own noise. */
function leaveOneOut<C extends Candidate<C>>(selection: Stepwise<C>, own: Float64Array): Prediction {
  const { fit, draws } = selection;
  const { z, variances } = fit.covariance;
  const precision = meanSquares(selection.projectedDraws());
  const result = {
    mean: fit.y.map((value, i) => value - fit.weightedResidual[i] / precision[i]),
    variance: precision.map((value, i) => Math.max(1 / value - own[i], 0)),
  };
  if (own.every((value, i) => value === variances.rows[i])) return result;

  // For a row of little weight, that difference is all simulation error: start from its posterior instead.
  const posterior = predict(fit, { columns: fit.columns, zRows: z.rows }, draws);
  variances.rows.forEach((total, i) => {
    if (total === own[i]) return;
    result.variance[i] = posterior.variance[i] / Math.max(1 - posterior.variance[i] / total, 0.2);
    result.mean[i] = posterior.mean[i] - result.variance[i] * fit.weightedResidual[i];
  });
  return result;
}

/**
 * Replaces a bound by the value and variance that give a fit the same information, given what the other rows
 * predict. This is one step of the method in Minka, "Expectation Propagation for Approximate Bayesian Inference",
 * 2001.
 */
function boundAsValue(
  bound: number,
  side: number,
  predicted: number,
  predictedVariance: number,
  ownVariance: number,
): { value: number; variance: number } {
  const total = predictedVariance + ownVariance;
  const t = (side * (predicted - bound)) / Math.sqrt(total);
  const pull = inverseMills(t);
  const widened =
    total / Math.min(Math.max(pull * (pull + t), t < CLEARED ? LEAST_BOUND_WEIGHT : 1e-6), 0.999);
  return {
    value: predicted + (side * pull * widened) / Math.sqrt(total),
    variance: widened - predictedVariance,
  };
}
