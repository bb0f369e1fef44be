import type { Draw } from "./covariance.ts";
import type { Estimate, Gls } from "./gls.ts";
import { SparseMatrix } from "./matrix.ts";
import { addDense, dot, meanSquares, type SparseVector } from "./sparse.ts";

/** How many of the candidates that look best on simulated variances are then tested exactly. */
const SHORTLIST = 3;
/** The factor by which a simulated variance may be too large without hiding a candidate. */
const SLACK = 1.8;
/** A swap must gain this much evidence, so that rounding cannot make two equal candidates swap for ever. */
const LEAST_GAIN = 0.05;
/**
 * With more tunable columns than this, retuning is skipped: each would only shift the others slightly, at great
 * cost.
 */
const MOST_RETUNED = 3;
/** A row is decisive if less than this share of a choice's z² is left without it. */
const DECISIVE_SHARE = 0.25;
/** The penalty on the evidence of a candidate whose coefficient is impossible. */
const IMPOSSIBLE = 20;
const ROUNDING = 1e-9;

export interface Candidate<Self> {
  column: SparseVector;
  /** The |z| that it must reach while no other of its kind is chosen. */
  threshold: number;
  /**
   * The threshold falls as more candidates of a kind are chosen: with k of them chosen, the next is tested at k + 1
   * times the significance level. This controls the false discovery rate. See Benjamini and Gavrilov, "A Simple
   * Forward Selection Procedure Based on False Discovery Rate Control", 2009.
   */
  kind?: string;
  /** Of the candidates that share a key, one at most is chosen. */
  key?: string;
  /**
   * The smallest coefficient that is physically possible. A candidate below it is penalised but not barred, because
   * barring it would spread its misfit over other candidates.
   */
  least?: number;
  /** For a column with free parameters: the version of it that best completes a fit. */
  tuned?(others: Gls): Self;
}

export interface Trial<C> extends Estimate {
  candidate: C;
  z: number;
  /** The |z| that it must reach beside the other choices. */
  goal: number;
  passes: boolean;
  isPossible: boolean;
  /** z², less the squared threshold and the implausibility. This is roughly twice the log odds that it is real. */
  evidence: number;
}

export interface StepwiseOptions {
  mostChosen: number;
  /** The covariance is never scaled by less than this factor, however well the data fit. */
  leastScale: number;
  /** Minus twice the log prior of a coefficient. It decides between candidates that fit alike. */
  implausibility(coefficient: number): number;
}

/**
 * Forward-backward selection by generalised least squares z-score, with swaps.
 *
 * A candidate's z needs x' P y, which one pass gives for all candidates, and x' P x, which takes a solve
 * for each. So x' P x is first estimated as the mean square of x' P e over simulated noise e, and only the
 * best few are solved for. No decision rests on an estimate.
 */
export class Stepwise<C extends Candidate<C>> {
  /** The fit on the fixed columns, followed by the columns of `chosen`. */
  fit: Gls;
  chosen: C[];
  readonly candidates: C[];
  readonly draws: Draw[];
  private readonly columns: SparseMatrix;
  private readonly fixedCount: number;
  private readonly options: StepwiseOptions;
  /** x' P e for each draw e and candidate x. */
  private readonly drawScores: Float64Array[];
  /** Worked out when first needed after the fit has changed. */
  private current?: { fit: Gls; scores: Float64Array; information: Float64Array };
  private projected?: { fit: Gls; draws: Float64Array[] };

  constructor(fixed: Gls, candidates: C[], start: C[], draws: Draw[], options: StepwiseOptions) {
    this.fixedCount = fixed.columns.length;
    this.candidates = candidates;
    this.columns = SparseMatrix.of(
      candidates.map(({ column }) => column),
      fixed.y.length,
    );
    this.chosen = [...start];
    this.draws = draws;
    this.options = options;
    this.fit = fixed.refit([...fixed.columns, ...start.map(({ column }) => column)]);
    this.drawScores = this.columns.timesEach(this.projectedDraws());
  }

  /** The factor on the covariance that the present residuals call for. */
  get scale(): number {
    return this.scaleAt(this.fit.misfit, this.fit.freedom);
  }

  /** Returns false if it stopped with more to do. */
  run(): boolean {
    const { mostChosen } = this.options;
    for (let step = 0; step < 4 * mostChosen; step++) {
      if (this.dropWeakest()) continue;
      const best = this.runnersUp(SHORTLIST, 1 / SLACK).find(({ passes }) => passes);
      // Refining a selection that is known to be incomplete would take most of the time, and would not complete it.
      if (best && this.chosen.length === mostChosen) return false;
      if (best) this.add(best.candidate);
      else if (!this.swap()) return true;
    }
    return false;
  }

  /** The chosen candidate `k`, given the others. */
  trialOf(k: number): Trial<C> {
    const { fit, chosen } = this;
    return this.trial(
      chosen[k],
      chosen.toSpliced(k, 1),
      fit.estimate(this.fixedCount + k),
      fit.misfit,
      fit.freedom,
    );
  }

