import { DelayMap, gradientAcross, weightAt } from "../../features/regions.ts";
import { fitShape, tangents, type Shape } from "../../learn/regression/shape.ts";
import type { Region } from "../../model/causes.ts";
import type { Box } from "../../model/layout.ts";
import type { PathSet } from "./study.ts";
import type { Exposer, Suspect } from "./suspect.ts";

// Radii are shares of the die's longer side.
const GRID_RADII = [0.2, 0.1, 0.05];
const [LEAST_RADIUS, MOST_RADIUS] = [0.02, 0.4];
/** A spot of the grid only has to start the tuning, so it can be cut short. */
const GRID_REACH = 2.5;
const DIRECTIONS = 8;

/** A kind of region, by parameters in which a change of 1 is a large one. */
interface RegionKind {
  regionAt(parameters: number[]): Region;
  confine: Shape["confine"];
  starts: number[][];
}

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** The parameters are x and y in grid radii, and the logarithm of the radius. */
function spots({ x0Um, y0Um, x1Um, y1Um }: Box, share: number): RegionKind {
  const unitUm = share * Math.max(x1Um - x0Um, y1Um - y0Um);
  const [width, height] = [(x1Um - x0Um) / unitUm, (y1Um - y0Um) / unitUm];
  const centres = (length: number): number[] => {
    const count = Math.max(Math.round(length / 2), 1);
    return Array.from({ length: count }, (_, k) => ((k + 0.5) * length) / count);
  };
  return {
    regionAt: ([x, y, logRadius]) => ({
      shape: "spot",
      xUm: x0Um + x * unitUm,
      yUm: y0Um + y * unitUm,
      radiusUm: unitUm * Math.exp(logRadius),
    }),
    confine: ([x, y, logRadius]) => [
      clamp(x, 0, width),
      clamp(y, 0, height),
      clamp(logRadius, Math.log(LEAST_RADIUS / share), Math.log(MOST_RADIUS / share)),
    ],
    starts: centres(width).flatMap((x) => centres(height).map((y) => [x, y, 0])),
  };
}

/** The parameter is the direction, in radians. */
function gradients(bounds: Box): RegionKind {
  return {
    regionAt: ([angle]) => gradientAcross(bounds, ((angle * 180) / Math.PI + 720) % 360),
    confine: (parameters) => parameters,
    starts: Array.from({ length: DIRECTIONS }, (_, k) => [(2 * Math.PI * k) / DIRECTIONS]),
  };
}

const exposer: Exposer = (suspects, { paths, predictedPs }) => {
  const map = new DelayMap(paths, predictedPs);
  return suspects.map(({ region }) => map.exposurePs(region!));
};

/**
 * A coarse grid of spots, and gradients. One that is chosen is moved and resized to fit, because the
 * misfit of a fixed grid would be taken for further causes.
 */
export function regionSuspects({ paths, predictedPs }: PathSet): Suspect[] {
  const map = new DelayMap(paths, predictedPs);
  const { bounds } = map;
  if (!bounds || (bounds.x0Um === bounds.x1Um && bounds.y0Um === bounds.y1Um)) return [];

  const inUserUnits = paths.every(({ stages }) => stages.every(({ xUm }) => xUm === undefined)) || undefined;
  const suspectAt = (kind: RegionKind, parameters: number[], reach?: number): Suspect => {
    const region = { ...kind.regionAt(parameters), inUserUnits };
    const shape: Shape = { columnAt: (at) => map.exposurePs(kind.regionAt(at)), confine: kind.confine };
    return {
      id: "location",
      family: "location",
      key: region.shape === "gradient" ? "gradient" : undefined,
      column: map.exposurePs(region, reach),
      threshold: 0,
      exposer,
      region,
      stagePs: ({ xUm, yUm, cellPs }) =>
        xUm === undefined || yUm === undefined ? 0 : cellPs * weightAt(region, xUm, yUm, 1),
      tangents: () => tangents(shape, parameters, paths.length),
      tuned(others) {
        return { ...suspectAt(kind, fitShape(others, shape, parameters)), threshold: this.threshold };
      },
    };
  };
  const kinds = [gradients(bounds), ...GRID_RADII.map((share) => spots(bounds, share))];
  return kinds.flatMap((kind) => kind.starts.map((start) => suspectAt(kind, start, GRID_REACH)));
}
