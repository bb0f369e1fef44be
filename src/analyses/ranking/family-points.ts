import { encode } from "../../features/families.ts";
import type { PathFamily, StageFamily } from "../../features/family.ts";
import { mapValues, sparseRows } from "../../learn/kernels/sparse-rows.ts";
import type { SparseMatrix } from "../../learn/regression/matrix.ts";
import { deviation, mean } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";

type Row = Map<string, number>;

/**
 * Left as they are (0), rare cells are shrunk to nothing and their effect goes to common neighbours.
 * Standardised (1), a cell on two paths weighs as much as one on thousands. Halfway does best.
 */
const EVENING_POWER = 0.5;

/** One family's features for the SVR. */
export interface FamilyPoints {
  /** A row for each sampled path, scaled so that the variances of the columns sum to 1. */
  points: SparseMatrix;
  joint: boolean;
  /** The columns, or the one feature that they jointly are, with the count of all paths that have it. */
  features: { id: string; paths: number }[];
}

/** `sample` indexes `paths`. A feature that no sampled path has is left out. */
export function familyPoints(
  family: StageFamily | PathFamily,
  paths: Path[],
  sample: Int32Array,
): FamilyPoints {
  const joint = family.level === "path" && family.effect === "place";
  const rows = paths.map((path) =>
    family.level === "stage" ? delaysByClass(family, path) : encode(family, path),
  );
  const pathCounts = new Map<string, number>();
  for (const row of rows) for (const id of row.keys()) pathCounts.set(id, (pathCounts.get(id) ?? 0) + 1);

  const sampled = Array.from(sample, (path) => rows[path]);
  const ids = [...new Set(sampled.flatMap((row) => [...row.keys()]))].sort();
  const columnOf = new Map(ids.map((id, column) => [id, column]));
  const values = family.level === "stage" ? sampled : standardised(sampled, ids, joint);
  const points = sparseRows(
    values.map((row) => row.entries().map(([id, value]): [number, number] => [columnOf.get(id)!, value])),
    ids.length,
  );
  const features = joint
    ? [{ id: family.id, paths: rows.filter(({ size }) => size > 0).length }]
    : ids.map((id) => ({ id, paths: pathCounts.get(id)! }));
  return { points: rescaled(points, family.level === "stage" ? EVENING_POWER : 0), joint, features };
}

/** One real value for each path, as a column of unit variance. */
export function columnPoints(values: Float64Array): SparseMatrix {
  const centre = mean(values);
  const rows = Array.from(values, (value): [number, number][] => [[0, value - centre]]);
  return rescaled(sparseRows(rows, 1), 0);
}

/**
 * The delay that a path spends in each class. A model that is off is off by a share of the delay, so
 * this fits far better than a count. Where the report prints no delays, the count stands in.
 */
function delaysByClass(family: StageFamily, path: Path): Row {
  if (path.stages.every(({ cellPs }) => cellPs === 0)) return encode(family, path);
  const delaysPs: Row = new Map();
  path.stages.forEach((stage, i) => {
    const id = family.classOf(stage, path.stages[i - 1]);
    if (id !== undefined) delaysPs.set(id, (delaysPs.get(id) ?? 0) + stage.cellPs);
  });
  return delaysPs;
}

/** About each column's mean, where a missing value then lies. Joint columns keep their common unit. */
function standardised(rows: Row[], ids: string[], joint: boolean): Row[] {
  const result = rows.map((): Row => new Map());
  for (const id of ids) {
    const known = rows.flatMap((row) => row.get(id) ?? []);
    const [centre, spread] = [mean(known), deviation(known)];
    if (!(spread > 1e-9 * Math.abs(centre))) continue;
    rows.forEach((row, i) => {
      if (row.has(id)) result[i].set(id, (row.get(id)! - centre) / (joint ? 1 : spread));
    });
  }
  return result;
}

/** Divides each column by a power of its deviation, then all alike so that their variances sum to 1. */
function rescaled(points: SparseMatrix, power: number): SparseMatrix {
  const shares = new Float64Array(points.rowCount).fill(1 / points.rowCount);
  const meanSquares = new Float64Array(points.columnCount);
  points.value.forEach((value, at) => (meanSquares[points.index[at]] += value ** 2 / points.rowCount));
  const variances = points.combine(shares).map((centre, column) => meanSquares[column] - centre ** 2);
  const factors = variances.map((variance, column) =>
    variance > 1e-9 * meanSquares[column] ? variance ** (-power / 2) : 0,
  );
  const total =
    Math.sqrt(factors.reduce((sum, factor, column) => sum + factor ** 2 * variances[column], 0)) || 1;
  return mapValues(points, (value, column) => (value * factors[column]) / total);
}
