import type { Process } from "../../model/library.ts";
import type { Condition } from "../../model/silicon.ts";
import type { Corner } from "./libraries.ts";

/** A delay at some condition is the product of the delays at these corners, each to the power of its weight. */
export type Weights = Map<Corner, number>;

/** The mean over paths of the absolute difference between the logarithms of two predictions. */
export type Distance = (a: Weights, b: Weights) => number;

/** A way to get the delays at one condition from the libraries. */
export interface Estimate {
  weights: Weights;
  /** Whether it reaches beyond the libraries, or takes a trend from another process or temperature. */
  extrapolates: boolean;
  /** The mean relative error to expect of a path, against a library for that very condition. */
  error(distance: Distance): number;
}

type Stated = Required<Condition>;
type StatedCorner = Corner & Stated;

interface Point {
  at: number;
  estimate: Estimate;
}

interface Axis {
  /** The scale on which the logarithm of a delay is nearly straight. */
  scale(at: number): number;
  /** How far one value is from another, in the unit of the three limits. */
  apart(at: number, from: number): number;
  /** Closer than this is the same. */
  same: number;
  /** A lone library serves this far, with `errorPerUnit` for each unit. */
  near: number;
  errorPerUnit: number;
  /** A trend is followed this far beyond the last library. */
  reach: number;
  /** With two libraries none can be left out. This is the error over t(1 - t), given the distance between them. */
  bend(distance: number): number;
}

/**
 * A gate's delay goes about as 1 / (V - Vt)^a, whose logarithm bends by the square of its slope over a. A line
 * in V would miss by t(1 - t) distance^2 / 2a, with a at least 1; one in 1 / V misses by about half of that.
 */
const VOLTAGE: Axis = {
  scale: (voltageV) => 1 / voltageV,
  apart: (voltageV, fromV) => Math.abs(voltageV / fromV - 1),
  same: 5e-4,
  near: 0.01,
  errorPerUnit: 3,
  reach: 0.1,
  bend: (distance) => distance ** 2 / 4,
};

/** Mobility and threshold pull against each other, so delay can bend between temperatures at which it is equal. */
const TEMPERATURE: Axis = {
  scale: (temperatureC) => Math.log(temperatureC + 273.15),
  apart: (temperatureC, fromC) => Math.abs(temperatureC - fromC),
  same: 0.5,
  near: 10,
  errorPerUnit: 0.002,
  reach: 25,
  bend: (distance) => 0.04 + distance / 4,
};

export const REACH = { voltageShare: VOLTAGE.reach, temperatureC: TEMPERATURE.reach };
/** A cubic. */
const MOST_POINTS = 4;
/** Keeps a value that is exactly at a limit within it. */
const ROUNDING = 1e-9;
/** How differently two processes can respond to each degree. */
const PROCESS_ERROR_PER_C = 3e-4;

export const atCorner = (corner: Corner): Estimate => ({
  weights: new Map([[corner, 1]]),
  extrapolates: false,
  error: () => 0,
});

/** The corner that counts for most in an estimate. */
export function heaviest(weights: Weights): Corner {
  return [...weights].reduce((best, one) => (one[1] > best[1] ? one : best))[0];
}

export const isWhole = <Some extends Condition>(condition: Some): condition is Some & Stated =>
  condition.voltageV !== undefined && condition.temperatureC !== undefined;

/** Whether a corner is at a condition, as far as both state it. */
export function isAt(corner: Condition, { voltageV, temperatureC }: Condition): boolean {
  const isSame = (axis: Axis, at?: number, from?: number): boolean =>
    at === undefined || from === undefined || axis.apart(at, from) <= axis.same;
  return isSame(VOLTAGE, voltageV, corner.voltageV) && isSame(TEMPERATURE, temperatureC, corner.temperatureC);
}

function sumOf(terms: [Estimate, number][], ownError: Estimate["error"], extrapolates: boolean): Estimate {
  const weights: Weights = new Map();
  for (const [estimate, factor] of terms)
    for (const [corner, weight] of estimate.weights)
      weights.set(corner, (weights.get(corner) ?? 0) + factor * weight);
  return {
    weights,
    extrapolates: extrapolates || terms.some(([estimate]) => estimate.extrapolates),
    error: (distance) =>
      terms.reduce((sum, [one, factor]) => sum + Math.abs(factor) * one.error(distance), ownError(distance)),
  };
}

/** Lagrange's polynomial through the points. */
function polynomial({ scale }: Axis, points: Point[], at: number): [Estimate, number][] {
  return points.map((point) => [
    point.estimate,
    points
      .filter((other) => other !== point)
      .reduce(
        (product, other) => (product * (scale(at) - scale(other.at))) / (scale(point.at) - scale(other.at)),
        1,
      ),
  ]);
}

const surrounds = (points: Point[], at: number): boolean =>
  points.some((point) => point.at < at) && points.some((point) => point.at > at);

/**
 * Each point is left out in turn, and the largest change is the error. An interpolation must stay one, and an
 * extrapolation keeps the first point, which it starts from.
 */
function errorOf(axis: Axis, points: Point[], at: number): Estimate["error"] {
  const weightsOf = (some: Point[]): Weights => sumOf(polynomial(axis, some, at), () => 0, false).weights;
  if (points.length === 2) {
    const [[a, share], [b]] = polynomial(axis, points, at);
    return (distance) => Math.abs(share * (1 - share)) * axis.bend(distance(a.weights, b.weights));
  }
  const subsets = points
    .map((left) => points.filter((point) => point !== left))
    .filter((rest) => (surrounds(points, at) ? surrounds(rest, at) : rest[0] === points[0]));
  return (distance) => Math.max(...subsets.map((rest) => distance(weightsOf(points), weightsOf(rest))));
}

