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
    // Each finished column is kept in the linked list of the next column that it updates. `cursor` marks that
    // entry.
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

  /** Computes right' A⁻¹ right. That needs only forward substitution, which is quick where `right` is sparse. */
  form(right: Float64Array): number {
    const { order } = this.pattern;
    const u = right.slice();
    this.forward(u);
    let sum = 0;
    for (let step = 0; step < order.length; step++) sum += u[order[step]] ** 2 / this.diagonal[step];
    return sum;
  }

  /** Four right-hand sides share each pass over the factor, which is what takes the time. */
  solveEach(rights: Float64Array[]): Float64Array[] {
    const solutions: Float64Array[] = [];
    for (let from = 0; from + 4 <= rights.length; from += 4) {
      const interleaved = new Float64Array(4 * this.diagonal.length);
      const four = rights.slice(from, from + 4);
      four.forEach((right, lane) => {
        for (let j = 0; j < right.length; j++) interleaved[4 * j + lane] = right[j];
      });
      this.forwardFour(interleaved);
      this.backwardFour(interleaved);
      four.forEach((right, lane) => {
        const solution = new Float64Array(right.length);
        for (let j = 0; j < right.length; j++) solution[j] = interleaved[4 * j + lane];
        solutions.push(solution);
      });
    }
    return [...solutions, ...rights.slice(solutions.length).map((right) => this.solve(right))];
  }

  private forwardFour(u: Float64Array): void {
    const { lower } = this;
    const { order, start, row } = this.pattern;
    for (let step = 0; step < order.length; step++) {
      const at = 4 * order[step];
      const a = u[at],
        b = u[at + 1],
        c = u[at + 2],
        d = u[at + 3];
      for (let k = start[step], end = start[step + 1]; k < end; k++) {
        const to = 4 * row[k];
        const entry = lower[k];
        u[to] -= entry * a;
        u[to + 1] -= entry * b;
        u[to + 2] -= entry * c;
        u[to + 3] -= entry * d;
      }
    }
  }

  private backwardFour(u: Float64Array): void {
    const { lower, diagonal } = this;
    const { order, start, row } = this.pattern;
    for (let step = order.length - 1; step >= 0; step--) {
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let k = start[step], end = start[step + 1]; k < end; k++) {
        const from = 4 * row[k];
        const entry = lower[k];
        a += entry * u[from];
        b += entry * u[from + 1];
        c += entry * u[from + 2];
        d += entry * u[from + 3];
      }
      const at = 4 * order[step];
      u[at] = u[at] / diagonal[step] - a;
      u[at + 1] = u[at + 1] / diagonal[step] - b;
      u[at + 2] = u[at + 2] / diagonal[step] - c;
      u[at + 3] = u[at + 3] / diagonal[step] - d;
    }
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
