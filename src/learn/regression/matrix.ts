import type { SparseVector } from "./sparse.ts";

/** A matrix in compressed sparse row form. */
export class SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** Row i is at `start[i]` up to `start[i + 1]` in `index` and `value`. */
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;

  constructor(start: Int32Array, index: Int32Array, value: Float64Array, columnCount: number) {
    this.rowCount = start.length - 1;
    this.columnCount = columnCount;
    this.start = start;
    this.index = index;
    this.value = value;
  }

  static of(rows: SparseVector[], columnCount: number): SparseMatrix {
    const start = new Int32Array(rows.length + 1);
    rows.forEach((row, i) => (start[i + 1] = start[i] + row.index.length));
    const [index, value] = [new Int32Array(start[rows.length]), new Float64Array(start[rows.length])];
    rows.forEach((row, i) => {
      index.set(row.index, start[i]);
      value.set(row.value, start[i]);
    });
    return new SparseMatrix(start, index, value, columnCount);
  }

  /** From entries in ascending order of column, as triples. Entries at the same place add up. */
  static fromEntries(
    row: ArrayLike<number>,
    column: ArrayLike<number>,
    amount: ArrayLike<number>,
    rowCount: number,
    columnCount: number,
  ): SparseMatrix {
    const start = new Int32Array(rowCount + 1);
    const last = new Int32Array(rowCount).fill(-1);
    for (let k = 0; k < row.length; k++) {
      if (last[row[k]] !== column[k]) start[row[k] + 1]++;
      last[row[k]] = column[k];
    }
    for (let i = 0; i < rowCount; i++) start[i + 1] += start[i];
    const [index, value] = [new Int32Array(start[rowCount]), new Float64Array(start[rowCount])];
    const end = start.slice();
    for (let k = 0; k < row.length; k++) {
      const i = row[k];
      if (end[i] === start[i] || index[end[i] - 1] !== column[k]) index[end[i]++] = column[k];
      value[end[i] - 1] += amount[k];
    }
    return new SparseMatrix(start, index, value, columnCount);
  }

  row(i: number): SparseVector {
    const { start, index, value } = this;
    return { index: index.subarray(start[i], start[i + 1]), value: value.subarray(start[i], start[i + 1]) };
  }

  transposed(): SparseMatrix {
    const rowOf = new Int32Array(this.index.length);
    for (let i = 0; i < this.rowCount; i++) rowOf.fill(i, this.start[i], this.start[i + 1]);
    return SparseMatrix.fromEntries(this.index, rowOf, this.value, this.columnCount, this.rowCount);
  }

  /** With every entry squared. */
  squared(): SparseMatrix {
    const value = this.value.map((entry) => entry * entry);
    return new SparseMatrix(this.start, this.index, value, this.columnCount);
  }

  times(v: Float64Array): Float64Array {
    const { start, index, value } = this;
    const result = new Float64Array(this.rowCount);
    for (let i = 0, k = 0; i < result.length; i++) {
      let sum = 0;
      for (const end = start[i + 1]; k < end; k++) sum += value[k] * v[index[k]];
      result[i] = sum;
    }
    return result;
  }

  /** As `times` for each vector, but four share each pass over the entries. */
  timesEach(vectors: Float64Array[]): Float64Array[] {
    const results: Float64Array[] = [];
    while (results.length + 4 <= vectors.length)
      results.push(...this.timesFour(vectors.slice(results.length)));
    return [...results, ...vectors.slice(results.length).map((v) => this.times(v))];
  }

  /** The sum of the rows, each times its factor. */
  combine(factors: Float64Array): Float64Array {
    const { start, index, value } = this;
    const result = new Float64Array(this.columnCount);
    for (let i = 0; i < factors.length; i++) {
      const factor = factors[i];
      if (factor === 0) continue;
      for (let k = start[i], end = start[i + 1]; k < end; k++) result[index[k]] += factor * value[k];
    }
    return result;
  }

  private timesFour([a, b, c, d]: Float64Array[]): Float64Array[] {
    const { start, index, value, rowCount } = this;
    const results = [a, b, c, d].map(() => new Float64Array(rowCount));
    for (let i = 0, k = 0; i < rowCount; i++) {
      let sumA = 0,
        sumB = 0,
        sumC = 0,
        sumD = 0;
      for (const end = start[i + 1]; k < end; k++) {
        const j = index[k];
        const entry = value[k];
        sumA += entry * a[j];
        sumB += entry * b[j];
        sumC += entry * c[j];
        sumD += entry * d[j];
      }
      results[0][i] = sumA;
      results[1][i] = sumB;
      results[2][i] = sumC;
      results[3][i] = sumD;
    }
    return results;
  }
}

/** Builds a matrix with a row for each key, from entries that arrive in ascending order of column. */
export class RowsByKey<Key> {
  /** Each key's row, in order of first sight. */
  readonly rowOf = new Map<Key, number>();
  private readonly row: number[] = [];
  private readonly column: number[] = [];
  private readonly amount: number[] = [];

  /** Returns whether this began a new row. */
  add(key: Key, column: number, amount: number): boolean {
    if (amount === 0) return false;
    const known = this.rowOf.get(key);
    this.row.push(known ?? this.rowOf.size);
    this.column.push(column);
    this.amount.push(amount);
    if (known === undefined) this.rowOf.set(key, this.rowOf.size);
    return known === undefined;
  }

  matrix(columnCount: number): SparseMatrix {
    return SparseMatrix.fromEntries(this.row, this.column, this.amount, this.rowOf.size, columnCount);
  }

  /** The rows that have at least so many entries. */
  vectors(leastEntries = 1): Map<Key, SparseVector> {
    const matrix = this.matrix(0);
    const vectors = new Map<Key, SparseVector>();
    this.rowOf.forEach((i, key) => {
      if (matrix.start[i + 1] - matrix.start[i] >= leastEntries) vectors.set(key, matrix.row(i));
    });
    return vectors;
  }
}