function along(axis: Axis, points: Point[], at: number): Estimate | undefined {
  const apart = (point: Point): number => axis.apart(at, point.at);
  const [nearest, ...others] = points.toSorted((a, b) => apart(a) - apart(b));
  if (!nearest || apart(nearest) <= axis.same) return nearest?.estimate;
  if (others.length === 0) {
    if (apart(nearest) > axis.near + ROUNDING) return undefined;
    return sumOf([[nearest.estimate, 1]], () => axis.errorPerUnit * apart(nearest), false);
  }
  const across = others.find((point) => surrounds([nearest, point], at));
  if (!across && apart(nearest) > axis.reach + ROUNDING) return undefined;
  const chosen = [...new Set([nearest, across ?? nearest, ...others])].slice(0, MOST_POINTS);
  return sumOf(polynomial(axis, chosen, at), errorOf(axis, chosen, at), !across);
}

/** The corners of one process, by temperature. */
const linesOf = (corners: StatedCorner[]): StatedCorner[][] => [
  ...Map.groupBy(corners, ({ temperatureC }) => temperatureC).values(),
];

function atVoltage(line: StatedCorner[], voltageV: number): Estimate | undefined {
  const points = line.map((corner) => ({ at: corner.voltageV, estimate: atCorner(corner) }));
  return along(VOLTAGE, points, voltageV);
}

/** Along voltage at each temperature, and then along temperature. */
function within(corners: StatedCorner[], { voltageV, temperatureC }: Stated): Estimate | undefined {
  const points = linesOf(corners).flatMap((line) => {
    const estimate = atVoltage(line, voltageV);
    return estimate ? { at: line[0].temperatureC, estimate } : [];
  });
  return along(TEMPERATURE, points, temperatureC);
}

/** `base`, changed as other libraries change between `from` and `to`. Little vouches for the size of that change. */
function borrowing(base?: Estimate, from?: Estimate, to?: Estimate, leastError = 0): Estimate[] {
  if (!base || !from || !to || from.extrapolates || to.extrapolates) return [];
  const terms: [Estimate, number][] = [
    [base, 1],
    [to, 1],
    [from, -1],
  ];
  return [sumOf(terms, (distance) => leastError + distance(from.weights, to.weights), true)];
}

/**
 * Where a process's own libraries do not span the condition: the mean of the estimates from every base that
 * already matches it in voltage or in temperature (Kim et al., 2021), each with a trend that other libraries show.
 */
function fromSeveralBases(own: StatedCorner[], all: StatedCorner[][], target: Stated): Estimate | undefined {
  const { voltageV, temperatureC } = target;
  const matchingTemperature = own.filter((corner) => isAt(corner, { temperatureC }));
  const [base] = matchingTemperature.sort(
    (a, b) => VOLTAGE.apart(voltageV, a.voltageV) - VOLTAGE.apart(voltageV, b.voltageV),
  );
  const byVoltage = (base ? all.flatMap(linesOf) : []).flatMap((line) =>
    line.length < 2
      ? []
      : borrowing(atCorner(base), atVoltage(line, base.voltageV), atVoltage(line, voltageV)),
  );
  const byTemperature = linesOf(own).flatMap((line) => {
    const start = { voltageV, temperatureC: line[0].temperatureC };
    const leastError = PROCESS_ERROR_PER_C * TEMPERATURE.apart(temperatureC, start.temperatureC);
    return all.flatMap((other) =>
      borrowing(atVoltage(line, voltageV), within(other, start), within(other, target), leastError),
    );
  });
  const estimates = [...byVoltage, ...byTemperature];
  if (estimates.length === 0) return undefined;
  return sumOf(
    estimates.map((estimate) => [estimate, 1 / estimates.length]),
    () => 0,
    true,
  );
}

/** One process's delays at a condition. */
export interface Candidate extends Estimate {
  process?: Process;
  /** The library for this very condition, where there is one. */
  exact?: Corner;
}

/**
 * An estimate for each process whose libraries reach the condition. Of two libraries for one corner, the first
 * counts; but two that name no process may be of different ones, so each is a candidate.
 */
export function candidatesAt(corners: Corner[], target: Stated): Candidate[] {
  const stated = corners.filter(isWhole);
  const distinct = stated.filter(
    (corner) => stated.find((other) => other.process === corner.process && isAt(other, corner)) === corner,
  );
  const byProcess = Map.groupBy(distinct, ({ process }) => process);
  return [...byProcess].flatMap(([process, own]): Candidate[] => {
    const exact = (process ? own : stated).filter((one) => one.process === process && isAt(one, target));
    if (exact.length > 0) return exact.map((corner) => ({ ...atCorner(corner), process, exact: corner }));
    const estimate = within(own, target) ?? fromSeveralBases(own, [...byProcess.values()], target);
    return estimate ? [{ ...estimate, process }] : [];
  });
}

/** A setup time, or the delay of a gate with a slow input, can pass through zero and has no useful logarithm. */
const WIDEST_RATIO = 30;

/** The value at an estimate's condition, from the values at its corners. */
export function blend(values: number[], weights: number[]): number {
  if (values.length === 1) return values[0];
  const least = Math.min(...values);
  return least > 0 && Math.max(...values) < WIDEST_RATIO * least
    ? Math.exp(values.reduce((sum, value, i) => sum + weights[i] * Math.log(value), 0))
    : values.reduce((sum, value, i) => sum + weights[i] * value, 0);
}
