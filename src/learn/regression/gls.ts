import type { Covariance } from "./covariance.ts";
import { addDense, combine, dot, dots, sparseDot, type SparseVector } from "./sparse.ts";
import { invertSymmetric, multiply } from "./symmetric.ts";

/** A column is collinear with the others if less than this share of its variance is left after fitting them. */
const COLLINEAR = 1e-9;

/** What is known of one coefficient: its estimate, and the reciprocal of its variance. */
export interface Estimate {
  coefficient: number;
  information: number;
}

/**
 * Generalised least squares: minimises (y - Xβ)' Σ⁻¹ (y - Xβ). P stands for the matrix that takes y to Σ⁻¹ (y -
 * Xβ). A column that is a linear combination of earlier ones gets a coefficient and a variance of zero.
 */
export class Gls {
  readonly covariance: Covariance;
  readonly columns: SparseVector[];
  readonly y: Float64Array;
  readonly coefficients: Float64Array;
  /** (X' Σ⁻¹ X)⁻¹: the covariance of the coefficients. */
  readonly inverse: Float64Array[];
  /** P y. */
  readonly weightedResidual: Float64Array;
  /** y' P y. */
  readonly misfit: number;
  readonly freedom: number;
  private readonly solvedY: Float64Array;
  private readonly solved: Float64Array[];

  constructor(
    covariance: Covariance,
    columns: SparseVector[],
    y: Float64Array,
    solvedY = covariance.solve(y),
  ) {
    this.covariance = covariance;
    this.columns = columns;
    this.y = y;
    this.solvedY = solvedY;
    this.solved = columns.map((column) => covariance.solveColumn(column));
    const gram = columns.map(() => new Float64Array(columns.length));
    columns.forEach((column, k) => {
      for (let l = 0; l <= k; l++)
        gram[k][l] = gram[l][k] = covariance.product(column, columns[l], this.solved[l]);
    });
    this.inverse = invertSymmetric(gram, COLLINEAR);
    this.coefficients = this.coefficientsOf(solvedY);
    this.weightedResidual = this.project(solvedY);
    this.misfit = Math.max(dot(this.residual(), this.weightedResidual), 0);
    this.freedom = covariance.rowsInUse - this.inverse.filter((row, k) => row[k] > 0).length;
  }

  /** The same data on other columns. */
  refit(columns: SparseVector[]): Gls {
    return new Gls(this.covariance, columns, this.y, this.solvedY);
  }

  /** y - Xβ. */
  residual(): Float64Array {
    const residual = this.y.slice();
    addDense(residual, combine(this.columns, this.coefficients, residual.length), -1);
    return residual;
  }

  estimate(k: number): Estimate {
    const variance = this.inverse[k][k];
    return { coefficient: this.coefficients[k], information: variance > 0 ? 1 / variance : 0 };
  }

  /** The coefficients for another response v, given Σ⁻¹ v. */
  coefficientsOf(solved: Float64Array): Float64Array {
    return multiply(this.inverse, dots(this.columns, solved));
  }

  /** P v, given Σ⁻¹ v. */
  project(solved: Float64Array): Float64Array {
    const result = solved.slice();
    this.coefficientsOf(solved).forEach((coefficient, k) => addDense(result, this.solved[k], -coefficient));
    return result;
  }

  /** The weights whose dot product with a response is its coefficient `k`. */
  estimator(k: number): Float64Array {
    const weights = new Float64Array(this.y.length);
    this.solved.forEach((solved, l) => addDense(weights, solved, this.inverse[k][l]));
    return weights;
  }

  /** The estimate that a further column would get. */
  tryColumn(x: SparseVector): Estimate {
    const overlap = Float64Array.from(this.solved, (solved) => sparseDot(x, solved));
    const alone = this.covariance.form(x);
    const information = alone - dot(overlap, multiply(this.inverse, overlap));
    if (!(information > 100 * COLLINEAR * alone)) return { coefficient: 0, information: 0 };
    return { coefficient: sparseDot(x, this.weightedResidual) / information, information };
  }
}
