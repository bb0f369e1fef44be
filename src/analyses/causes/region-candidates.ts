import { Crossings } from "../../features/crossings.ts";
import type { PathFamily } from "../../features/family.ts";
import { DelayMap, gradientAcross, weightAt } from "../../features/regions.ts";
import { fitShape, tangents, type Shape } from "../../learn/regression/shape.ts";
import type { Stepwise } from "../../learn/regression/stepwise.ts";
import type { Region } from "../../model/causes.ts";
import type { Box } from "../../model/layout.ts";
import type { CauseCandidate, ColumnBuilder } from "./candidate.ts";
import type { PathSet } from "./path-means.ts";

// Radii are shares of the die's longer side.
const GRID_RADII = [0.2, 0.1, 0.05];
const [LEAST_RADIUS, MOST_RADIUS] = [0.02, 0.4];
/** A spot of the grid only has to start the tuning, so it can be cut short. */
const GRID_REACH = 2.5;
const DIRECTIONS = 8;
/** More regions than this are no separate faults, but pieces of one uneven surface. */
const MOST_DISTINCT_REGIONS = 3;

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

type Height = (xUm: number, yUm: number) => number;

/** The terms of a quadratic in x and y, each of which runs from -1 to 1 across the box. */
function quadraticTerms({ x0Um, y0Um, x1Um, y1Um }: Box): Height[] {
  const x: Height = (xUm) => (2 * xUm - x0Um - x1Um) / (x1Um - x0Um || 1);
  const y: Height = (_, yUm) => (2 * yUm - y0Um - y1Um) / (y1Um - y0Um || 1);
  const times =
    (a: Height, b: Height): Height =>
    (xUm, yUm) =>
      a(xUm, yUm) * b(xUm, yUm);
  return [times(x, x), times(y, y), times(x, y), x, y];
}

function sumOf(terms: Height[], factors: ArrayLike<number>): Height {
  return (xUm, yUm) => terms.reduce((sum, term, t) => sum + (factors[t] ?? 0) * term(xUm, yUm), 0);
}

/** The quadratics that a search starts from: a bowl, a trough along each axis, and two saddles. */
const SURFACE_STARTS = [[1, 1], [1], [0, 1], [1, -1], [0, 0, 1]];

const columnsOn: ColumnBuilder = (candidates, { paths, predictedPs }) => {
  const map = new DelayMap(paths, predictedPs);
  return candidates.map(({ region }) => map.exposurePs(region!));
};

/** Makes candidates of regions, on one set of paths. */
class Regions {
  readonly map: DelayMap;
  private readonly family: PathFamily;
  private readonly paths: PathSet["paths"];
  private readonly inUserUnits?: true;

  constructor(family: PathFamily, { paths, predictedPs }: PathSet) {
    this.map = new DelayMap(paths, predictedPs);
    this.family = family;
    this.paths = paths;
    this.inUserUnits = paths.every(({ stages }) => stages.every(({ xUm }) => xUm === undefined)) || undefined;
  }

  shapeOf({ regionAt, confine }: RegionKind): Shape {
    return { columnAt: (at) => this.map.exposurePs(regionAt(at)), confine };
  }

  /** A spot or a gradient. */
  shaped(kind: RegionKind, parameters: number[], reach?: number): CauseCandidate {
    return {
      ...this.candidateOf(kind.regionAt(parameters), reach),
      tangents: () => tangents(this.shapeOf(kind), parameters, this.paths.length),
    };
  }

  surface(heightAt: Height): CauseCandidate {
    return this.candidateOf(this.map.surfaceOf(heightAt));
  }

  private candidateOf(region: Region, reach?: number): CauseCandidate {
    return {
      id: this.family.id,
      family: this.family,
      key: region.shape === "spot" ? undefined : region.shape,
      column: this.map.exposurePs(region, reach),
      threshold: 0,
      columnsOn,
      region: { ...region, inUserUnits: this.inUserUnits },
      gates: {
        crossings: Crossings.of(this.paths).all,
        delayPs: ({ stage: { xUm, yUm, cellPs } }) =>
          xUm === undefined || yUm === undefined ? 0 : cellPs * weightAt(region, xUm, yUm, 1),
      },
    };
  }
}

/**
 * A coarse grid of spots, gradients, and quadratic surfaces. One that is chosen is tuned to fit, because the
 * misfit of a fixed shape would be taken for further causes.
 */
export function regionCandidates(family: PathFamily, paths: PathSet): CauseCandidate[] {
  const regions = new Regions(family, paths);
  const { bounds } = regions.map;
  if (!bounds || (bounds.x0Um === bounds.x1Um && bounds.y0Um === bounds.y1Um)) return [];

  const shaped = (kind: RegionKind, parameters: number[], reach?: number): CauseCandidate => ({
    ...regions.shaped(kind, parameters, reach),
    tuned(others) {
      const tuned = fitShape(others, regions.shapeOf(kind), parameters);
      return { ...shaped(kind, tuned), threshold: this.threshold, least: this.least };
    },
  });
  const terms = quadraticTerms(bounds);
  const termColumns = terms.map((term) => regions.map.weighted(term));
  const quadratic = (factors: ArrayLike<number>): CauseCandidate => ({
    ...regions.surface(sumOf(terms, factors)),
    tuned(others) {
      const { coefficients } = others.refit([...others.columns, ...termColumns]);
      return {
        ...quadratic(coefficients.subarray(others.columns.length)),
        threshold: this.threshold,
        least: this.least,
      };
    },
  });
  const kinds = [gradients(bounds), ...GRID_RADII.map((share) => spots(bounds, share))];
  return [
    ...kinds.flatMap((kind) => kind.starts.map((start) => shaped(kind, start, GRID_REACH))),
    ...SURFACE_STARTS.map(quadratic),
  ];
}

/**
 * Joins the regions that describe one uneven surface into one cause: a surface with the regions that are smaller
 * than it, or else all regions where there are many. Nothing is lost, since the surface keeps their shape.
 */
export function withSurfaceJoined(
  selection: Stepwise<CauseCandidate>,
  paths: PathSet,
): Stepwise<CauseCandidate> {
  const found = selection.chosen
    .map((_, k) => selection.trialOf(k))
    .filter(({ candidate }) => candidate.region);
  const surface = found.find(({ candidate }) => candidate.region!.shape === "surface");
  const smaller = found.filter(
    ({ coefficient }) => surface && Math.abs(coefficient) <= Math.abs(surface.coefficient),
  );
  const pieces = found.length - Math.max(smaller.length - 1, 0) > MOST_DISTINCT_REGIONS ? found : smaller;
  if (pieces.length < 2) return selection;

  const { family, threshold } = pieces[0].candidate;
  const heightAt = sumOf(
    pieces.map(
      ({ candidate }): Height =>
        (xUm, yUm) =>
          weightAt(candidate.region!, xUm, yUm),
    ),
    pieces.map(({ coefficient }) => coefficient),
  );
  const joined = { ...new Regions(family as PathFamily, paths).surface(heightAt), threshold };
  const others = selection.chosen.filter((one) => !pieces.some(({ candidate }) => candidate === one));
  return selection.at([...others, joined]);
}
