/** A sparse matrix with a point in each row. Row i is entries `starts[i]` up to `starts[i + 1]`. */
export interface SparseRows {
  rowCount: number;
  columnCount: number;
  starts: Int32Array;
  /** No column occurs twice in a row. */
  columns: Int32Array;
  values: Float32Array;
}

/** From each row's `[column, value]` pairs. Zeros are not stored. */
export function sparseRows(rows: Iterable<[number, number]>[], columnCount: number): SparseRows {
  const starts = new Int32Array(rows.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  rows.forEach((row, i) => {
    for (const [column, value] of row) {
      if (value === 0) continue;
      columns.push(column);
      values.push(value);
    }
    starts[i + 1] = columns.length;
  });
  return {
    rowCount: rows.length,
    columnCount,
    starts,
    columns: Int32Array.from(columns),
    values: Float32Array.from(values),
  };
}

export function selectRows(matrix: SparseRows, rows: Int32Array): SparseRows {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + matrix.starts[row + 1] - matrix.starts[row]));
  const columns = new Int32Array(starts[rows.length]);
  const values = new Float32Array(columns.length);
  rows.forEach((row, i) => {
    for (let from = matrix.starts[row], to = starts[i]; to < starts[i + 1]; from++, to++) {
      columns[to] = matrix.columns[from];
      values[to] = matrix.values[from];
    }
  });
  return { rowCount: rows.length, columnCount: matrix.columnCount, starts, columns, values };
}

export function squaredNorm({ starts, values }: SparseRows, row: number): number {
  let sum = 0;
  for (let at = starts[row]; at < starts[row + 1]; at++) sum += values[at] ** 2;
  return sum;
}

/** Σᵢ weights[i] · row i. */
export function weightedSum(matrix: SparseRows, weights: ArrayLike<number>): Float64Array {
  const { rowCount, columnCount, starts, columns, values } = matrix;
  const sum = new Float64Array(columnCount);
  for (let row = 0; row < rowCount; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) sum[columns[at]] += weights[row] * values[at];
  }
  return sum;
}
