import type { DelayTable, LibraryCell, LibraryPin, TimingArc } from "../../model/library.ts";
import type { Edge } from "../../model/timing.ts";
import { parseExpression } from "../logic/expression.ts";
import { logicFunction, type LogicFunction } from "../logic/logic-function.ts";
import { constraintPs } from "./tables.ts";

export const EDGES = ["fall", "rise"] as const;
export const opposite = (edge: Edge): Edge => (edge === "rise" ? "fall" : "rise");

/** Setup paths take the slowest of everything, and hold paths the fastest. */
export type Extreme = "max" | "min";

/** The shape of a transition, from the library's thresholds. */
export interface Ramp {
  /** The slew thresholds, as shares of the supply. */
  low: number;
  high: number;
  /** The time from rail to rail, for a slew of 1. */
  swingPerSlew: number;
  /** The slew of a step after a single pole with a time constant of 1. */
  slewPerPole: number;
}

/** One edge at an input pin that causes one edge at an output pin. */
export interface Arc {
  from: string;
  inputEdge: Edge;
  kind: "logic" | "clock" | "reset";
  /** The state of the other pins in which the tables hold. */
  when?: LogicFunction;
  delay: DelayTable;
  transition: DelayTable;
  ramp: Ramp;
}

const KINDS = new Map<string, Arc["kind"]>([
  ["rising_edge", "clock"],
  ["falling_edge", "clock"],
  ["clear", "reset"],
  ["preset", "reset"],
]);

export function pinOf(cell: LibraryCell | undefined, name: string | undefined): LibraryPin | undefined {
  return cell?.pins.find((pin) => pin.name === name);
}

const clocks = new WeakMap<LibraryCell, { pin: string; edge: Edge } | undefined>();

/** The pin and edge that clock a register. Libraries need not mark the pin, but its setup checks refer to it. */
export function clockOf(cell: LibraryCell | undefined): { pin: string; edge: Edge } | undefined {
  if (!cell) return undefined;
  if (!clocks.has(cell)) {
    const check = cell.pins.flatMap(({ arcs }) => arcs ?? []).find(({ type }) => type.startsWith("setup"));
    const pin = check?.relatedPins[0] ?? cell.pins.find(({ isClock }) => isClock)?.name;
    clocks.set(
      cell,
      pin === undefined ? undefined : { pin, edge: check?.type === "setup_falling" ? "fall" : "rise" },
    );
  }
  return clocks.get(cell);
}

/** Liberty's default thresholds are 20% and 80%. */
export function rampOf(cell: LibraryCell | undefined, edge: Edge): Ramp {
  const { slewLower, slewUpper, slewDerate = 1 } = cell?.thresholds ?? {};
  const [low, high] = [slewLower?.[edge] ?? 0.2, slewUpper?.[edge] ?? 0.8];
  const poles = Math.log(edge === "rise" ? (1 - low) / (1 - high) : high / low);
  return { low, high, swingPerSlew: slewDerate / (high - low), slewPerPole: poles / slewDerate };
}

function inputEdgesOf({ type, sense }: TimingArc, edge: Edge): readonly Edge[] {
  if (type === "rising_edge") return ["rise"];
  if (type === "falling_edge") return ["fall"];
  // The sense of a three-state arc tells which edge of the enable acts, whichever way the output then goes.
  const following = type.startsWith("three_state") ? "rise" : edge;
  if (sense === "positive_unate") return [following];
  return sense === "negative_unate" ? [opposite(following)] : EDGES;
}

function expand(cell: LibraryCell, group: TimingArc, edge: Edge): Arc[] {
  const [delay, transition] = [group.delay?.[edge], group.transition?.[edge]];
  if (!delay || !transition) return [];
  const condition = group.when === undefined ? undefined : parseExpression(group.when);
  const when = condition === undefined ? undefined : logicFunction(condition);
  const shared = {
    kind: KINDS.get(group.type) ?? "logic",
    when,
    delay,
    transition,
    ramp: rampOf(cell, edge),
  };
  return group.relatedPins.flatMap((from) =>
    inputEdgesOf(group, edge).map((inputEdge) => ({ from, inputEdge, ...shared })),
  );
}

const expanded = new WeakMap<LibraryPin, Record<Edge, Arc[]>>();

/** Every arc that ends in this edge of an output pin. */
export function arcsInto(cell: LibraryCell, output: string, edge: Edge): Arc[] {
  const pin = pinOf(cell, output);
  if (!pin) return [];
  if (!expanded.has(pin)) {
    const [fall, rise] = EDGES.map((one) => pin.arcs?.flatMap((group) => expand(cell, group, one)) ?? []);
    expanded.set(pin, { fall, rise });
  }
  return expanded.get(pin)![edge];
}

export function capacitanceFf(pin: LibraryPin, edge: Edge, extreme: Extreme): number {
  const ranged = pin.edgeCapacitanceRangeFf?.[edge]?.[extreme === "max" ? 1 : 0];
  return ranged ?? pin.edgeCapacitanceFf?.[edge] ?? pin.capacitanceFf ?? 0;
}

/** The worst setup or recovery time of a pin, where the library gives one. */
export function setupPs(
  pin: LibraryPin | undefined,
  edge: Edge,
  clockSlewPs: number,
  dataSlewPs: number,
): number | undefined {
  const checks = pin?.arcs?.filter(({ type }) => /^(setup|recovery)/.test(type)) ?? [];
  const tables = checks.flatMap(({ constraint }) => constraint?.[edge] ?? []);
  if (tables.length === 0) return undefined;
  return Math.max(...tables.map((table) => constraintPs(table, clockSlewPs, dataSlewPs)));
}
