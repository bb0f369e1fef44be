// Kernels straight from their definitions, on dense rows, to check the sparse SIMD ones against.
import { sparseRows } from "../../src/learn/kernels/sparse-rows.ts";

export const LINEAR = { type: "linear" };
export const POLYNOMIAL = { type: "polynomial", degree: 3 };
export const GAUSSIAN = { type: "gaussian", width: 1.5 };

const dot = (x, z) => x.reduce((sum, value, k) => sum + value * z[k], 0);

export function plainKernel(kernel, x, z) {
  if (kernel.type === "linear") return dot(x, z);
  if (kernel.type === "gaussian") {
    const difference = x.map((value, k) => value - z[k]);
    return Math.exp(-dot(difference, difference) / (2 * kernel.width ** 2));
  }
  const cosine = dot(x, z) / Math.sqrt(dot(x, x) * dot(z, z)) || 0;
  return ((1 + cosine) / 2) ** kernel.degree;
}

export function plainGram(terms) {
  const entry = (i, j) =>
    terms.reduce((sum, { rows, kernel, weight }) => sum + weight * plainKernel(kernel, rows[i], rows[j]), 0);
  return terms[0].rows.map((_, i) => terms[0].rows.map((_, j) => entry(i, j)));
}

/** A term whose columns run from nearly empty to nearly full, and whose first row is all zeros. */
export function randomTerm(random, rowCount, kernel, weight = 1, columnCount = 6) {
  const rows = Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: columnCount }, (_, column) =>
      row > 0 && random.uniform() < (column + 0.5) / columnCount ? Math.fround(random.normal()) : 0,
    ),
  );
  return {
    rows,
    points: sparseRows(
      rows.map((row) => row.entries()),
      columnCount,
    ),
    kernel,
    weight,
  };
}
