import type { Gram } from "../kernels/gram.ts";
import { Random } from "../random.ts";
import { mean } from "../statistics.ts";

const PASSES = 3;
/** A component this much smaller than the matrix's trace is rounding. */
const NEGLIGIBLE = 1e-6;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Centres each vector and makes it orthonormal to those before it. Gives the lengths that were left. */
function orthonormalise(vectors: Float64Array[], least: number): number[] {
  return vectors.map((vector, k) => {
    const centre = mean(vector);
    for (let i = 0; i < vector.length; i++) vector[i] -= centre;
    for (const earlier of vectors.slice(0, k)) {
      const overlap = dot(vector, earlier);
      for (let i = 0; i < vector.length; i++) vector[i] -= overlap * earlier[i];
    }
    const length = Math.sqrt(dot(vector, vector));
    for (let i = 0; i < vector.length; i++) vector[i] = length > least ? vector[i] / length : 0;
    return length;
  });
}

function multiply(gram: Gram, vectors: Float64Array[]): Float64Array[] {
  const { workspace, size } = gram;
  return workspace.scoped(() => {
    const products = vectors.map(() => workspace.floats(size));
    for (let i = 0; i < size; i++) {
      const row = gram.rowAddress(i);
      products.forEach((product, k) =>
        workspace.simd.addScaled(product.byteOffset, row, vectors[k][i], size),
      );
    }
    return products.map((product) => Float64Array.from(product));
  });
}

/**
 * Each point's coordinates on the leading kernel principal components. A few passes of subspace iteration give
 * enough accuracy to seed a clustering or to draw a map.
 *
 * See Schölkopf, Smola and Müller, "Nonlinear Component Analysis as a Kernel Eigenvalue Problem", 1998.
 */
export function embed(gram: Gram, dimensions: number, seed: number): number[][] {
  const random = new Random(seed);
  const least = NEGLIGIBLE * mean(gram.diagonal) * gram.size;
  let vectors: Float64Array[] = Array.from({ length: dimensions }, () =>
    gram.diagonal.map(() => random.normal()),
  );
  let eigenvalues = orthonormalise(vectors, 1e-9);
  for (let pass = 0; pass < PASSES; pass++) {
    vectors = multiply(gram, vectors);
    eigenvalues = orthonormalise(vectors, pass === 0 ? least / gram.size : least);
  }
  return Array.from(gram.diagonal, (_, i) =>
    vectors.map((vector, k) => vector[i] * Math.sqrt(eigenvalues[k])),
  );
}
