import type { Random } from "../random.ts";
import type { Variances } from "./covariance.ts";
import type { Gls } from "./gls.ts";
import { addDense, weightedSquares } from "./sparse.ts";
import { solveNonNegative } from "./symmetric.ts";

/** Two components that are this close to collinear cannot be told apart by the simulation. */
const INDISTINCT = 0.02;

/** The sum of the components, each times its size. */
export function mixture(components: Variances[], sizes: ArrayLike<number>): Variances {
  const effects = new Float64Array(components[0].effects.length);
  const rows = new Float64Array(components[0].rows.length);
  components.forEach((component, k) => {
    addDense(effects, component.effects, sizes[k]);
    addDense(rows, component.rows, sizes[k]);
  });
  return { effects, rows };
}

/**
 * Estimates the sizes θ ≥ 0 in Σ = known + Σₖ θₖ Vₖ that make each y' P Vₖ P y equal its expectation. One step is
 * unbiased whatever covariance `fit` used, and repeating it gives REML. The expectations are simulated, so that Σ
 * never has to be inverted.
 *
 * See Rao, "Estimation of Variance and Covariance Components: MINQUE Theory", 1971.
 */
export function estimateComponents(
  fit: Gls,
  components: Variances[],
  known: Variances,
  random: Random,
): Float64Array {
  const { covariance } = fit;
  const drawCount = Math.min(Math.max(Math.ceil(3000 / fit.y.length), 4), 100);
  const forms = (weighted: Float64Array): Float64Array => {
    const onEffects = covariance.z.rows.combine(weighted);
    return Float64Array.from(
      components,
      ({ effects, rows }) => weightedSquares(effects, onEffects) + weightedSquares(rows, weighted),
    );
  };
  const expectedForms = (source: Variances): Float64Array => {
    const mean = new Float64Array(components.length);
    const isEmpty = [source.effects, source.rows].every((part) => part.every((variance) => variance === 0));
    for (const { solved } of covariance.draws(isEmpty ? 0 : drawCount, random, source))
      addDense(mean, forms(fit.project(solved)), 1 / drawCount);
    return mean;
  };

  const simulated = components.map(expectedForms);
  const symmetric = simulated.map((row, k) => row.map((value, l) => (value + simulated[l][k]) / 2));
  const observed = forms(fit.weightedResidual);
  addDense(observed, expectedForms(known), -1);
  return solveNonNegative(symmetric, observed, INDISTINCT);
}
