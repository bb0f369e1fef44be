import type { SparseMatrix } from "./matrix.ts";
import type { Elimination } from "./ordering.ts";

/** L D L' of Z' diag(weight) Z + diag(ridge), worked out a column at a time (left-looking). */
export class Cholesky {
  private readonly pattern: Elimination;
  readonly lower: Float64Array;
  readonly diagonal: Float64Array;

  constructor(
    pattern: Elimination,
    z: SparseMatrix,
    zColumns: SparseMatrix,
    weight: Float64Array,
    ridge: Float64Array,
  ) {
    const { order, stepOf, start, row } = pattern;
    this.pattern = pattern;
    this.lower = new Float64Array(row.length);
    this.diagonal = new Float64Array(order.length);
    const work = new Float64Array(order.length);
    // Each finished column waits in a linked list for the next column that it updates, at `cursor`.
    const [first, next] = [new Int32Array(order.length).fill(-1), new Int32Array(order.length)];
    const cursor = start.slice();
    const enqueue = (step: number): void => {
      if (cursor[step] === start[step + 1]) return;
      const target = stepOf[row[cursor[step]]];
      next[step] = first[target];
      first[target] = step;
    };

    order.forEach((pivot, step) => {
      addGramColumn(work, z, zColumns, weight, pivot);
      for (let earlier = first[step], following; earlier >= 0; earlier = following) {
        following = next[earlier];
        this.subtractColumn(work, earlier, cursor[earlier]++);
        enqueue(earlier);
      }
      this.storeColumn(work, step, Math.max(work[pivot], 0) + ridge[pivot]);
      enqueue(step);
    });
  }

  solve(right: Float64Array): Float64Array {
    const u = right.slice();
    this.forward(u);
    this.backward(u);
    return u;
  }

  private subtractColumn(work: Float64Array, step: number, from: number): void {
    const { lower } = this;
    const { start, row } = this.pattern;
    const factor = lower[from] * this.diagonal[step];
    for (let k = from, end = start[step + 1]; k < end; k++) work[row[k]] -= factor * lower[k];
  }

  private storeColumn(work: Float64Array, step: number, pivot: number): void {
    const { start, row } = this.pattern;
    this.diagonal[step] = pivot;
    for (let k = start[step]; k < start[step + 1]; k++) {
      this.lower[k] = work[row[k]] / pivot;
      work[row[k]] = 0;
    }
  }

  private forward(u: Float64Array): void {
    const { lower } = this;
    const { order, start, row } = this.pattern;
    for (let step = 0; step < order.length; step++) {
      const value = u[order[step]];
      if (value === 0) continue;
      for (let k = start[step], end = start[step + 1]; k < end; k++) u[row[k]] -= lower[k] * value;
    }
  }

  private backward(u: Float64Array): void {
    const { lower, diagonal } = this;
    const { order, start, row } = this.pattern;
    for (let step = order.length - 1; step >= 0; step--) {
      let value = u[order[step]] / diagonal[step];
      for (let k = start[step], end = start[step + 1]; k < end; k++) value -= lower[k] * u[row[k]];
      u[order[step]] = value;
    }
  }
}

/** This also writes to variables already eliminated, whose entries of `work` are never read again. */
function addGramColumn(
  work: Float64Array,
  { start, index, value }: SparseMatrix,
  zColumns: SparseMatrix,
  weight: Float64Array,
  j: number,
): void {
  for (let entry = zColumns.start[j]; entry < zColumns.start[j + 1]; entry++) {
    const i = zColumns.index[entry];
    const factor = weight[i] * zColumns.value[entry];
    for (let k = start[i], end = start[i + 1]; k < end; k++) work[index[k]] += factor * value[k];
  }
}
