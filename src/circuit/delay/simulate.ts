import type { Driver } from "../logic/circuit.ts";
import type { Net } from "../logic/flatten.ts";
import { outputOf, type Value } from "../logic/logic-function.ts";
import type { Arc } from "./arcs.ts";
import { termsOn, type TimedCircuit, type Wire } from "./timed-circuit.ts";
import {
  afterWire,
  driveOf,
  inParallel,
  inSeries,
  isPulse,
  type Drive,
  type Factors,
  type Timing,
} from "./transition.ts";

/** A net crossing half way, at its driver or at a pin. */
export interface Event extends Timing {
  net: Net;
  value: Value;
  /** At a pin: which input of its gate that is. */
  input?: number;
  causes: Event[];
  /** The factors of the stage that drives `net`. */
  factors: Factors;
  /** Its timing from that of its causes, with the same logic values. */
  rule(causes: Timing[], factors: Factors): Timing;
}

/** An event at a gate's output. */
export interface OutputEvent extends Event {
  delayPs: number;
  rule(causes: Timing[], factors: Factors): Drive;
}

/** A port or a stored state. If it changes, it does so once, with this timing. */
export interface Source extends Timing {
  first: Value;
  second: Value;
}

export interface Waveform {
  first: Value;
  events: Event[];
}

export type FactorsOf = (net: Net, value: Value) => Factors;

/** The inputs that turned a term on, each by its latest event. */
type Way = { cause: Event; arcs: Arc[] }[];

export function eventOf(
  net: Net,
  value: Value,
  causes: Event[],
  factors: Factors,
  rule: Event["rule"],
  input?: number,
): Event {
  const { timePs, slewPs } = rule(causes, factors);
  return { timePs, slewPs, net, value, input, causes, factors, rule };
}

/** An event as a pin on its net sees it. */
export function atPin(event: Event, wire: Wire | undefined, input?: number): Event {
  const { net, value, factors } = event;
  return eventOf(net, value, [event], factors, ([cause], own) => afterWire(cause, wire, own), input);
}

/** The output moves when the first term is on, and a term is on when the last of its inputs has come. */
function outputEvent(
  timed: TimedCircuit,
  driver: Driver,
  value: Value,
  ways: Way[],
  factors: Factors,
): OutputEvent {
  const causes = [...new Set(ways.flat().map(({ cause }) => cause))];
  const load = timed.loadOn(driver, value);
  const parts = ways.map((way) =>
    way.map(({ cause, arcs }) => ({
      i: causes.indexOf(cause),
      arcs,
      shares: causes.map((one) => +(one === cause)),
    })),
  );
  const rule = (inputs: Timing[], own: Factors): Drive =>
    parts
      .map((way) =>
        way.map(({ i, arcs, shares }) => driveOf(inputs[i], arcs, load, own, shares)).reduce(inSeries),
      )
      .reduce(inParallel);
  const { timePs, slewPs, delayPs } = rule(causes, factors);
  return { timePs, slewPs, delayPs, net: driver.net, value, causes, factors, rule };
}

/** Each change of the gate's logic value, with every way in which it is driven until the next. */
function changesOf(
  timed: TimedCircuit,
  driver: Driver,
  firstBits: number,
  arrivals: Event[],
): [Value, Way[]][] {
  const changes: [Value, Way[]][] = [];
  const latest: (Event | undefined)[] = [];
  let [bits, present] = [firstBits, outputOf(driver.logic, firstBits)];
  for (const arrival of arrivals) {
    latest[arrival.input!] = arrival;
    bits ^= 1 << arrival.input!;
    const value = outputOf(driver.logic, bits);
    if (value !== present) changes.push([(present = value), []]);
    for (const { inputs } of changes.length > 0 ? termsOn(driver.logic, value, bits) : []) {
      if (!inputs.includes(arrival.input!)) continue;
      const way = inputs.flatMap((i) =>
        latest[i] ? { cause: latest[i], arcs: timed.arcsAt(driver, i, value, bits) } : [],
      );
      changes.at(-1)![1].push(way);
    }
  }
  return changes;
}

/** Every event at a gate's input pins, the earliest first. */
export function arrivalsAt(timed: TimedCircuit, driver: Driver, inputs: Waveform[]): Event[] {
  const arrivals: Event[] = [];
  inputs.forEach(({ events }, i) => {
    for (const event of events) arrivals.push(atPin(event, timed.wireInto(driver, i, event.value), i));
  });
  return arrivals.sort((a, b) => a.timePs - b.timePs);
}

/** A gate's output, less the pulses that are too narrow. `onPulse` sees each pulse, kept or not. */
export function respond(
  timed: TimedCircuit,
  driver: Driver,
  inputs: Waveform[],
  factorsOf: FactorsOf,
  onPulse?: (opening: Event, closing: OutputEvent) => void,
): Waveform {
  const bits = inputs.reduce((all, { first }, i) => all | (first << i), 0);
  const events: Event[] = [];
  for (const [value, ways] of changesOf(timed, driver, bits, arrivalsAt(timed, driver, inputs))) {
    const [event, last] = [
      outputEvent(timed, driver, value, ways, factorsOf(driver.net, value)),
      events.at(-1),
    ];
    if (last) onPulse?.(last, event);
    if (last && !isPulse(last, event)) events.pop();
    else events.push(event);
  }
  return { first: outputOf(driver.logic, bits), events };
}

/**
 * One cycle with delays: the logic has settled on the first vector, and the sources move to the second.
 * `order` has each driver after those that feed it. Every other net is a source.
 */
export function simulate(
  timed: TimedCircuit,
  order: Driver[],
  sourceOf: (net: Net) => Source,
  factorsOf: FactorsOf,
): (net: Net) => Waveform {
  const waveforms = new Map<Net, Waveform>();
  const waveformOf = (net: Net): Waveform => {
    if (!waveforms.has(net)) {
      const source = sourceOf(net);
      const { first, second } = source;
      const events = first === second ? [] : [eventOf(net, second, [], factorsOf(net, second), () => source)];
      waveforms.set(net, { first, events });
    }
    return waveforms.get(net)!;
  };
  for (const driver of order)
    waveforms.set(driver.net, respond(timed, driver, driver.inputs.map(waveformOf), factorsOf));
  return waveformOf;
}
