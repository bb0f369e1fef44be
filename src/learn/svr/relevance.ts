import { mapValues } from "../kernels/sparse-rows.ts";
import type { SparseMatrix } from "../regression/matrix.ts";

export interface ScalableGroup {
  /** The variances of the columns sum to 1. */
  points: SparseMatrix;
  /** Few of the columns are expected to matter. */
  fewMatter?: boolean;
}

const RIDGE = 1;
const ROUNDS = 3;
const SWEEPS = 100;
/**
 * The scales are fitted to all points, including those that are held out later. With at least this many points for
 * each column, that inflates the held-out R² very little.
 */
const LEAST_POINTS_PER_COLUMN = 8;

/**
 * Scales up the columns that a linear fit finds useful, and scales down the others. An SVR alone spreads an effect
 * over all the columns that are correlated with its cause, which then outrank rarer causes.
 *
 * This is adaptive ridge regression, which tends to the lasso: each round minimises ‖y - Xw‖² + λ Σ (wⱼ / sⱼ)²,
 * then sets sⱼ² ∝ |wⱼ|. Only the groups where `fewMatter` are rescaled, and together they keep their variance.
 *
 * See Grandvalet, "Least Absolute Shrinkage Is Equivalent to Quadratic Penalization", 1998.
 */
export function scaledByRelevance<Group extends ScalableGroup>(
  groups: Group[],
  targets: Float64Array,
): Group[] {
  const adapts = groups.flatMap(({ points, fewMatter = false }) =>
    Array<boolean>(points.columnCount).fill(fewMatter),
  );
  if (!adapts.includes(true) || targets.length < LEAST_POINTS_PER_COLUMN * adapts.length) return groups;
  const matrices = groups.map(({ points }) => points);
  const scatter = scatterMatrix(matrices);
  const moments = matrices.flatMap((points) => [...points.combine(targets)]);
  const adaptingVariance = (squaredScales: Float64Array): number =>
    squaredScales.reduce((sum, value, j) => (adapts[j] ? sum + value * scatter[j][j] : sum), 0);

  let squaredScales = new Float64Array(adapts.length).fill(1);
  const budget = adaptingVariance(squaredScales);
  const slopes = new Float64Array(adapts.length);
  for (let round = 0; round < ROUNDS; round++) {
    improveSlopes(slopes, scatter, moments, squaredScales);
    const factor = budget / adaptingVariance(slopes.map(Math.abs));
    if (!Number.isFinite(factor)) return groups;
    squaredScales = slopes.map((slope, j) => (adapts[j] ? factor * Math.abs(slope) : 1));
  }

  let first = 0;
  return groups.map((group) => {
    const scales = squaredScales.subarray(first, (first += group.points.columnCount)).map(Math.sqrt);
    return { ...group, points: mapValues(group.points, (value, column) => value * scales[column]) };
  });
}

/** XᵀX for the centred columns of the matrices, side by side. */
function scatterMatrix(matrices: SparseMatrix[]): Float64Array[] {
  const { rowCount } = matrices[0];
  const ones = new Float64Array(rowCount).fill(1);
  const sums = Float64Array.from(matrices.flatMap((points) => [...points.combine(ones)]));
  const scatter = Array.from(sums, (sum) => sums.map((other) => (-sum * other) / rowCount));
  const [rowColumns, rowValues] = [new Int32Array(sums.length), new Float64Array(sums.length)];
  for (let row = 0; row < rowCount; row++) {
    let [count, first] = [0, 0];
    for (const { start, index, value, columnCount } of matrices) {
      for (let at = start[row]; at < start[row + 1]; at++, count++) {
        rowColumns[count] = first + index[at];
        rowValues[count] = value[at];
      }
      first += columnCount;
    }
    for (let a = 0; a < count; a++) {
      const line = scatter[rowColumns[a]];
      for (let b = 0; b < count; b++) line[rowColumns[b]] += rowValues[a] * rowValues[b];
    }
  }
  return scatter;
}

/** Gauss-Seidel sweeps on the ridge equations. The scales need no exact solution. */
function improveSlopes(
  slopes: Float64Array,
  scatter: Float64Array[],
  moments: number[],
  squaredScales: Float64Array,
): void {
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    scatter.forEach((line, j) => {
      slopes[j] = 0;
      let rest = moments[j];
      for (let k = 0; k < line.length; k++) rest -= line[k] * slopes[k];
      slopes[j] = rest / (line[j] + RIDGE / squaredScales[j]);
    });
  }
}
