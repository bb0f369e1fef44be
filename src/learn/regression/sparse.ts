/** The non-zero entries of a vector. They are in ascending order of index, except in the points of a kernel. */
export interface SparseVector {
  index: Int32Array;
  value: Float64Array;
}

export const EMPTY: SparseVector = { index: new Int32Array(0), value: new Float64Array(0) };

export function sparseDot({ index, value }: SparseVector, dense: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * dense[index[k]];
  return sum;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addSparse(target: Float64Array, { index, value }: SparseVector, factor: number): void {
  for (let k = 0; k < index.length; k++) target[index[k]] += factor * value[k];
}

export function addDense(target: Float64Array, source: Float64Array, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Each vector's dot product with `dense`. */
export function dots(vectors: SparseVector[], dense: Float64Array): Float64Array {
  const result = new Float64Array(vectors.length);
  for (let j = 0; j < vectors.length; j++) result[j] = sparseDot(vectors[j], dense);
  return result;
}

/** The sum of the vectors, each times its factor. */
export function combine(vectors: SparseVector[], factors: ArrayLike<number>, length: number): Float64Array {
  const result = new Float64Array(length);
  for (let j = 0; j < vectors.length; j++) if (factors[j] !== 0) addSparse(result, vectors[j], factors[j]);
  return result;
}

export function toDense(vector: SparseVector, length: number): Float64Array {
  return combine([vector], [1], length);
}

export function toSparse(dense: ArrayLike<number>): SparseVector {
  let count = 0;
  for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) count++;
  const vector = { index: new Int32Array(count), value: new Float64Array(count) };
  for (let i = 0, k = 0; k < count; i++) {
    if (dense[i] === 0) continue;
    vector.index[k] = i;
    vector.value[k++] = dense[i];
  }
  return vector;
}

/** The mean square of each entry, over one or more vectors of the same length. */
export function meanSquares(vectors: Float64Array[]): Float64Array {
  const result = new Float64Array(vectors[0].length);
  const share = 1 / vectors.length;
  for (const vector of vectors)
    for (let j = 0; j < result.length; j++) result[j] += share * vector[j] * vector[j];
  return result;
}

export function weightedSquares(weights: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * values[i] * values[i];
  return sum;
}
