import { RowsByKey, type SparseMatrix } from "../learn/regression/matrix.ts";
import { toSparse, type SparseVector } from "../learn/regression/sparse.ts";
import type { Region } from "../model/causes.ts";
import type { Path } from "../model/design.ts";
import type { Box } from "../model/layout.ts";
import { extent } from "../model/points.ts";
import { forEachGate } from "./path-gates.ts";

/** A spot is taken to end this many radii from its centre, where 0.03% of it is left. */
const REACH = 4;

/** A surface is kept as this many points along each side. */
const GRID_POINTS = 33;

/** Bilinear between the grid's points. Beyond its bounds the edge's weight holds. */
function weightOnGrid({ bounds, weights }: NonNullable<Region["grid"]>, xUm: number, yUm: number): number {
  const locate = (at: number, from: number, to: number): [number, number] => {
    const position = Math.min(Math.max((at - from) / (to - from || 1), 0), 1) * (weights.length - 1);
    const before = Math.min(Math.floor(position), weights.length - 2);
    return [before, position - before];
  };
  const [[column, across], [row, up]] = [
    locate(xUm, bounds.x0Um, bounds.x1Um),
    locate(yUm, bounds.y0Um, bounds.y1Um),
  ];
  const along = (line: number[]): number => line[column] + across * (line[column + 1] - line[column]);
  return along(weights[row]) + up * (along(weights[row + 1]) - along(weights[row]));
}

/** How much of a region's full size acts at a place, from 0 to 1. */
export function weightAt(region: Region, xUm: number, yUm: number, reach = REACH): number {
  if (region.grid) return weightOnGrid(region.grid, xUm, yUm);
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
      forEachGate(path, ({ instance, xUm, yUm, cellPs }, _, sign) => {
        if (xUm === undefined || yUm === undefined) return;
        add(instance, xUm, yUm, i, sign * cellPs);
        placed = true;
      });
      if (!placed && path.xUm !== undefined && path.yUm !== undefined) {
        add(path, path.xUm, path.yUm, i, predictedPs[i]);
      }
    });
    this.delaysPs = sites.matrix(paths.length);
    if (this.xUm.length === 0) return;
    const [[x0Um, x1Um], [y0Um, y1Um]] = [extent(this.xUm), extent(this.yUm)];
    this.bounds = { x0Um, y0Um, x1Um, y1Um };
  }

  /** The delay that each path spends in a region. */
  exposurePs(region: Region, reach?: number): SparseVector {
    return this.weighted((xUm, yUm) => weightAt(region, xUm, yUm, reach));
  }

  /** Each path's delay, with every place's part of it weighted. */
  weighted(weightOf: (xUm: number, yUm: number) => number): SparseVector {
    const weights = new Float64Array(this.xUm.length);
    for (let s = 0; s < weights.length; s++) weights[s] = weightOf(this.xUm[s], this.yUm[s]);
    return toSparse(this.delaysPs.combine(weights));
  }

  /** A height as a surface that runs from 0 at the lowest of these places to 1 at the highest. */
  surfaceOf(heightAt: (xUm: number, yUm: number) => number): Region {
    const bounds = this.bounds!;
    const [widthUm, heightUm] = [bounds.x1Um - bounds.x0Um, bounds.y1Um - bounds.y0Um];
    const shares = Array.from({ length: GRID_POINTS }, (_, k) => k / (GRID_POINTS - 1));
    const heights = shares.map((up) =>
      shares.map((across) => heightAt(bounds.x0Um + across * widthUm, bounds.y0Um + up * heightUm)),
    );
    const atSites = this.xUm.map((xUm, s) => weightOnGrid({ bounds, weights: heights }, xUm, this.yUm[s]));
    const [low, high] = extent(atSites);
    const peak = atSites.indexOf(high);
    const weights = heights.map((line) => line.map((height) => (height - low) / (high - low || 1)));
    const place = { xUm: this.xUm[peak], yUm: this.yUm[peak], radiusUm: Math.max(widthUm, heightUm) / 2 };
    return { shape: "surface", ...place, grid: { bounds, weights } };
  }
}
