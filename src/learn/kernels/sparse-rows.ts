// Points for kernels, as the rows of a sparse matrix. Their values are rounded to single precision, in which the
// SIMD loops work, so that a point's norm agrees with its dot products.
import { SparseMatrix } from "../regression/matrix.ts";

/** Takes each row's `[column, value]` pairs, in any order but with no column twice. Zeros are not stored. */
export function sparseRows(rows: Iterable<[number, number]>[], columnCount: number): SparseMatrix {
  const start = new Int32Array(rows.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  rows.forEach((row, i) => {
    for (const [column, value] of row) {
      if (value === 0) continue;
      columns.push(column);
      values.push(Math.fround(value));
    }
    start[i + 1] = columns.length;
  });
  return new SparseMatrix(start, Int32Array.from(columns), Float64Array.from(values), columnCount);
}

/** The same points, with `change` applied to each stored value. */
export function mapValues(
  { start, index, value, columnCount }: SparseMatrix,
  change: (value: number, column: number) => number,
): SparseMatrix {
  const changed = value.map((entry, at) => Math.fround(change(entry, index[at])));
  return new SparseMatrix(start, index, changed, columnCount);
}

export function selectRows(points: SparseMatrix, rows: Int32Array): SparseMatrix {
  return SparseMatrix.of(
    Array.from(rows, (row) => points.row(row)),
    points.columnCount,
  );
}

export function squaredNorm({ start, value }: SparseMatrix, row: number): number {
  let sum = 0;
  for (let at = start[row]; at < start[row + 1]; at++) sum += value[at] ** 2;
  return sum;
}
