import type { Logic } from "../../circuit/delay/latest.ts";
import type { Event } from "../../circuit/delay/simulate.ts";
import { totalFf } from "../../circuit/delay/stage.ts";
import type { TimedCircuit } from "../../circuit/delay/timed-circuit.ts";
import type { Factors } from "../../circuit/delay/transition.ts";
import type { Driver } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Value } from "../../circuit/logic/logic-function.ts";
import type { Aggressor, PushOut } from "../../model/cone.ts";
import type { Waveforms } from "./cycle.ts";

/**
 * By the time a victim is half way, an aggressor can have swung all the way. So a coupling capacitor, which
 * the load already counts once, can take twice its charge more or less than that.
 */
const MILLER_SWING = 2;
/** Helping neighbours are not taken to do all of a driver's work. */
const LEAST_LOAD = 0.25;
const AGGRESSORS_LISTED = 6;

export interface Neighbour {
  name?: string;
  /** Absent where the netlist has no such net. */
  net?: Net;
  couplingFf: number;
}

/** Nothing without SPEF. Capacitors between two parts of the net itself have no voltage across them. */
export function neighboursOf(timed: TimedCircuit, driver: Driver): Neighbour[] | undefined {
  const { parasitics } = timed.outputOf(driver).net;
  if (!parasitics) return undefined;
  const byName = Map.groupBy(parasitics.network?.couplings ?? [], ([, , name]) => name ?? undefined);
  return Array.from(byName, ([name, capacitors]) => ({
    name,
    net: name === undefined ? undefined : timed.circuit.findNet(name),
    couplingFf: capacitors.reduce((sum, [, ff]) => sum + ff, 0),
  })).filter(({ net, couplingFf }) => net !== driver.net && couplingFf > 0);
}

/** What the neighbours of each stage do in one cycle. When they do it is not considered. */
export class Coupling {
  readonly #timed: TimedCircuit;
  readonly #neighbours: Map<Net, Neighbour[] | undefined>;
  readonly #logic: (net: Net) => Logic;
  readonly #waveforms: Waveforms;
  readonly #clockNets: Set<Net>;

  constructor(
    timed: TimedCircuit,
    neighbours: Map<Net, Neighbour[] | undefined>,
    logic: (net: Net) => Logic,
    waveforms: Waveforms,
  ) {
    this.#timed = timed;
    this.#neighbours = neighbours;
    this.#logic = logic;
    this.#waveforms = waveforms;
    const clockPins = timed.circuit.registers.flatMap(({ clock }) => clock?.inputs ?? []);
    this.#clockNets = new Set([
      ...clockPins,
      ...timed.circuit.cone(clockPins, () => {}).flatMap(({ inputs }) => inputs),
    ]);
  }

  /** A stage's factors with its neighbours at their worst (`sign` 1) or their most helpful (-1). */
  atExtreme(factors: Factors, net: Net, value: Value, sign: 1 | -1): Factors {
    const victimValue = (sign > 0 ? value : 1 - value) as Value;
    const active = this.#neighbours.get(net)?.filter((one) => this.#counts(one, victimValue)) ?? [];
    return active.length > 0 ? this.#loaded(factors, net, value, sign * sumFf(active)) : factors;
  }

  /** For a gate's output event, and that event at the next pin. */
  pushOutOf(event: Event, atPin: Event): PushOut | undefined {
    const { net, value, causes, factors } = event;
    const neighbours = this.#neighbours.get(net);
    if (!neighbours) return undefined;
    const pushOutPs = (some: Neighbour[]): number => {
      const loaded = this.#loaded(factors, net, value, sumFf(some));
      return atPin.rule([event.rule(causes, loaded)], loaded).timePs - atPin.timePs;
    };
    const counts = (one: Neighbour): number => Number(this.#counts(one, value));
    const aggressors = neighbours
      .toSorted((a, b) => counts(b) - counts(a) || b.couplingFf - a.couplingFf)
      .slice(0, AGGRESSORS_LISTED)
      .map((one) => ({
        net: one.name,
        couplingFf: one.couplingFf,
        switches: this.#switches(one, value),
        pushOutPs: pushOutPs([one]),
      }));
    return { allPs: pushOutPs(neighbours), filteredPs: pushOutPs(neighbours.filter(counts)), aggressors };
  }

  /** A glitch goes both ways, and so does a clock, whatever the pattern says of its port. */
  #switches({ net }: Neighbour, victimValue: Value): Aggressor["switches"] {
    if (net === undefined) return "unknown";
    if (this.#clockNets.has(net)) return "against";
    const { first, second } = this.#logic(net);
    if (first === undefined || second === undefined) return "unknown";
    const { events } = this.#waveforms(net);
    if (events.length === 0) return "not";
    return events.some(({ value }) => value !== victimValue) ? "against" : "with";
  }

  #counts(neighbour: Neighbour, victimValue: Value): boolean {
    return ["against", "unknown"].includes(this.#switches(neighbour, victimValue));
  }

  #loaded(factors: Factors, net: Net, value: Value, couplingFf: number): Factors {
    const loadFf = totalFf(this.#timed.loadOn(this.#timed.circuit.drivers[net]!, value));
    const ratio = couplingFf === 0 ? 1 : Math.max(1 + (MILLER_SWING * couplingFf) / loadFf, LEAST_LOAD);
    return { ...factors, load: factors.load * ratio, wire: factors.wire * ratio };
  }
}

function sumFf(neighbours: Neighbour[]): number {
  return neighbours.reduce((sum, { couplingFf }) => sum + couplingFf, 0);
}
