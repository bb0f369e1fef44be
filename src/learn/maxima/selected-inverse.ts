import type { Cholesky } from "../regression/cholesky.ts";
import type { SparseMatrix } from "../regression/matrix.ts";
import type { Elimination } from "../regression/ordering.ts";

/**
 * The entries of a matrix's inverse S that lie where its Cholesky factor has non-zeros. They take about as long to
 * compute as the factor. The variables must be numbered in order of elimination.
 *
 * See Takahashi, Fagan and Chen, "Formation of a Sparse Bus Impedance Matrix and Its Application to Short Circuit
 * Study", 1973.
 */
export class SelectedInverse {
  readonly diagonal: Float64Array;
  private readonly pattern: Elimination;
  private readonly lower: Float64Array;
  private readonly product: Float64Array;

  constructor(pattern: Elimination, factor: Cholesky) {
    const { start, row } = pattern;
    const count = factor.diagonal.length;
    this.pattern = pattern;
    this.diagonal = new Float64Array(count);
    this.lower = new Float64Array(row.length);
    this.product = new Float64Array(count);
    for (let j = count - 1; j >= 0; j--) {
      this.diagonal[j] = 1 / factor.diagonal[j] + this.form(row, factor.lower, start[j], start[j + 1]);
      for (let k = start[j]; k < start[j + 1]; k++) this.lower[k] = -this.product[k - start[j]];
    }
  }

  /** x' S x for each row x of the Z whose Z'Z was factorised. */
  forms({ start, index, value, rowCount }: SparseMatrix): Float64Array {
    return new Float64Array(rowCount).map((_, i) => this.form(index, value, start[i], start[i + 1]));
  }

  /** x' S x for a sparse x whose entries are all neighbours in the factor. Leaves S x in `product`. */
  private form(index: Int32Array, value: Float64Array, from: number, to: number): number {
    const { lower, product, diagonal } = this;
    const { start, row } = this.pattern;
    product.fill(0, 0, to - from);
    let total = 0;
    for (let a = from; a < to; a++) {
      const j = index[a];
      const x = value[a];
      let sum = product[a - from] + diagonal[j] * x;
      for (let b = a + 1, k = start[j]; b < to; b++, k++) {
        while (row[k] < index[b]) k++;
        sum += lower[k] * value[b];
        product[b - from] += lower[k] * x;
      }
      product[a - from] = sum;
      total += sum * x;
    }
    return total;
  }
}
