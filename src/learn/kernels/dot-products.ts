import type { SparseMatrix } from "../regression/matrix.ts";
import { padded, type Address, type Workspace } from "./workspace.ts";

/** A column that is fuller than this is added faster whole, four values at a time. */
const DENSE_SHARE = 1 / 4;

/** The dot products of one changing point with every row of a matrix, which is held by columns. */
export class DotProducts {
  /** Where the products are in the workspace. */
  readonly address: Address;
  private readonly workspace: Workspace;
  private readonly count: number;
  private readonly values: Address;
  private readonly rows: Address;
  private readonly starts: Int32Array;
  /** Negative for a column that is stored whole. */
  private readonly lengths: Int32Array;

  constructor(workspace: Workspace, matrix: SparseMatrix) {
    this.workspace = workspace;
    this.count = matrix.rowCount;
    this.address = workspace.floats(this.count).byteOffset;

    const filled = new Int32Array(matrix.columnCount);
    for (const column of matrix.index) filled[column]++;
    this.lengths = filled.map((length) => (length > DENSE_SHARE * this.count ? -1 : length));
    this.starts = new Int32Array(matrix.columnCount);
    let total = 0;
    this.lengths.forEach((length, column) => {
      this.starts[column] = total;
      total += length < 0 ? padded(this.count) : length;
    });

    const [values, rows] = [workspace.floats(total), workspace.integers(total)];
    [this.values, this.rows] = [values.byteOffset, rows.byteOffset];
    const next = this.starts.slice();
    for (let row = 0; row < this.count; row++) {
      for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
        const column = matrix.index[at];
        const to = this.lengths[column] < 0 ? this.starts[column] + row : next[column]++;
        values[to] = matrix.value[at];
        rows[to] = row;
      }
    }
  }

  /** Makes the point a row of `points`. */
  moveTo({ start, index, value }: SparseMatrix, row: number): void {
    this.workspace.simd.clear(this.address, this.count);
    for (let at = start[row]; at < start[row + 1]; at++) this.shift(index[at], value[at]);
  }

  /** Adds to one coordinate of the point, which touches only the rows that have that column. */
  shift(column: number, change: number): void {
    const { simd } = this.workspace;
    const offset = 4 * this.starts[column];
    const length = this.lengths[column];
    if (length < 0) simd.addScaled(this.address, this.values + offset, change, this.count);
    else simd.scatter(this.address, this.rows + offset, this.values + offset, change, length);
  }
}
