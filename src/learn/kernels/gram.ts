import { KernelRow, selfSimilarity, type KernelTerm } from "./kernel.ts";
import { RowCache } from "./row-cache.ts";
import { squaredNorm } from "./sparse-rows.ts";
import type { Address, Workspace } from "./workspace.ts";

/** Holds every row of 8,192 points. */
const CACHE_BYTES = 256 * 2 ** 20;

/** The matrix Kᵢⱼ = Σ weight · k(xᵢ, xⱼ) over the terms, in single precision. Rows are made on demand. */
export class Gram {
  readonly workspace: Workspace;
  readonly size: number;
  readonly diagonal: Float64Array;
  /** Bounds the cache of this matrix, and that of a solver which works on it. */
  readonly cacheBytes: number;
  private readonly cache: RowCache;

  constructor(workspace: Workspace, terms: KernelTerm[], cacheBytes = CACHE_BYTES) {
    this.workspace = workspace;
    this.size = terms[0].points.rowCount;
    this.cacheBytes = cacheBytes;
    this.diagonal = new Float64Array(this.size).map((_, i) =>
      terms.reduce(
        (sum, { points, kernel, weight }) => sum + weight * selfSimilarity(kernel, squaredNorm(points, i)),
        0,
      ),
    );
    const rows = terms.map(({ kernel, points }) => new KernelRow(workspace, kernel, points));
    this.cache = new RowCache(workspace, this.size, cacheBytes, (i, out) => {
      workspace.simd.clear(out, this.size);
      terms.forEach(({ points, weight }, term) => {
        rows[term].dots.moveTo(points, i);
        rows[term].addTo(out, weight, squaredNorm(points, i));
      });
    });
  }

  /** For the workspace's SIMD loops. Only the last two rows asked for are sure to be valid. */
  rowAddress(i: number): Address {
    return this.cache.address(i);
  }

  /** A view of the cache, valid as long as `rowAddress` is. */
  row(i: number): Float32Array {
    return this.workspace.floatsAt(this.rowAddress(i), this.size);
  }
}