  /** A candidate added to a fit, in which `others` are the chosen ones. */
  tryOn(fit: Gls, candidate: C, others = this.chosen): Trial<C> {
    const estimate = fit.tryColumn(candidate.column);
    const misfit = fit.misfit - estimate.coefficient ** 2 * estimate.information;
    return this.trial(candidate, others, estimate, misfit, fit.freedom - 1);
  }

  /** A candidate in place of the chosen `k`. */
  tryInPlaceOf(k: number, candidate: C): Trial<C> {
    return this.tryOn(this.without(k), candidate, this.chosen.toSpliced(k, 1));
  }

  /**
   * The rows on which some choice rests: without that one row it would lose most of its z², and fail. The fit
   * passes through such a row whatever its value, so no residual can show that it is wrong.
   */
  decisiveRows(): number[] {
    const { fit, scale } = this;
    const precision = meanSquares(this.projectedDraws());
    return this.chosen.flatMap((_, k) => {
      const { candidate, coefficient, information, z } = this.trialOf(k);
      const weights = fit.estimator(this.fixedCount + k);
      let [row, leastSquaredZ] = [-1, Math.min(candidate.threshold ** 2, DECISIVE_SHARE * z ** 2)];
      for (let i = 0; i < weights.length; i++) {
        if (weights[i] === 0) continue;
        const pull = weights[i] / Math.max(precision[i], ROUNDING * information * weights[i] ** 2);
        const variance = scale * (1 / information + pull * weights[i]);
        const squaredZ = (coefficient - pull * fit.weightedResidual[i]) ** 2 / variance;
        if (squaredZ < leastSquaredZ) [row, leastSquaredZ] = [i, squaredZ];
      }
      return row < 0 ? [] : row;
    });
  }

  /** The best of the candidates not chosen, among those whose z² seems to reach `share` of its goal. */
  runnersUp(count: number, share: number): Trial<C>[] {
    const { fit, chosen } = this;
    const { scores, information } = this.standing();
    const isHopeful = (gain: number, candidate: C): boolean =>
      gain >= share * goalOf(candidate, chosen) * this.scaleAt(fit.misfit - gain, fit.freedom - 1);
    return this.shortlist(() => fit, chosen, scores, information, count, isHopeful);
  }

  /** The best candidates in place of the chosen `k`, among those whose z² may come within `margin` of its. */
  rivals(k: number, count: number, margin: number): Trial<C>[] {
    const own = this.fit.estimate(this.fixedCount + k);
    const overlap = this.columns.times(this.fit.estimator(this.fixedCount + k));
    const [scores, information] = [this.standing().scores.slice(), this.standing().information.slice()];
    for (let j = 0; j < overlap.length; j++) {
      scores[j] += overlap[j] * own.coefficient * own.information;
      information[j] = information[j] / SLACK + overlap[j] ** 2 * own.information;
    }
    const goal = own.coefficient ** 2 * own.information - margin * this.scale;
    const others = this.chosen.toSpliced(k, 1);
    const isClose = (gain: number, candidate: C): boolean => gain >= goal && candidate !== this.chosen[k];
    // Most choices have no rival, and then need no refit.
    let refitted: Gls | undefined;
    return this.shortlist(() => (refitted ??= this.without(k)), others, scores, information, count, isClose);
  }

  /** A copy of this search with another set of chosen candidates. */
  at(chosen: C[]): Stepwise<C> {
    const fixed = this.fit.refit(this.fit.columns.slice(0, this.fixedCount));
    return new Stepwise(fixed, this.candidates, chosen, this.draws, this.options);
  }

  /** x' P y and, to within the simulation's error, x' P x, for every candidate x. */
  standing(): { scores: Float64Array; information: Float64Array } {
    const { fit, columns, drawScores } = this;
    if (this.current?.fit !== fit) {
      this.current = {
        fit,
        scores: columns.times(fit.weightedResidual),
        information: meanSquares(drawScores),
      };
    }
    return this.current;
  }

  /** Estimates for any further columns, each on its own, with simulated information. */
  screen(vectors: SparseVector[]): Estimate[] {
    const columns = SparseMatrix.of(vectors, this.fit.y.length);
    const scores = columns.times(this.fit.weightedResidual);
    return Array.from(meanSquares(columns.timesEach(this.projectedDraws())), (information, j) => ({
      coefficient: information > 0 ? scores[j] / information : 0,
      information,
    }));
  }

  /** P e for each draw e. */
  projectedDraws(): Float64Array[] {
    const { fit } = this;
    if (this.projected?.fit !== fit)
      this.projected = { fit, draws: this.draws.map(({ solved }) => fit.project(solved)) };
    return this.projected.draws;
  }

