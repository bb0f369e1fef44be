import { z } from "zod";
import type { Edge } from "../../../model/timing.ts";
import { FF_PER, PS_PER } from "../../../model/units.ts";
import { Point, type PrintedClock, type PrintedPath, setClockPath } from "../printed-path.ts";

/** Seconds, farads or metres. OpenSTA writes 1e30 for infinity. */
const quantity = z.number().transform((value) => (Math.abs(value) < 1 ? value : undefined));
const edge = z.enum(["rise", "fall"]);

const pinSchema = z.object({
  pin: z.string(),
  instance: z.string().optional(),
  cell: z.string().optional(),
  net: z.string().optional(),
  arrival: z.number().gt(-1).lt(1),
  capacitance: quantity.optional(),
  slew: quantity.optional(),
  x: quantity.optional(),
  y: quantity.optional(),
});

export const checkSchema = z.object({
  type: z.string(),
  path_group: z.string().optional(),
  path_type: z.enum(["max", "min"]),
  startpoint: z.string(),
  endpoint: z.string(),
  source_clock: z.string().optional(),
  source_clock_edge: edge.optional(),
  source_clock_path: z.array(pinSchema).default([]),
  source_path: z.array(pinSchema),
  target_clock: z.string().optional(),
  target_clock_edge: edge.optional(),
  target_clock_path: z.array(pinSchema).default([]),
  data_arrival_time: quantity.optional(),
  crpr: quantity.optional(),
  margin: quantity.optional(),
  required_time: quantity.optional(),
  slack: quantity.optional(),
});

export type Check = z.infer<typeof checkSchema>;
type Pin = z.infer<typeof pinSchema>;

const SIGNIFICANT_DIGITS = 4;

/** The value of the last printed digit. */
function resolutionOf(value: number): number {
  return value === 0 ? 0 : 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - SIGNIFICANT_DIGITS);
}

function scaled(value: number | undefined, factor: number): number | undefined {
  return value === undefined ? undefined : Number((value * factor).toPrecision(12));
}

function treeDelay(pins: Pin[]): number {
  return pins.length === 0 ? 0 : pins[pins.length - 1].arrival - pins[0].arrival;
}

/**
 * The JSON has no capture edge, so this works back from the required time, and takes the roundest
 * number that the printed digits allow. `digits` says how round that is.
 */
function captureEdge(check: Check, latency: number): { time: number; digits: number } | undefined {
  const { type, path_type, required_time, crpr = 0 } = check;
  if (required_time === undefined || path_type === "min" || type === "path_delay") return undefined;
  // A latch that does not borrow requires its data at the opening edge, without a setup time.
  const margin = type === "latch_setup" ? 0 : (check.margin ?? 0);
  const time = required_time + margin - crpr - latency;
  const tolerance = [required_time, margin, crpr, latency].reduce(
    (sum, term) => sum + resolutionOf(term) / 2,
    0,
  );
  let digits = 1;
  while (digits < 12 && Math.abs(Number(time.toPrecision(digits)) - time) > tolerance) digits++;
  return { time: Number(time.toPrecision(digits)), digits };
}

/**
 * Clock pins carry the tree's delays even where the clock is ideal and the check ignores them.
 * Clock edges fall on round times, so the reading that makes more of them round is the true one.
 */
export function clocksAreIdeal(checks: Check[]): boolean {
  const digits = (check: Check, latency: number): number => captureEdge(check, latency)?.digits ?? 0;
  const votes = checks.map((check) => digits(check, treeDelay(check.target_clock_path)) - digits(check, 0));
  return votes.reduce((sum, vote) => sum + vote, 0) > 0;
}

function pointOf(pin: Pin, time: number): Point {
  const point = new Point();
  if (pin.instance === "") point.name = pin.pin;
  else point.nameAsPin(pin.pin);
  point.cell = pin.cell;
  point.net = pin.net;
  point.time = time;
  point.slew = pin.slew;
  point.load = scaled(pin.capacitance, FF_PER.f);
  point.drives = pin.capacitance !== undefined;
  if (pin.x !== undefined && pin.y !== undefined)
    [point.xUm, point.yUm] = [scaled(pin.x, 1e6), scaled(pin.y, 1e6)];
  return point;
}

/** A clock whose edge leaves the first pin of `tree` at `time`. An ideal one does not pass through the tree. */
function clockOf(name: string, edge: Edge, time: number, tree: Pin[], ideal: boolean): PrintedClock {
  const clock: PrintedClock = { name, edge, time, latency: ideal ? 0 : treeDelay(tree) };
  if (!ideal)
    setClockPath(
      clock,
      tree.map((pin) => pointOf(pin, time + pin.arrival - tree[0].arrival)),
    );
  return clock;
}

function captureOf(check: Check, ideal: boolean): PrintedClock | undefined {
  const { target_clock: name, target_clock_edge: edge, target_clock_path: tree } = check;
  const time = captureEdge(check, ideal ? 0 : treeDelay(tree))?.time;
  return name === undefined || !edge || time === undefined
    ? undefined
    : clockOf(name, edge, time, tree, ideal);
}

/** The path of one check. Stage delays are differences of arrivals, so they are as coarse as those. */
export function checkPath(check: Check, line: number, ideal: boolean): PrintedPath {
  const { source_clock: clock, source_clock_edge: edge, data_arrival_time: arrival, slack } = check;
  const pins = [...check.source_clock_path, ...check.source_path];
  const start = Math.max(
    pins.findLastIndex(({ pin }) => pin === check.startpoint),
    0,
  );
  const tree = pins.slice(0, start);
  // Pins' arrivals lie in the clock's first cycle, which need not be the one that launches.
  const cycleStart = arrival === undefined ? 0 : arrival - (pins.at(-1)?.arrival ?? arrival);
  const points = pins.slice(start).map((pin) => pointOf(pin, cycleStart + pin.arrival));
  // A path from a port has no clock pins. A rising edge is at 0 by default, a falling one anywhere.
  const edgeTime = tree[0]?.arrival ?? (edge === "rise" ? 0 : undefined);
  const latency = ideal ? 0 : treeDelay(tree);
  const clockPin = tree.at(-1);
  if (clockPin) points.unshift(pointOf(clockPin, cycleStart + tree[0].arrival + latency));
  const isLatch = check.type === "latch_setup";
  return {
    dialect: "opensta-json",
    line,
    startpoint: check.startpoint,
    endpoint: check.endpoint,
    type: check.path_type,
    group: check.path_group,
    launch:
      clock !== undefined && edge && edgeTime !== undefined
        ? clockOf(clock, edge, cycleStart + edgeTime, tree, ideal)
        : undefined,
    capture: captureOf(check, ideal),
    points,
    arrival,
    slack,
    violated: slack === undefined ? undefined : slack < 0,
    setup: check.path_type === "max" && !isLatch ? check.margin : undefined,
    borrows: isLatch && slack !== undefined && slack <= 0,
    resolution: resolutionOf(arrival ?? 0),
    psPerUnit: PS_PER.s,
    ffPerLoadUnit: FF_PER.ff,
  };
}
