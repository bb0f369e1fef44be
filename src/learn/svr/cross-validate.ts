import type { Gram } from "../kernels/gram.ts";
import type { Random } from "../random.ts";
import { fitSvr, type SvrFit, type SvrOptions } from "./fit.ts";

export interface Fold {
  training: Int32Array;
  heldOut: Int32Array;
}

export interface Validation {
  /** One for each fold. */
  fits: SvrFit[];
  /** Over all points, each predicted by the fit that did not see it. */
  meanSquaredError: number;
}

export function randomFolds(size: number, count: number, random: Random): Fold[] {
  const foldOf = random.permutation(size).map((place) => place % count);
  const points = foldOf.map((_, point) => point);
  return Array.from({ length: count }, (_, fold) => ({
    training: points.filter((point) => foldOf[point] !== fold),
    heldOut: points.filter((point) => foldOf[point] === fold),
  }));
}

/** All folds share the Gram matrix, so no kernel value is computed twice. */
export function crossValidate(
  gram: Gram,
  targets: Float64Array,
  folds: Fold[],
  optionsOf: (fold: number) => SvrOptions,
): Validation {
  let sum = 0;
  const fits = folds.map(({ training, heldOut }, fold) => {
    const fit = fitSvr(gram, targets, { ...optionsOf(fold), training });
    for (const point of heldOut) sum += fit.errors[point] ** 2;
    return fit;
  });
  return { fits, meanSquaredError: sum / gram.size };
}
