// The simulation's yes-or-no decisions, which are the only places where a small change of delay has a large effect.
import type { Driver } from "../logic/circuit.ts";
import type { Net } from "../logic/flatten.ts";
import {
  arrivalsAt,
  respond,
  type Event,
  type FactorsOf,
  type OutputEvent,
  type Waveform,
} from "./simulate.ts";
import type { TimedCircuit } from "./timed-circuit.ts";
import { pulseMarginPs, type Factors, type Timing } from "./transition.ts";

/** Whether a pulse gets through a gate, or which of two of its inputs comes first. */
export interface Decision {
  kind: "pulse" | "order";
  driver: Driver;
  /** Its time is by how much the answer is yes. As an event, it has sensitivities and can be replayed. */
  margin: Event;
}

/** Two simulations this close have the same transition. */
const SAME_PS = 0.05;

function marginOf(like: Event, causes: Event[], marginPs: (causes: Timing[], own: Factors) => number): Event {
  const rule: Event["rule"] = (timings, own) => ({ timePs: marginPs(timings, own), slewPs: 0 });
  return { ...like, ...rule(causes, like.factors), causes, rule };
}

function decisionsAt(
  timed: TimedCircuit,
  driver: Driver,
  inputs: Waveform[],
  factorsOf: FactorsOf,
): Decision[] {
  const decisions: Decision[] = [];
  respond(timed, driver, inputs, factorsOf, (opening: Event, closing: OutputEvent) => {
    const margin = marginOf(closing, [opening, ...closing.causes], ([first, ...causes], own) =>
      pulseMarginPs(first, closing.rule(causes, own)),
    );
    decisions.push({ kind: "pulse", driver, margin });
  });
  const arrivals = arrivalsAt(timed, driver, inputs);
  for (const [i, later] of arrivals.slice(1).entries()) {
    const margin = marginOf(later, [arrivals[i], later], ([first, second]) => second.timePs - first.timePs);
    decisions.push({ kind: "order", driver, margin });
  }
  return decisions;
}

function differ({ events: a }: Waveform, { events: b }: Waveform): boolean {
  const gapPs = (i: number): number =>
    Math.abs(a[i].timePs - b[i].timePs) + Math.abs(a[i].slewPs - b[i].slewPs);
  return a.length !== b.length || a.some((_, i) => gapPs(i) > SAME_PS);
}

/**
 * The decision that makes a net differ between two simulations with all but the same delays: the closest one at the
 * gate where the difference begins. `factorsOf` is that of the first.
 */
export function closeCallBefore(
  timed: TimedCircuit,
  end: Net,
  [one, other]: ((net: Net) => Waveform)[],
  factorsOf: FactorsOf,
): Decision | undefined {
  let driver: Driver | undefined;
  for (let nets = [end]; ; nets = driver.inputs) {
    const net = nets.find((each) => differ(one(each), other(each)));
    if (net === undefined) break;
    driver = timed.circuit.drivers[net]!;
  }
  const decisions = driver ? decisionsAt(timed, driver, driver.inputs.map(one), factorsOf) : [];
  return decisions.sort((a, b) => Math.abs(a.margin.timePs) - Math.abs(b.margin.timePs))[0];
}
