import { Random } from "../random.ts";
import { mean, robustDeviation } from "../statistics.ts";
import { Covariance, type Variances } from "./covariance.ts";
import { inverseMills } from "./distributions.ts";
import { Gls } from "./gls.ts";
import type { NormalEquations } from "./normal-equations.ts";
import { predict, randomEffects, type Prediction } from "./prediction.ts";
import { addDense, dot, meanSquares, type SparseVector } from "./sparse.ts";
import { Stepwise, type Candidate, type StepwiseOptions } from "./stepwise.ts";
import { estimateComponents, mixture } from "./variance-components.ts";

const DRAWS = 32;
const MOST_ROUNDS = 10;
/** The search ends when no row's noise variance changes by more than this share in a round. */
const SETTLED = 0.15;
const OUTLIER_Z = 5.5;
const OUTLYING_EFFECT_Z = 3.5;
/** A row's own noise is taken to be at least this share of the variance that it shares with others. */
const LEAST_OWN_SHARE = 1e-3;
/**
 * A bound that is near the fit keeps at least this share of an exact value's weight, so that no coefficient
 * diverges.
 */
const LEAST_BOUND_WEIGHT = 0.02;
/** A bound that the fit satisfies by this many standard deviations carries no information. */
const CLEARED = 3;
const FEW_ROWS = 100;

/** y = Xβ + Zu + e, where the variances of u and e are a mixture of known components in unknown sizes. */
export interface Problem {
  y: Float64Array;
  /** For each row: 0 where `y` is exact, 1 where the true value is above it, and -1 where it is below. */
  side: Int8Array;
  /** Columns that are always in the fit. */
  fixed: SparseVector[];
  z: NormalEquations;
  /** The first component must give every row a variance of 1. */
  components: Variances[];
  /** The component, if any, whose own effects are candidates too, so that a few may be far larger than the rest. */
  heavyTailed?: number;
  /** Variance that each row is known to have, besides the components. */
  known: Float64Array;
  /** Lower limits on the sizes of the components, where similar data has already shown them. */
  leastSizes?: Float64Array;
  /** Noise below this is rounding. */
  leastVariance: number;
}

export type SearchOptions = Omit<StepwiseOptions, "leastScale"> & {
  seed: number;
  /** A candidate needs this many rows that are not outliers. With fewer it could be describing an outlier itself. */
  leastSupport: number;
};

/** What is believed about the noise. A bound or an outlier enters as a stand-in value with extra variance. */
export interface Noise {
  sizes: Float64Array;
  response: Float64Array;
  /** Infinity for an outlier. */
  extra: Float64Array;
}

export interface Search<C extends Candidate<C>> {
  selection: Stepwise<C>;
  noise: Noise;
  /** False if the selection was cut short. */
  complete: boolean;
  converged: boolean;
}

/**
 * Chooses the columns that explain y. The noise can be estimated only once the columns are known, and the columns
 * can be tested only against the noise, so the two steps alternate. The first round counts every signal as noise,
 * so it errs towards choosing too few. With `from`, the search continues from an earlier one.
 */
export function robustSearch<C extends Candidate<C>>(
  problem: Problem,
  candidates: C[],
  options: SearchOptions,
  from?: { noise: Noise; chosen: C[] },
): Search<C> {
  let { noise, chosen } = from ?? { noise: startingNoise(problem, options.seed), chosen: [] };
  const heard = new Set<number>();
  for (let round = from ? 2 : 1; ; round++) {
    const { selection, complete } = select(problem, noise, candidates, chosen, options);
    const decisive = selection.decisiveRows().filter((i) => problem.side[i] === 0);
    const next = reviseNoise(problem, noise, selection, decisive, options.seed, round > 1);
    const shared = sharedOutliers(problem, next, selection, candidates, options).filter((i) => !heard.has(i));
    // The starting noise is only a rough estimate, so the first selection is always repeated.
    const settled = round > 1 && decisive.length + shared.length === 0 && isSettled(problem, noise, next);
    if (settled || (!complete && round > 1 && decisive.length === 0) || round === MOST_ROUNDS) {
      return { selection, noise, complete, converged: settled && selection.fit.covariance.converged };
    }
    for (const i of shared) {
      heard.add(i);
      next.extra[i] = 0;
    }
    [noise, chosen] = [next, selection.chosen];
  }
}

/**
 * Finds outliers that make up most of one candidate's rows and all lie on one side. Larger outliers may have
 * inflated the noise and hidden that candidate, so these rows get one more chance once the larger ones are gone.
 */
function sharedOutliers<C extends Candidate<C>>(
  { side }: Problem,
  { extra }: Noise,
  { fit }: Stepwise<C>,
  candidates: C[],
  { leastSupport }: SearchOptions,
): number[] {
  const signs = fit
    .residual()
    .map((value, i) => (extra[i] === Infinity && side[i] === 0 ? Math.sign(value) : 0));
  if (signs.every((sign) => sign === 0)) return [];
  return candidates.flatMap(({ column: { index } }) => {
    let agreement = 0;
    for (const i of index) agreement += signs[i];
    const isShared = Math.abs(agreement) >= Math.max(leastSupport, index.length / 2);
    return isShared ? [...index].filter((i) => signs[i] * agreement > 0) : [];
  });
}

