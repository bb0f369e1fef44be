import type { Gram } from "../kernels/gram.ts";

/** A centre in the kernel's feature space: a weighted mean of some of the points. */
export interface Centre {
  points: number[];
  /** They sum to 1. */
  shares: number[];
  squaredNorm: number;
}

export interface FuzzyFit {
  centres: Centre[];
  /** The objective, for each point. */
  objective: number;
  converged: boolean;
  /** How many of the centres differ from one another. */
  distinct: number;
}

const MOST_ITERATIONS = 60;
const TOLERANCE = 1e-3;
/** A point's weight in a centre is dropped if it is below this share of its weight in the nearest centre. */
const LEAST_PULL = 0.01;
/** With at most this many memberships, it costs little to keep much smaller weights as well. */
const FEW_MEMBERSHIPS = 10_000;
/** Two centres count as one if their squared distance is below this share of that from a point to its centre. */
const SAME_CENTRE = 0.01;

/** Turns one point's squared distances into uᵢ = 1 / Σⱼ (dᵢ / dⱼ)^(1/(m-1)), in place. m = 1 is k-means. */
export function toMemberships<Row extends number[] | Float64Array>(distances: Row, fuzziness: number): Row {
  let nearest = Infinity;
  for (let i = 0; i < distances.length; i++) nearest = Math.min(nearest, distances[i]);
  const farthest = nearest * 1e6 ** (fuzziness - 1);
  let sum = 0;
  for (let i = 0; i < distances.length; i++) {
    const distance = distances[i];
    sum += distances[i] =
      distance === nearest ? 1 : distance >= farthest ? 0 : (nearest / distance) ** (1 / (fuzziness - 1));
  }
  for (let i = 0; i < distances.length; i++) distances[i] /= sum;
  return distances;
}

/** Computes ‖a - b‖² from dot products. A result within single-precision rounding of zero is returned as zero. */
export function squaredDistance(aa: number, ab: number, bb: number): number {
  const distance = aa - 2 * ab + bb;
  return distance > 1e-5 * (aa + bb) ? distance : 0;
}

type Pulls = { points: number[]; weights: number[] }[];

/** Moves each centre to the weighted mean of its points, and leaves its dot product with every point in `dots`. */
function moveCentres(gram: Gram, pulls: Pulls, centres: Centre[], dots: Float32Array[]): void {
  const { simd } = gram.workspace;
  pulls.forEach(({ points, weights }, c) => {
    if (points.length === 0) return;
    const total = weights.reduce((sum, weight) => sum + weight);
    const shares = weights.map((weight) => weight / total);
    simd.clear(dots[c].byteOffset, gram.size);
    points.forEach((point, k) =>
      simd.addScaled(dots[c].byteOffset, gram.rowAddress(point), shares[k], gram.size),
    );
    centres[c] = { points, shares, squaredNorm: dotWith({ points, shares }, dots[c]) };
  });
}

/** A centre's dot product with a vector, given that vector's dot product with every point. */
export function dotWith({ points, shares }: Omit<Centre, "squaredNorm">, dots: Float32Array): number {
  let sum = 0;
  for (let k = 0; k < points.length; k++) sum += shares[k] * dots[points[k]];
  return sum;
}

/** Each centre's points with their weights uᵐ, and the objective. */
function pullsOn(
  { size, diagonal }: Gram,
  centres: Centre[],
  dots: Float32Array[],
  m: number,
): [Pulls, number] {
  const pulls: Pulls = centres.map(() => ({ points: [], weights: [] }));
  const norms = Float64Array.from(centres, ({ squaredNorm }) => squaredNorm);
  const distances = new Float64Array(centres.length);
  const leastPull = size * centres.length > FEW_MEMBERSHIPS ? LEAST_PULL : LEAST_PULL ** 3;
  // Beyond this multiple of the least distance, a point's weight in a centre is small enough to drop.
  const reach = leastPull ** (1 / m - 1);
  let objective = 0;
  for (let point = 0; point < size; point++) {
    let nearest = Infinity;
    for (let c = 0; c < norms.length; c++) {
      distances[c] = squaredDistance(diagonal[point], dots[c][point], norms[c]);
      if (distances[c] < nearest) nearest = distances[c];
    }
    const near: number[] = [];
    for (let c = 0; c < norms.length; c++) if (distances[c] <= reach * nearest) near.push(c);
    const memberships = toMemberships(
      near.map((c) => distances[c]),
      m,
    );
    near.forEach((c, k) => {
      const weight = memberships[k] ** m;
      pulls[c].points.push(point);
      pulls[c].weights.push(weight);
      objective += weight * distances[c];
    });
  }
  return [pulls, objective / size];
}

function countDistinct(gram: Gram, centres: Centre[], dots: Float32Array[]): number {
  const toNearest = gram.diagonal.map((own, point) =>
    centres.reduce(
      (least, centre, c) => Math.min(least, squaredDistance(own, dots[c][point], centre.squaredNorm)),
      Infinity,
    ),
  );
  const same = (SAME_CENTRE * toNearest.reduce((sum, distance) => sum + distance)) / gram.size;
  const distinct: number[] = [];
  centres.forEach((centre, c) => {
    const isApart = (other: number): boolean =>
      squaredDistance(centre.squaredNorm, dotWith(centre, dots[other]), centres[other].squaredNorm) > same;
    if (distinct.every(isApart)) distinct.push(c);
  });
  return distinct.length;
}

/**
 * Kernel fuzzy c-means: minimise Σᵢ Σₖ uᵢₖᵐ ‖φ(xₖ) - vᵢ‖² subject to Σᵢ uᵢₖ = 1, by alternating the memberships and
 * the centres vᵢ = Σₖ uᵢₖᵐ φ(xₖ) / Σₖ uᵢₖᵐ. `groups` are the first clusters, and none may be empty. In many
 * dimensions a large m makes the centres coincide, which `distinct` shows.
 *
 * See Bezdek, "Pattern Recognition with Fuzzy Objective Function Algorithms", 1981.
 */
export function fuzzyCMeans(
  gram: Gram,
  groups: number[][],
  m: number,
  iterations = MOST_ITERATIONS,
): FuzzyFit {
  return gram.workspace.scoped(() => {
    const dots = groups.map(() => gram.workspace.floats(gram.size));
    const centres: Centre[] = [];
    let pulls = groups.map((points) => ({ points, weights: points.map(() => 1) }));
    let [objective, converged] = [Infinity, false];
    for (let iteration = 0; iteration <= iterations && !converged; iteration++) {
      moveCentres(gram, pulls, centres, dots);
      const before = objective;
      [pulls, objective] = pullsOn(gram, centres, dots, m);
      converged = before - objective <= TOLERANCE * objective;
    }
    return { centres, objective, converged, distinct: countDistinct(gram, centres, dots) };
  });
}