  private shortlist(
    fit: () => Gls,
    taken: C[],
    scores: Float64Array,
    information: Float64Array,
    count: number,
    isHopeful: (gain: number, candidate: C) => boolean,
  ): Trial<C>[] {
    const { scale } = this;
    const hopefuls: { candidate: C; evidence: number }[] = [];
    this.candidates.forEach((candidate, j) => {
      const gain = scores[j] ** 2 / information[j];
      if (!(information[j] > 0 && isHopeful(gain, candidate))) return;
      const coefficient = scores[j] / information[j];
      const prior = goalOf(candidate, taken) + this.implausibility(candidate, coefficient);
      hopefuls.push({ candidate, evidence: gain / scale - prior });
    });
    const isFree = (candidate: C): boolean =>
      !taken.some((other) => other === candidate || (other.key !== undefined && other.key === candidate.key));
    // A duplicate of a chosen column has only rounding error left, so it must not take a place on the shortlist.
    return hopefuls
      .sort(byEvidence)
      .values()
      .filter(({ candidate }) => isFree(candidate))
      .map(({ candidate }) => this.tryOn(fit(), candidate, taken))
      .filter((trial) => trial.information > 0)
      .take(count)
      .toArray()
      .sort(byEvidence);
  }

  private implausibility({ least = -Infinity }: C, coefficient: number): number {
    return this.options.implausibility(coefficient) + (coefficient < least ? IMPOSSIBLE : 0);
  }

  private scaleAt(misfit: number, freedom: number): number {
    return Math.max(misfit / Math.max(freedom, 1), this.options.leastScale);
  }

  private trial(candidate: C, others: C[], estimate: Estimate, misfit: number, freedom: number): Trial<C> {
    const z = estimate.coefficient * Math.sqrt(estimate.information / this.scaleAt(misfit, freedom));
    const goal = Math.sqrt(goalOf(candidate, others));
    const excess = z ** 2 - goal ** 2;
    const evidence = excess - this.implausibility(candidate, estimate.coefficient);
    const isPossible = estimate.coefficient >= (candidate.least ?? -Infinity);
    return { candidate, ...estimate, z, goal, passes: excess >= 0, isPossible, evidence };
  }

  private without(k: number): Gls {
    return this.fit.refit(this.fit.columns.toSpliced(this.fixedCount + k, 1));
  }

  private add(candidate: C): void {
    this.chosen.push(candidate.tuned?.(this.fit) ?? candidate);
    this.fit = this.fit.refit([...this.fit.columns, this.chosen.at(-1)!.column]);
    this.shiftScores(this.chosen.length - 1, -1);
  }

  private drop(k: number): void {
    this.shiftScores(k, 1);
    this.fit = this.without(k);
    this.chosen.splice(k, 1);
  }

  /** Takes the chosen column `k` out of the draws' scores (-1), or puts it back (1): a rank-one change of P. */
  private shiftScores(k: number, sign: number): void {
    const estimator = this.fit.estimator(this.fixedCount + k);
    const { information } = this.fit.estimate(this.fixedCount + k);
    const overlap = this.columns.times(estimator);
    this.draws.forEach(({ noise }, m) =>
      addDense(this.drawScores[m], overlap, sign * information * dot(estimator, noise)),
    );
  }

  private dropWeakest(): boolean {
    const failing = this.chosen.map((_, k) => this.trialOf(k)).filter(({ passes }) => !passes);
    const weakest = failing.sort(byEvidence).at(-1);
    if (weakest) this.drop(this.chosen.indexOf(weakest.candidate));
    return weakest !== undefined;
  }

  /** Replaces each chosen candidate that a rival, or a better tuned version of itself, now beats. */
  private swap(): boolean {
    let swapped = false;
    const retunes = this.chosen.filter(({ tuned }) => tuned).length <= MOST_RETUNED;
    for (const candidate of this.chosen.slice()) {
      const k = this.chosen.indexOf(candidate);
      const own = this.trialOf(k);
      const trials = this.rivals(k, SHORTLIST, own.z ** 2 - own.evidence);
      if (candidate.tuned && retunes) {
        const others = this.without(k);
        const tuned = this.tryOn(others, candidate.tuned(others), this.chosen.toSpliced(k, 1));
        if (tuned.evidence > own.evidence + 1) trials.push(tuned);
      }
      const best = trials.sort(byEvidence).find(({ passes }) => passes);
      if (!best || best.evidence <= own.evidence + LEAST_GAIN + 1e-6 * own.z ** 2) continue;
      this.drop(k);
      this.add(best.candidate);
      swapped = true;
    }
    return swapped;
  }
}

/** The z² that a candidate must reach beside others. */
function goalOf<C extends Candidate<C>>({ threshold, kind }: C, others: C[]): number {
  let count = 1;
  if (kind !== undefined) for (const other of others) if (other.kind === kind) count++;
  return threshold ** 2 - 2 * Math.log(count);
}

function byEvidence(a: { evidence: number }, b: { evidence: number }): number {
  return b.evidence - a.evidence;
}
