import { RowsByKey, type SparseMatrix } from "../learn/regression/matrix.ts";
import { toSparse, type SparseVector } from "../learn/regression/sparse.ts";
import type { Region } from "../model/causes.ts";
import type { Path } from "../model/design.ts";
import type { Box } from "../model/layout.ts";

/** A spot is taken to end this many radii from its centre, where 0.03% of it is left. */
const REACH = 4;

/** How much of a region's full size acts at a place, from 0 to 1. */
export function weightAt(region: Region, xUm: number, yUm: number, reach = REACH): number {
  const dx = (xUm - region.xUm) / region.radiusUm;
  const dy = (yUm - region.yUm) / region.radiusUm;
  if (region.shape === "spot")
    return dx * dx + dy * dy < reach * reach ? Math.exp(-(dx * dx + dy * dy) / 2) : 0;
  const angle = ((region.directionDeg ?? 0) * Math.PI) / 180;
  return 1 + dx * Math.cos(angle) + dy * Math.sin(angle);
}

/** The gradient that runs from one side of a box to the other. */
export function gradientAcross({ x0Um, y0Um, x1Um, y1Um }: Box, directionDeg: number): Region {
  const angle = (directionDeg * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const lengthUm = Math.abs(cos) * (x1Um - x0Um) + Math.abs(sin) * (y1Um - y0Um) || 1;
  return {
    shape: "gradient",
    xUm: (x0Um + x1Um + lengthUm * cos) / 2,
    yUm: (y0Um + y1Um + lengthUm * sin) / 2,
    radiusUm: lengthUm,
    directionDeg,
  };
}

/** Where on the die some paths spend their delay: at their stages, or at the path's own place without any. */
export class DelayMap {
  /** Absent where nothing has a place. */
  readonly bounds?: Box;
  private readonly xUm: number[] = [];
  private readonly yUm: number[] = [];
  private readonly delaysPs: SparseMatrix;

  constructor(paths: Path[], predictedPs: Float64Array) {
    const sites = new RowsByKey<string | Path>();
    const add = (site: string | Path, xUm: number, yUm: number, i: number, delayPs: number): void => {
      if (!sites.add(site, i, delayPs)) return;
      this.xUm.push(xUm);
      this.yUm.push(yUm);
    };
    paths.forEach((path, i) => {
      let placed = false;
      for (const { instance, xUm, yUm, cellPs } of path.stages) {
        if (xUm === undefined || yUm === undefined) continue;
        add(instance, xUm, yUm, i, cellPs);
        placed = true;
      }

      if (!placed && path.xUm !== undefined && path.yUm !== undefined) {
        add(path, path.xUm, path.yUm, i, predictedPs[i]);
      }
    });
    this.delaysPs = sites.matrix(paths.length);
    if (this.xUm.length === 0) return;
    const [[x0Um, x1Um], [y0Um, y1Um]] = [this.xUm, this.yUm].map((values) => [
      values.reduce((a, b) => Math.min(a, b)),
      values.reduce((a, b) => Math.max(a, b)),
    ]);
    this.bounds = { x0Um, y0Um, x1Um, y1Um };
  }

  /** The delay that each path spends in a region. */
  exposurePs(region: Region, reach?: number): SparseVector {
    const weights = new Float64Array(this.xUm.length);
    for (let s = 0; s < weights.length; s++) weights[s] = weightAt(region, this.xUm[s], this.yUm[s], reach);
    return toSparse(this.delaysPs.combine(weights));
  }
}
