// A mixed model whose variance components have unknown sizes, and the estimate of those sizes.
import { Random } from "../random.ts";
import { mean, robustDeviation } from "../statistics.ts";
import { Covariance, type Variances } from "./covariance.ts";
import { Gls } from "./gls.ts";
import type { NormalEquations } from "./normal-equations.ts";
import { randomEffects } from "./prediction.ts";
import { addDense, dot, type SparseVector } from "./sparse.ts";
import { estimateComponents, mixture } from "./variance-components.ts";

/** The search ends when no row's noise variance changes by more than this share in a round. */
const SETTLED = 0.15;
/** A row's own noise is taken to be at least this share of the variance that it shares with others. */
const LEAST_OWN_SHARE = 1e-3;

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

/** What is believed about the noise. A bound or an outlier enters as a stand-in value with extra variance. */
export interface Noise {
  sizes: Float64Array;
  response: Float64Array;
  /** Infinity for an outlier. */
  extra: Float64Array;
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

export function measureSizes(problem: Problem, fit: Gls, extra: Float64Array, seed: number): Float64Array {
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

export function isSettled(problem: Problem, before: Noise, after: Noise): boolean {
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
