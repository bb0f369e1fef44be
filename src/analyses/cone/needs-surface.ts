// What an endpoint needs, as a function of the relative change of each gate's delay, keyed by the net it drives.
import { closeCallBefore, type Decision } from "../../circuit/delay/close-call.ts";
import { replayer } from "../../circuit/delay/replay.ts";
import { sensitivitiesOf, type Sensitivities } from "../../circuit/delay/sensitivities.ts";
import type { Event, FactorsOf } from "../../circuit/delay/simulate.ts";
import type { Driver } from "../../circuit/logic/circuit.ts";
import {
  ORIGIN,
  planeThrough,
  type Place,
  type Plane,
  type Point,
  type Surface,
  type Wall,
} from "../../learn/piecewise-linear.ts";
import type { Cycle, Waveforms } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";

/** One way in which the cycle can go, with an endpoint that moves. */
export interface Moving {
  plane: Plane;
  waveforms: Waveforms;
  capture: Event;
  sensitivities: Sensitivities;
  /** Whether those three are timed with nominal delays. */
  isNominal: boolean;
}

export type Regime = Moving | { plane?: undefined };

/** A decision, with its margin at nominal delays. */
export type Threshold = Decision & Wall;

export function variedBy(cycle: Cycle, changes: Place): FactorsOf {
  return (net) => {
    const factors = cycle.factorsOf(net);
    return { ...factors, delay: factors.delay * (1 + (changes.get(net) ?? 0)) };
  };
}

/** Sensitivities are to a relative change of the delays that the event was timed with, which are those at `at`. */
function tangentTo({ timePs }: Event, { byStage }: Sensitivities, at: Point): Plane {
  const slopes = new Map(Array.from(byStage, ([net, { delay }]) => [net, delay / (1 + (at.get(net) ?? 0))]));
  return planeThrough(at, timePs, slopes);
}

/** `waveforms` are timed with the delays at `at`. */
export function regimeOf(cycle: Cycle, endpoint: Endpoint, waveforms: Waveforms, at: Point): Regime {
  const capture = cycle.captureOf(endpoint, waveforms);
  if (!capture) return {};
  const sensitivities = sensitivitiesOf(capture);
  return {
    plane: tangentTo(capture, sensitivities, at),
    waveforms,
    capture,
    sensitivities,
    isNominal: at === ORIGIN,
  };
}

export class NeedsSurface implements Surface<Regime, Threshold> {
  readonly #cycle: Cycle;
  readonly #endpoint: Endpoint;
  readonly #order: Driver[];

  constructor(cycle: Cycle, endpoint: Endpoint) {
    this.#cycle = cycle;
    this.#endpoint = endpoint;
    this.#order = cycle.coneOf([endpoint.net]);
  }

  valueAt(changes: Point): number | undefined {
    return this.#cycle.captureOf(this.#endpoint, this.#simulate(changes))?.timePs;
  }

  /** First at nominal delays, where its plane describes the most dies, then where it was found. */
  *piecesAt(changes: Point): Generator<Regime> {
    const found = this.#simulate(changes);
    const atNominal = replayer(variedBy(this.#cycle, ORIGIN));
    const replayed: Waveforms = (net) => ({ ...found(net), events: found(net).events.map(atNominal) });
    yield regimeOf(this.#cycle, this.#endpoint, replayed, ORIGIN);
    yield regimeOf(this.#cycle, this.#endpoint, found, changes);
  }

  /** Which side a die is on comes from timing the few events behind the decision, since its margin bends. */
  wallBetween(a: Point, b: Point): Threshold | undefined {
    const sides = [this.#simulate(a), this.#simulate(b)];
    const decision = closeCallBefore(this.#cycle.timed, this.#endpoint.net, sides, variedBy(this.#cycle, a));
    if (!decision) return undefined;
    const marginAt = (changes: Place): Event => replayer(variedBy(this.#cycle, changes))(decision.margin);
    return { ...decision, margin: marginAt(ORIGIN), sideOf: (changes) => marginAt(changes).timePs >= 0 };
  }

  #simulate(changes: Point): Waveforms {
    return this.#cycle.simulate(this.#order, variedBy(this.#cycle, changes));
  }
}
