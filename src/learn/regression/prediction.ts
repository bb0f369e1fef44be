import type { Draw } from "./covariance.ts";
import type { Gls } from "./gls.ts";
import type { SparseMatrix } from "./matrix.ts";
import { addDense, combine, type SparseVector } from "./sparse.ts";

/** Rows to predict: their entries in each of a fit's columns, and their rows of Z. */
export interface Targets {
  columns: SparseVector[];
  zRows: SparseMatrix;
}

export interface Prediction {
  mean: Float64Array;
  /** The variance of the error in `mean`. It does not include a row's own noise. */
  variance: Float64Array;
}

/** The best linear unbiased prediction of u, from P y. */
export function randomEffects(fit: Gls, weightedResidual = fit.weightedResidual): Float64Array {
  const { z, variances } = fit.covariance;
  const effects = z.rows.combine(weightedResidual);
  for (let j = 0; j < effects.length; j++) effects[j] *= variances.effects[j];
  return effects;
}

/**
 * The best linear unbiased prediction of Xβ + Zu. Its variance is the mean squared error that the same predictor
 * makes on simulated noise.
 *
 * See Henderson, "Best Linear Unbiased Estimation and Prediction under a Selection Model", 1975.
 */
export function predict(fit: Gls, { columns, zRows }: Targets, draws: Draw[]): Prediction {
  const valueOf = (coefficients: Float64Array, effects: Float64Array): Float64Array => {
    const value = combine(columns, coefficients, zRows.rowCount);
    addDense(value, zRows.times(effects), 1);
    return value;
  };

  const variance = new Float64Array(zRows.rowCount);
  for (const draw of draws) {
    const effectErrors = randomEffects(fit, fit.project(draw.solved));
    addDense(effectErrors, draw.effects, -1);
    const error = valueOf(fit.coefficientsOf(draw.solved), effectErrors);
    for (let i = 0; i < error.length; i++) variance[i] += error[i] ** 2 / draws.length;
  }
  return { mean: valueOf(fit.coefficients, randomEffects(fit)), variance };
}
