import { Cholesky } from "./cholesky.ts";
import type { SparseMatrix } from "./matrix.ts";
import { minimumDegree, type Elimination } from "./ordering.ts";
import { addDense, dot } from "./sparse.ts";

/** Multiplications for each entry of Z beyond which iterating is cheaper than factorising. */
const MOST_WORK_PER_ENTRY = 5000;
const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 3000;

export interface Solver {
  solve(right: Float64Array): Float64Array;
  /** As `solve` for each, but may be quicker. */
  solveEach(rights: Float64Array[]): Float64Array[];
  /** The dot product of `right` with its solution. */
  form(right: Float64Array): number;
  /** Set once any solution has fallen short of the tolerance. */
  failed?: boolean;
}

/**
 * Solves (Z' diag(weight) Z + diag(ridge)) u = b for one sparse Z and many weights. Where rows overlap
 * locally the matrix has a sparse Cholesky factor; otherwise conjugate gradients stand in.
 */
export class NormalEquations {
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
  /** Z with its entries squared. */
  readonly squares: SparseMatrix;
  private readonly pattern?: Elimination;

  /** The last `denseCount` columns may reach rows all over Z. */
  constructor(columns: SparseMatrix, mostWorkPerEntry = MOST_WORK_PER_ENTRY, denseCount = 0) {
    this.columns = columns;
    this.rows = columns.transposed();
    this.squares = this.rows.squared();
    this.pattern = minimumDegree(this.rows, columns, mostWorkPerEntry * columns.index.length, denseCount);
  }

  solver(weight: Float64Array, ridge: Float64Array): Solver {
    const { pattern, rows, columns } = this;
    if (pattern) return new Cholesky(pattern, rows, columns, weight, ridge);
    const diagonal = this.squares.combine(weight);
    addDense(diagonal, ridge, 1);
    return conjugateGradients(diagonal, (u) => {
      const weighted = rows.times(u);
      for (let i = 0; i < weighted.length; i++) weighted[i] *= weight[i];
      const image = columns.times(weighted);
      for (let j = 0; j < u.length; j++) image[j] += ridge[j] * u[j];
      return image;
    });
  }
}

/** A conjugate-gradient solver for the matrix that `apply` multiplies by, preconditioned by its diagonal. */
function conjugateGradients(diagonal: Float64Array, apply: (u: Float64Array) => Float64Array): Solver {
  return {
    form(right) {
      return dot(right, this.solve(right));
    },
    solveEach(rights) {
      return rights.map((right) => this.solve(right));
    },
    solve(right) {
      const [solution, residual] = [new Float64Array(right.length), right.slice()];
      const direction = residual.map((value, j) => value / diagonal[j]);
      let size = dot(residual, direction);
      const goal = size * TOLERANCE ** 2;
      for (let iteration = 0; size > goal && iteration < MOST_ITERATIONS; iteration++) {
        const image = apply(direction);
        const stride = size / dot(direction, image);
        addDense(solution, direction, stride);
        addDense(residual, image, -stride);
        const previous = size;
        size = 0;
        for (let j = 0; j < right.length; j++) size += residual[j] ** 2 / diagonal[j];
        for (let j = 0; j < right.length; j++) {
          direction[j] = residual[j] / diagonal[j] + (size / previous) * direction[j];
        }
      }
      if (size > goal) this.failed = true;
      return solution;
    },
  };
}
