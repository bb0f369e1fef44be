import { Random } from "../random.ts";
import { fitUnder, isSettled, startingNoise, type Noise, type Problem } from "./noise.ts";
import { reviseNoise } from "./revise-noise.ts";
import { Stepwise, type Candidate, type StepwiseOptions } from "./stepwise.ts";

const DRAWS = 32;
const MOST_ROUNDS = 10;
const FEW_ROWS = 100;

export type SearchOptions = Omit<StepwiseOptions, "leastScale"> & {
  seed: number;
  /** A candidate needs this many rows that are not outliers. With fewer it could be describing an outlier itself. */
  leastSupport: number;
};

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