/** One selection under a given noise. */
export function select<C extends Candidate<C>>(
  problem: Problem,
  noise: Noise,
  candidates: C[],
  start: C[],
  { seed, leastSupport, ...options }: SearchOptions,
): { selection: Stepwise<C>; complete: boolean } {
  const fit = fitUnder(problem, noise);
  const draws = fit.covariance.draws(DRAWS, new Random(seed));
  // With few rows, one large effect inflates the noise estimate enough to hide itself, so the noise is rescaled to
  // the residuals. With many rows the estimated components are used as they are, because the residuals mostly
  // reflect the smallest component.
  const isFew = fit.freedom < FEW_ROWS && !problem.leastSizes && problem.side.every((side) => side === 0);
  const leastScale = isFew ? problem.leastVariance / noise.sizes[0] : 1;
  const isSupported = ({ column: { index } }: C): boolean => {
    let support = 0;
    for (let k = 0; k < index.length && support < leastSupport; k++)
      if (noise.extra[index[k]] < Infinity || problem.side[index[k]] !== 0) support++;
    return support === leastSupport;
  };
  const [open, kept] = [candidates.filter(isSupported), start.filter(isSupported)];
  const selection = new Stepwise(fit, open, kept, draws, { ...options, leastScale });
  return { selection, complete: selection.run() };
}

/** The fixed columns alone, under a given noise. */
export function fitUnder(problem: Problem, { sizes, response, extra }: Noise): Gls {
  const variances = variancesAt(problem, sizes);
  addDense(variances.rows, extra, 1);
  return new Gls(new Covariance(problem.z, variances), problem.fixed, response);
}

/** The noise of rows that are neither bounds nor outliers. */
export function variancesAt({ components, known }: Problem, sizes: Float64Array): Variances {
  const variances = mixture(components, sizes);
  addDense(variances.rows, known, 1);
  return variances;
}

/** The noise if the fixed columns are all that there is, with bounds left out. */
export function startingNoise(problem: Problem, seed: number): Noise {
  const { y, side } = problem;
  const noise = {
    sizes: evenSizes(problem),
    response: y,
    extra: y.map((_, i) => (side[i] === 0 ? 0 : Infinity)),
  };
  const fit = fitUnder(problem, noise);
  const sizes = measureSizes(problem, fit, noise.extra, seed);
  const { heavyTailed: k, components } = problem;
  if (k === undefined) return { ...noise, sizes };
  // Large effects would inflate their component's variance and so hide, so it starts from a robust estimate.
  const effects = randomEffects(fit).filter((_, j) => components[k].effects[j] > 0);
  sizes[k] = Math.min(sizes[k], robustDeviation(effects) ** 2 || 0);
  return { ...noise, sizes: floored(problem, sizes) };
}

function evenSizes(problem: Problem): Float64Array {
  const { y, side, components } = problem;
  const variance = robustDeviation(y.filter((_, i) => side[i] === 0)) ** 2 / components.length;
  return floored(
    problem,
    Float64Array.from(components, (component) => variance / (meanVariance(problem, component) || 1)),
  );
}

function measureSizes(problem: Problem, fit: Gls, extra: Float64Array, seed: number): Float64Array {
  const rows = problem.known.map((variance, i) => (extra[i] < Infinity ? variance + extra[i] : 0));
  const known = { effects: new Float64Array(problem.z.columns.rowCount), rows };
  return floored(problem, estimateComponents(fit, problem.components, known, new Random(seed + 1)));
}

/** The variance of each row. */
export function rowVariances({ z }: Problem, { effects, rows }: Variances): Float64Array {
  const variances = z.squares.times(effects);
  addDense(variances, rows, 1);
  return variances;
}

function meanVariance(problem: Problem, variances: Variances): number {
  return mean(rowVariances(problem, variances));
}

/** Keeps Σ well away from singular. */
function floored(problem: Problem, estimates: Float64Array): Float64Array {
  const sizes = estimates.map((size, k) => Math.max(size, problem.leastSizes?.[k] ?? 0));
  const unit = Float64Array.from(problem.components, (component) => meanVariance(problem, component) || 1);
  const own = Math.max(sizes[0], problem.leastVariance, LEAST_OWN_SHARE * dot(unit, sizes));
  return sizes.map((size, k) => (k === 0 ? own : Math.max(size, (1e-6 * own) / unit[k])));
}

/**
 * A `decisive` row is set aside like an outlier, and comes back if the fit without it agrees with it. A bound can
 * become an outlier only after a search has tried to explain it, which `boundsSeen` states.
 */
function reviseNoise<C extends Candidate<C>>(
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

function isSettled(problem: Problem, before: Noise, after: Noise): boolean {
  const [was, is] = [before, after].map(({ sizes }) => variancesAt(problem, sizes));
  const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= SETTLED * Math.max(a, b);
  const total = rowVariances(problem, is);
  const withoutHeavyTail = ({ sizes }: Noise): number =>
    meanVariance(
      problem,
      variancesAt(
        problem,
        sizes.map((size, k) => (k === problem.heavyTailed ? 0 : size)),
      ),
    );
  let [newOutliers, bounds, drift] = [0, 0, 0];
  after.extra.forEach((extra, i) => {
    if ((extra === Infinity) !== (before.extra[i] === Infinity)) newOutliers++;
    else if (problem.side[i] !== 0 && extra < Infinity) {
      bounds++;
      drift += (after.response[i] - before.response[i]) ** 2 / (total[i] + extra);
    }
  });
  return (
    newOutliers <= 0.1 * after.extra.filter((extra) => extra === Infinity).length &&
    drift <= 0.05 * bounds &&
    isClose(mean(was.rows), mean(is.rows)) &&
    isClose(meanVariance(problem, was), mean(total)) &&
    isClose(withoutHeavyTail(before), withoutHeavyTail(after))
  );
}
