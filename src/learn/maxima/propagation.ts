import { inverseMills, normalCdf } from "../regression/distributions.ts";
import type { LinearPrior, Posterior } from "./linear-prior.ts";
import type { Maximum } from "./maximum.ts";

export interface MaximaFit extends Posterior {
  /** The standard deviation of a reading, as a share of its value. */
  noise: number;
  /** For each reading, the chance that each of its members is the largest. */
  shares: Float64Array[];
  converged: boolean;
}

const START_NOISE = 0.003;
/** A prior guess at the noise, with the weight of one reading. It matters only where there are few readings. */
const USUAL_NOISE = 0.005;
const [LEAST_NOISE, MOST_NOISE] = [0.001, 0.1];
/** The assumed noise falls by at most this factor in a pass, so that early guesses can still be undone. */
const COOLING = 0.7;
/**
 * When it is uncertain which member is the largest, moment matching gives a message that moves a member's mean but
 * adds almost no precision. Correlated members then all move at once, and overshoot. To prevent that, a message
 * keeps at least this share of the curvature that it would have if the largest member were known.
 */
const LEAST_FIRMNESS = 0.3;
/**
 * Members that always occur in the same readings share those readings in every pass, which slowly makes their
 * estimates equal. Small steps, a low starting noise and a coarse tolerance end the iteration before that happens.
 */
const DAMPING = 0.3;
/** Damped messages need this many passes to come close to their full size. */
const LEAST_PASSES = 10;
const MOST_PASSES = 60;
/** The fit has converged when a pass moves the unknowns by less than this many standard deviations (RMS). */
const TOLERANCE = 0.05;
/** Beyond this many standard deviations, the normal distribution function Φ is taken to be 1. */
const FAR = 6;
const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** The Gaussian messages from one reading to its members. */
class Site {
  readonly shares: Float64Array;
  readonly precision: Float64Array;
  readonly shift: Float64Array;
  readonly reading: Maximum;
  /** Summed over all readings, `square` divided by `freedom` is the maximum-likelihood noise variance. */
  square = 0;
  freedom = 0;

  constructor(reading: Maximum) {
    this.reading = reading;
    [this.shares, this.precision, this.shift] = [0, 1, 2].map(() => new Float64Array(reading.members.length));
  }

  /** Updates the message to each member by moment matching, and applies the change to `beliefs`. */
  update(beliefs: Beliefs, noise: number, firmness: number, cavity: Cavity): void {
    const { members, value, side } = this.reading;
    const noiseVariance = (noise * value) ** 2 + this.reading.variance;
    this.weigh(beliefs, noiseVariance, cavity);
    const allBelow = side > 0 ? members.reduce((all, _, m) => all * normalCdf(cavity.t[m]), 1) : 0;
    // A lower bound that is far above every member is treated as an exact value.
    const isValue = side === 0 || allBelow > 1 - 1e-6;
    [this.square, this.freedom] = [0, 0];
    for (let m = 0; m < members.length; m++) {
      const t = cavity.t[m];
      const spread = cavity.spread[m];
      const largest = isValue ? this.shares[m] : 0;
      const below = isValue ? 1 - largest : side < 0 ? 1 : -allBelow / (1 - allBelow);
      // `slope` is the derivative of the log evidence by the member's mean, and `matched` is minus the second.
      const slope = (largest * t - below * cavity.mills[m]) / spread;
      const matched = slope ** 2 - (largest * (t * t - 1) - below * t * cavity.mills[m]) / spread ** 2;
      const ifDecided =
        (largest + Math.max(below, 0) * cavity.mills[m] * (cavity.mills[m] + t)) / spread ** 2;
      const bend = Math.min(Math.max(matched, firmness * ifDecided), 1 / spread ** 2);
      const scale = 1 / (1 - cavity.variance[m] * bend);
      const morePrecision = DAMPING * (scale * bend - this.precision[m]);
      const moreShift = DAMPING * (scale * (slope + cavity.mean[m] * bend) - this.shift[m]);
      this.precision[m] += morePrecision;
      this.shift[m] += moreShift;
      beliefs.precision[members[m]] += morePrecision;
      beliefs.shift[members[m]] += moreShift;
      const noiseShare = ((noise * value) / spread) ** 2;
      const pressed = below * t * cavity.mills[m];
      this.square += noiseShare * (largest * t * t + Math.max(-pressed, 0)) * noise ** 2;
      this.freedom += noiseShare * (largest + Math.max(pressed, 0));
    }
  }

