import { Gram } from "../kernels/gram.ts";
import type { Kernel, KernelTerm } from "../kernels/kernel.ts";
import { selectRows } from "../kernels/sparse-rows.ts";
import type { Workspace } from "../kernels/workspace.ts";
import type { Random } from "../random.ts";
import type { SvrParameters } from "./active-set.ts";
import { crossValidate, randomFolds, type Validation } from "./cross-validate.ts";

/** The values to try for one parameter, in their natural order, and the index of the first to try. */
export interface Ladder<Value> {
  rungs: Value[];
  start: number;
  /** The index of a distant value to try as well, because the values in between may not show that it is better. */
  leap?: number;
}

export interface TunableTerm extends Omit<KernelTerm, "kernel"> {
  kernels: Ladder<Kernel>;
}

export interface Tuning extends SvrParameters {
  kernels: Kernel[];
}

// For targets of unit deviation, and kernels whose values are of the order of 1.
const C_LADDER = { rungs: [0.01, 0.03, 0.1, 0.3, 1, 3, 10], start: 4 };
const EPSILON_LADDER = { rungs: [0.01, 0.03, 0.1, 0.3, 0.6], start: 2 };

/** The search works on a sample of this size, with rough fits: it only has to tell which is better. */
const MOST_POINTS = 1500;
const FOLDS = 3;
const ROUGH = { tolerance: 0.03, mostStepsEach: 30 };
/** A step must lower the error by this share. A smaller gain is chance, and often makes the fit slower. */
const LEAST_GAIN = 0.01;

export function fixedAt<Value>(value: Value): Ladder<Value> {
  return { rungs: [value], start: 0 };
}

/**
 * Chooses each term's kernel, and C and ε unless they are given, for the least cross-validated squared error. It
 * varies one parameter at a time, and each fit starts from the best solution so far.
 */
export function tuneSvr(
  workspace: Workspace,
  terms: TunableTerm[],
  targets: Float64Array,
  given: Partial<SvrParameters>,
  random: Random,
  progress: (fraction: number) => void,
): Tuning {
  const sample = random.permutation(targets.length).slice(0, MOST_POINTS);
  const sampleTargets = Float64Array.from(sample, (point) => targets[point]);
  const samplePoints = terms.map(({ points }) => selectRows(points, sample));
  const folds = randomFolds(sample.length, FOLDS, random);

  const cs = given.c === undefined ? C_LADDER : fixedAt(given.c);
  const epsilons = given.epsilon === undefined ? EPSILON_LADDER : fixedAt(given.epsilon);
  const ladders = [cs, epsilons, ...terms.map(({ kernels }) => kernels)];
  const tuningAt = ([c, epsilon, ...kernels]: number[]): Tuning => ({
    c: cs.rungs[c],
    epsilon: epsilons.rungs[epsilon],
    kernels: kernels.map((rung, term) => terms[term].kernels.rungs[rung]),
  });

  let best: (Validation & { c: number }) | undefined;
  const improves = (place: number[]): boolean => {
    const { c, epsilon, kernels } = tuningAt(place);
    const tried = terms.map(({ weight }, term) => ({
      weight,
      points: samplePoints[term],
      kernel: kernels[term],
    }));
    const startOf = (fold: number): Float64Array | undefined =>
      best && withinBound(best.fits[fold].beta, best.c, c);
    const validation = workspace.scoped(() =>
      crossValidate(new Gram(workspace, tried), sampleTargets, folds, (fold) => ({
        ...ROUGH,
        c,
        epsilon,
        start: startOf(fold),
      })),
    );
    if (best && validation.meanSquaredError >= (1 - LEAST_GAIN) * best.meanSquaredError) return false;
    best = { ...validation, c };
    return true;
  };
  return tuningAt(climb(ladders, improves, progress));
}

/** A solution for one C, made feasible for another. */
function withinBound(beta: Float64Array, from: number, to: number): Float64Array {
  return to >= from ? beta : beta.map((value) => (value / from) * to);
}

/** Coordinate search. The kernels are tuned first, and C and ε last, because they depend on the kernels. */
function climb(
  ladders: Ladder<unknown>[],
  improves: (place: number[]) => boolean,
  progress: (fraction: number) => void,
): number[] {
  let place = ladders.map(({ start }) => start);
  improves(place);
  const order = [...ladders.keys().drop(2), 0, 1];
  order.forEach((ladder, done) => {
    progress(done / order.length);
    const { rungs, leap } = ladders[ladder];
    if (leap !== undefined && improves(place.with(ladder, leap))) place = place.with(ladder, leap);
    const from = place[ladder];
    for (const direction of [1, -1]) {
      for (let rung = from + direction; rung in rungs; rung += direction) {
        const next = place.with(ladder, rung);
        if (!improves(next)) break;
        place = next;
      }
      if (place[ladder] !== from) break;
    }
  });
  return place;
}
