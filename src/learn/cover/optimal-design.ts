import { DotProducts } from "../kernels/dot-products.ts";
import { squaredNorm } from "../kernels/sparse-rows.ts";
import type { SparseMatrix } from "../regression/matrix.ts";
import { Workspace } from "../kernels/workspace.ts";

/** Row i would measure yᵢ = xᵢ·β + zᵢ·γ + εᵢ, where β and γ are standard normal and only β is of interest. */
export interface DesignProblem {
  x: SparseMatrix;
  z: SparseMatrix;
  /** The variance of each εᵢ, which must be positive. */
  noiseVariances: Float64Array;
  /** How much each of β counts. */
  importances: Float64Array;
}

export interface Experiment {
  /** The rows that were given, then the others in their order of choice. */
  chosen: number[];
  /** The variance of each element of β once those rows are measured. Its prior variance is 1. */
  variances: Float64Array;
}

/**
 * Greedy Bayesian A-optimal design: each next row is the one that most lowers Σⱼ importanceⱼ · var(βⱼ). Row i
 * lowers var(βⱼ) by cov(βⱼ, yᵢ)² / var(yᵢ). A pivoted Cholesky factor of the covariance of y keeps both terms
 * conditional on the rows chosen so far.
 *
 * See Chaloner and Verdinelli, "Bayesian Experimental Design: A Review", 1995.
 */
export function optimalDesign(problem: DesignProblem, given: number[], count: number): Experiment {
  const { x, z, noiseVariances, importances } = problem;
  const rows = x.rowCount;
  const workspace = new Workspace();
  const [xDots, zDots] = [new DotProducts(workspace, x), new DotProducts(workspace, z)];
  const { simd } = workspace;

  const covariances = Array.from(importances, () => workspace.floats(rows));
  for (let i = 0; i < rows; i++) {
    for (let at = x.start[i]; at < x.start[i + 1]; at++) covariances[x.index[at]][i] = x.value[at];
  }
  const yVariances = noiseVariances.map((noise, i) => noise + squaredNorm(x, i) + squaredNorm(z, i));
  const variances = importances.map(() => 1);
  const factor: Float32Array[] = [];
  const chosen: number[] = [];

  const measure = (row: number): void => {
    const scale = 1 / Math.sqrt(yVariances[row]);
    const column = workspace.floats(rows);
    xDots.moveTo(x, row);
    zDots.moveTo(z, row);
    for (const { address } of [xDots, zDots]) simd.addScaled(column.byteOffset, address, scale, rows);
    for (const earlier of factor)
      simd.addScaled(column.byteOffset, earlier.byteOffset, -scale * earlier[row], rows);
    covariances.forEach((covariance, j) => {
      const learnt = scale * covariance[row];
      variances[j] = Math.max(0, variances[j] - learnt ** 2);
      simd.addScaled(covariance.byteOffset, column.byteOffset, -learnt, rows);
    });
    // Rounding must not make a row look surer than its own noise.
    for (let i = 0; i < rows; i++)
      yVariances[i] = Math.max(noiseVariances[i], yVariances[i] - column[i] ** 2);
    factor.push(column);
    chosen.push(row);
  };

  const gains = new Float64Array(rows);
  const mostTelling = (): number => {
    gains.fill(0);
    covariances.forEach((covariance, j) => {
      const importance = importances[j];
      for (let i = 0; i < rows; i++) gains[i] += importance * covariance[i] * covariance[i];
    });
    for (const row of chosen) gains[row] = -Infinity;
    let best = 0;
    for (let i = 1; i < rows; i++) if (gains[i] / yVariances[i] > gains[best] / yVariances[best]) best = i;
    return best;
  };

  given.forEach(measure);
  while (chosen.length < Math.min(given.length + count, rows)) measure(mostTelling());
  return { chosen, variances };
}
