import { addDense, dot } from "./sparse.ts";

/**
 * Inverts a small positive semi-definite matrix by Gauss-Jordan elimination. A variable whose pivot falls below
 * `tolerance` times its diagonal entry depends on earlier ones, and its row and column come back as zeros.
 *
 * Callers rely on the later of two collinear variables being the one that is dropped. A library's inverse would
 * fail on such a matrix, and its pseudo-inverse would split the effect between the two.
 */
export function invertSymmetric(matrix: Float64Array[], tolerance = 1e-10): Float64Array[] {
  const work = matrix.map((row) => row.slice());
  work.forEach((pivotRow, k) => {
    const pivot = pivotRow[k];
    if (!(pivot > tolerance * matrix[k][k] && pivot > 0)) {
      pivotRow.fill(0);
      for (const row of work) row[k] = 0;
      return;
    }
    pivotRow[k] = 1;
    for (let j = 0; j < pivotRow.length; j++) pivotRow[j] /= pivot;
    for (const row of work) {
      if (row === pivotRow) continue;
      const factor = row[k];
      row[k] = 0;
      addDense(row, pivotRow, -factor);
    }
  });
  return work;
}

export function multiply(matrix: Float64Array[], vector: Float64Array): Float64Array {
  return Float64Array.from(matrix, (row) => dot(row, vector));
}

/** Solves a small symmetric system, holding at zero each unknown that would be negative. */
export function solveNonNegative(
  matrix: Float64Array[],
  right: Float64Array,
  tolerance: number,
): Float64Array {
  const active = matrix.map((row) => row.slice());
  for (;;) {
    const solution = multiply(invertSymmetric(active, tolerance), right);
    const scaled = solution.map((value, k) => value * Math.sqrt(matrix[k][k]));
    const worst = scaled.indexOf(Math.min(...scaled));
    if (!(scaled[worst] < 0)) return solution;
    active[worst][worst] = 0;
  }
}
