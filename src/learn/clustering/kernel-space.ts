import { Gram } from "../kernels/gram.ts";
import { KernelRow, selfSimilarity, type KernelTerm } from "../kernels/kernel.ts";
import { selectRows, squaredNorm } from "../kernels/sparse-rows.ts";
import { Workspace } from "../kernels/workspace.ts";
import { Random } from "../random.ts";
import { embed } from "./embedding.ts";
import {
  dotWith,
  fuzzyCMeans,
  squaredDistance,
  toMemberships,
  type Centre,
  type FuzzyFit,
} from "./fuzzy-c-means.ts";

/** Where every point belongs. */
export interface Assignment {
  /** Each point's nearest centre. */
  cluster: Int32Array;
  /** Its membership there, from 0 to 1. */
  membership: Float64Array;
  /** Its squared distance from there. */
  distance: Float64Array;
}

/** Centres are fitted to this many points at most, whose kernel matrix takes 80 MB. */
const SAMPLE_SIZE = 4500;
const SEEDING_DIMENSIONS = 24;
const SEEDING_ITERATIONS = 10;
/** k-means++ is slow, so it draws on about this many points. */
const FIRST_CENTRES_FROM = 600;

function rowsOf(terms: KernelTerm[], rows: Int32Array): KernelTerm[] {
  return terms.map((term) => ({ ...term, points: selectRows(term.points, rows) }));
}

/** Assigns all points to centres that are means of the `basis` points. */
function assign(terms: KernelTerm[], basis: Int32Array, centres: Centre[], m: number): Assignment {
  const workspace = new Workspace();
  const kernelRows = rowsOf(terms, basis).map(
    ({ kernel, points }) => new KernelRow(workspace, kernel, points),
  );
  const dots = workspace.floats(basis.length);
  const distances = new Float64Array(centres.length);
  const count = terms[0].points.rowCount;
  const [cluster, membership, distance] = [
    new Int32Array(count),
    new Float64Array(count),
    new Float64Array(count),
  ];
  for (let point = 0; point < count; point++) {
    dots.fill(0);
    let own = 0;
    terms.forEach(({ points, kernel, weight }, term) => {
      const norm2 = squaredNorm(points, point);
      kernelRows[term].dots.moveTo(points, point);
      kernelRows[term].addTo(dots.byteOffset, weight, norm2);
      own += weight * selfSimilarity(kernel, norm2);
    });
    let nearest = 0;
    for (let c = 0; c < centres.length; c++) {
      distances[c] = squaredDistance(own, dotWith(centres[c], dots), centres[c].squaredNorm);
      if (distances[c] < distances[nearest]) nearest = c;
    }
    [cluster[point], distance[point]] = [nearest, distances[nearest]];
    membership[point] = toMemberships(distances, m)[nearest];
  }
  return { cluster, membership, distance };
}

/** Assigns every point to the most similar of some chosen ones. */
export function assignToPoints(terms: KernelTerm[], chosen: number[], m: number): Assignment {
  const centres = chosen.map((point, k) => ({
    points: [k],
    shares: [1],
    squaredNorm: terms.reduce(
      (sum, term) => sum + term.weight * selfSimilarity(term.kernel, squaredNorm(term.points, point)),
      0,
    ),
  }));
  return assign(terms, Int32Array.from(chosen), centres, m);
}

/** The points of each k-means cluster that has any. */
async function kMeansGroups(coordinates: number[][], count: number, seed: number): Promise<number[][]> {
  // k-means++ cannot choose more centres than there are distinct points, so duplicates are passed only once.
  const places = [...Map.groupBy(coordinates.keys(), (i) => coordinates[i].join()).values()];
  if (places.length <= count) return places;
  const { kmeans } = await import("ml-kmeans");
  const random = new Random(seed);
  const data = places.map(([first]) => coordinates[first]);
  const few = Array.from(
    random.permutation(data.length).slice(0, FIRST_CENTRES_FROM + count),
    (i) => data[i],
  );
  const { centroids } = kmeans(few, count, { seed: random.below(2 ** 31), maxIterations: 1 });
  const { clusters } = kmeans(data, count, { initialization: centroids, maxIterations: SEEDING_ITERATIONS });
  return Array.from(Map.groupBy(places, (_, place) => clusters[place]).values(), (group) => group.flat());
}

/** Points under a sum of kernels. Clusters are fitted to a sample of them, so that memory stays bounded. */
export class KernelSpace {
  /** The points that centres are means of, and that have coordinates. */
  readonly sample: Int32Array;
  /** The coordinates of `sample` on the leading principal components. */
  readonly coordinates: number[][];
  private readonly terms: KernelTerm[];
  private readonly gram: Gram;
  private readonly seed: number;
  private readonly seedings = new Map<number, number[][]>();

  /** The sample holds all the `wanted` points. */
  constructor(terms: KernelTerm[], seed: number, wanted: number[] = []) {
    const order = new Set([...wanted, ...new Random(seed).permutation(terms[0].points.rowCount)]);
    this.sample = Int32Array.from(order).slice(0, Math.max(SAMPLE_SIZE, wanted.length)).sort();
    this.terms = terms;
    this.seed = seed;
    this.gram = new Gram(new Workspace(), rowsOf(terms, this.sample));
    this.coordinates = embed(this.gram, SEEDING_DIMENSIONS, seed);
  }

  /** The k-means clusters of the coordinates. There are fewer than `count` where few points differ. */
  async kMeans(count: number): Promise<FuzzyFit> {
    return fuzzyCMeans(this.gram, await this.seeding(count), 1, 0);
  }

  async fuzzy(count: number, m: number): Promise<FuzzyFit> {
    return fuzzyCMeans(this.gram, await this.seeding(count), m);
  }

  assign({ centres }: FuzzyFit, m: number): Assignment {
    return assign(this.terms, this.sample, centres, m);
  }

  private async seeding(count: number): Promise<number[][]> {
    if (!this.seedings.has(count))
      this.seedings.set(count, await kMeansGroups(this.coordinates, count, this.seed));
    return this.seedings.get(count)!;
  }
}