  /** Fills `cavity` with the beliefs without this reading, and `shares` with each member's chance of being largest. */
  private weigh(beliefs: Beliefs, noiseVariance: number, cavity: Cavity): void {
    const { members, value } = this.reading;
    const { shares } = this;
    let most = -Infinity;
    for (let m = 0; m < members.length; m++) {
      const believed = beliefs.precision[members[m]];
      const variance = 1 / Math.max(believed - this.precision[m], 1e-9 * believed);
      const mean = variance * (beliefs.shift[members[m]] - this.shift[m]);
      const spread = Math.sqrt(variance + noiseVariance);
      const t = (value - mean) / spread;
      const mills = t > FAR ? 0 : inverseMills(t);
      cavity.mean[m] = mean;
      cavity.variance[m] = variance;
      cavity.spread[m] = spread;
      cavity.t[m] = t;
      cavity.mills[m] = mills;
      shares[m] = t > FAR ? -(t * t) / 2 - LOG_ROOT_TWO_PI - Math.log(spread) : Math.log(mills / spread);
      most = Math.max(most, shares[m]);
    }
    let total = 0;
    for (let m = 0; m < shares.length; m++) total += shares[m] = Math.exp(shares[m] - most);
    for (let m = 0; m < shares.length; m++) shares[m] /= total;
  }
}

/** A Gaussian for each unknown: its precision, and that times its mean. */
type Beliefs = Record<"precision" | "shift", Float64Array>;
/**
 * The belief in each member without one reading. `spread` is its standard deviation with the reading's noise added,
 * `t` is the reading's z-score, and `mills` is the inverse Mills ratio φ/Φ at `t`.
 */
type Cavity = Record<"mean" | "variance" | "spread" | "t" | "mills", Float64Array>;

function observed(sites: Site[], count: number): Beliefs {
  const [precision, shift] = [new Float64Array(count), new Float64Array(count)];
  for (const site of sites) {
    site.reading.members.forEach((i, m) => {
      precision[i] += site.precision[m];
      shift[i] += site.shift[m];
    });
  }
  return { precision, shift };
}

function movement(before: Posterior, after: Posterior): number {
  const squares = after.mean.reduce(
    (sum, mean, i) => sum + (mean - before.mean[i]) ** 2 / after.variance[i],
    0,
  );
  return Math.sqrt(squares / after.mean.length);
}

/**
 * The posterior of unknowns d under `prior`, where each reading is max(dᵢ + noise) over its members. A reading is
 * shared among the members that could be its largest, and is an upper bound on the others. The noise and the
 * prior's standard deviations are estimated along the way.
 *
 * The method is from Minka, "Expectation Propagation for Approximate Bayesian Inference", 2001.
 */
export function fitMaxima(readings: Maximum[], prior: LinearPrior): MaximaFit {
  const count = prior.base.length;
  const sites = readings.map((reading) => new Site(reading));
  const widest = readings.reduce((most, { members }) => Math.max(most, members.length), 0);
  const [mean, variance, spread, t, mills] = Array.from({ length: 5 }, () => new Float64Array(widest));
  const cavity = { mean, variance, spread, t, mills };
  const solve = (deviations: number[]): Posterior => {
    const { precision, shift } = observed(sites, count);
    return prior.given(precision, shift, deviations);
  };

  let posterior = solve(prior.families.map(({ deviation }) => deviation));
  let [noise, converged] = [START_NOISE, false];
  for (let pass = 0; pass < MOST_PASSES && !converged; pass++) {
    const before = posterior;
    const precision = before.variance.map((one) => 1 / one);
    const beliefs = { precision, shift: precision.map((one, i) => one * before.mean[i]) };
    let [square, freedom] = [USUAL_NOISE ** 2, 1];
    for (const site of sites) {
      site.update(beliefs, noise, Math.max(LEAST_FIRMNESS, COOLING ** pass), cavity);
      square += site.square;
      freedom += site.freedom;
    }
    posterior = solve(before.deviations);
    const previous = noise;
    noise = Math.min(Math.max(Math.sqrt(square / freedom) || 0, COOLING * noise, LEAST_NOISE), MOST_NOISE);
    converged =
      pass + 1 >= LEAST_PASSES && movement(before, posterior) < TOLERANCE && noise > 0.95 * previous;
  }
  return { ...posterior, noise, shares: sites.map(({ shares }) => shares), converged };
}
