import { KernelRow, type CurvedKernel, type KernelTerm } from "../kernels/kernel.ts";
import { selectRows, squaredNorm } from "../kernels/sparse-rows.ts";
import type { SparseMatrix } from "../regression/matrix.ts";
import type { Workspace } from "../kernels/workspace.ts";
import type { SvrFit } from "./fit.ts";

export interface ShuffledTerm extends KernelTerm {
  /** The columns are shuffled together, as one feature. */
  joint?: boolean;
}

/** One term's part of a prediction, without its weight, as a point changes. */
interface TermModel {
  /** Makes a row of the term's points the current one, and returns its part. */
  moveTo(row: number): number;
  /** How much the part would grow if one value of the current point were another. */
  changeWith(column: number, from: number, to: number): number;
}

/**
 * Permutation importance: how much the squared error, summed over `rows`, grows when a feature is shuffled. The
 * result is indexed `[feature][shuffle]`, for one term of the fitted kernel. In each of the `shuffles`, row i takes
 * the feature from row `shuffle[i]`.
 *
 * No prediction is made from scratch. A row's dot products with the support vectors are computed once, and then
 * corrected for each value that a shuffle changes. In a sparse matrix there are few such values.
 *
 * See Breiman, "Random Forests", 2001, and Bastani, Callegari, Wang and Abadir, "Statistical Diagnosis of Unmodeled
 * Systematic Timing Effects", 2008.
 */
export function shuffleGrowth(
  workspace: Workspace,
  term: ShuffledTerm,
  fit: Pick<SvrFit, "beta" | "errors">,
  rows: Int32Array,
  shuffles: Int32Array[],
): Float64Array[] {
  const { points, kernel, weight, joint } = term;
  const growth = Array.from(
    { length: joint ? 1 : points.columnCount },
    () => new Float64Array(shuffles.length),
  );
  const record = (feature: number, shuffle: number, row: number, change: number): void => {
    growth[feature][shuffle] += weight * change * (weight * change - 2 * fit.errors[row]);
  };
  workspace.scoped(() => {
    const model =
      kernel.type === "linear"
        ? linearModel(points, fit.beta)
        : curvedModel(workspace, points, kernel, fit.beta);
    if (growth.length === 1) shuffleWhole(model, rows, shuffles, record);
    else shuffleColumns(model, points, rows, shuffles, record);
  });
  return growth;
}

type Recorder = (feature: number, shuffle: number, row: number, change: number) => void;

/** Where the feature is the whole term, a row's part of the prediction becomes that of the row it is shuffled with. */
function shuffleWhole(model: TermModel, rows: Int32Array, shuffles: Int32Array[], record: Recorder): void {
  const parts = new Float64Array(shuffles[0].length).fill(NaN);
  const partOf = (row: number): number =>
    Number.isNaN(parts[row]) ? (parts[row] = model.moveTo(row)) : parts[row];
  shuffles.forEach((donors, shuffle) => {
    for (const row of rows) record(0, shuffle, row, partOf(donors[row]) - partOf(row));
  });
}

function shuffleColumns(
  model: TermModel,
  { start, index, value, columnCount }: SparseMatrix,
  rows: Int32Array,
  shuffles: Int32Array[],
  record: Recorder,
): void {
  const [own, given] = [new Float32Array(columnCount), new Float32Array(columnCount)];
  // Most shuffles set most of a sparse row's values to zero, so that change is worked out once.
  const changeAtZero = new Float64Array(columnCount);
  for (const row of rows) {
    model.moveTo(row);
    for (let at = start[row]; at < start[row + 1]; at++) {
      own[index[at]] = value[at];
      changeAtZero[index[at]] = NaN;
    }
    shuffles.forEach((donors, shuffle) => {
      const donor = donors[row];
      for (let at = start[donor]; at < start[donor + 1]; at++) {
        const column = index[at];
        given[column] = value[at];
        if (value[at] !== own[column])
          record(column, shuffle, row, model.changeWith(column, own[column], value[at]));
      }
      for (let at = start[row]; at < start[row + 1]; at++) {
        const column = index[at];
        if (given[column] !== 0) continue;
        if (Number.isNaN(changeAtZero[column])) changeAtZero[column] = model.changeWith(column, value[at], 0);
        record(column, shuffle, row, changeAtZero[column]);
      }
      for (let at = start[donor]; at < start[donor + 1]; at++) given[index[at]] = 0;
    });
    for (let at = start[row]; at < start[row + 1]; at++) own[index[at]] = 0;
  }
}

function linearModel(points: SparseMatrix, beta: Float64Array): TermModel {
  const { start, index, value } = points;
  const slopes = points.combine(beta);
  return {
    moveTo(row) {
      let part = 0;
      for (let at = start[row]; at < start[row + 1]; at++) part += slopes[index[at]] * value[at];
      return part;
    },
    changeWith: (column, from, to) => slopes[column] * (to - from),
  };
}

function curvedModel(
  workspace: Workspace,
  points: SparseMatrix,
  kernel: CurvedKernel,
  beta: Float64Array,
): TermModel {
  const support = new Int32Array(beta.length).map((_, i) => i).filter((i) => beta[i] !== 0);
  const kernelRow = new KernelRow(workspace, kernel, selectRows(points, support));
  const coefficients = workspace.floats(support.length);
  support.forEach((point, s) => (coefficients[s] = beta[point]));
  const atCoefficients = coefficients.byteOffset;
  let [norm2, part] = [0, 0];
  return {
    moveTo(row) {
      kernelRow.dots.moveTo(points, row);
      norm2 = squaredNorm(points, row);
      return (part = kernelRow.sum(atCoefficients, norm2));
    },
    changeWith(column, from, to) {
      kernelRow.dots.shift(column, to - from);
      const changed = kernelRow.sum(atCoefficients, norm2 - from ** 2 + to ** 2);
      kernelRow.dots.shift(column, from - to);
      return changed - part;
    },
  };
}
