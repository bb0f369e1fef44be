import type { Net } from "../logic/flatten.ts";
import type { Event } from "./simulate.ts";
import type { Factors, Timing } from "./transition.ts";

export const PARAMETERS = ["delay", "slew", "load", "wire"] as const satisfies (keyof Factors)[];
export type Parameter = (typeof PARAMETERS)[number];

export interface Sensitivities {
  /** How much of a shift of each event reaches the end. Events that have no part in it are absent. */
  byEvent: Map<Event, number>;
  /** By the net that a stage drives: picoseconds at the end for a relative change of 1. */
  byStage: Map<Net, Record<Parameter, number>>;
}

const STEP = 1e-4;
/** Below this, a derivative is rounding error. */
const NEGLIGIBLE = 1e-6;

/** Every event that leads to `end`, each before its causes. */
function backwards(end: Event): Event[] {
  const users = new Map([[end, 0]]);
  for (const { causes } of users.keys())
    for (const cause of causes) users.set(cause, (users.get(cause) ?? 0) + 1);
  const order = [end];
  for (const { causes } of order) {
    for (const cause of causes)
      if (users.set(cause, users.get(cause)! - 1).get(cause) === 0) order.push(cause);
  }
  return order;
}

/**
 * The derivatives of one event's time by every parameter before it (Killpack, Kashyap and Chiprout, 2007).
 * Each event's time and slew are fitted as linear in those of its causes and in its own stage's parameters:
 * e = Be + Cp. B is triangular, so fᵀ(I - B)⁻¹C takes one pass from the end.
 */
export function sensitivitiesOf(end: Event): Sensitivities {
  const adjoints = new Map<Event, Timing>([[end, { timePs: 1, slewPs: 0 }]]);
  const found: Sensitivities = { byEvent: new Map(), byStage: new Map() };
  for (const event of backwards(end)) {
    const adjoint = adjoints.get(event);
    if (!adjoint || Math.abs(adjoint.timePs) + Math.abs(adjoint.slewPs) < NEGLIGIBLE) continue;
    const { net, causes, factors, rule } = event;
    const slope = (moved: (by: number) => Timing): number => {
      const [up, down] = [moved(STEP), moved(-STEP)];
      return (
        (adjoint.timePs * (up.timePs - down.timePs) + adjoint.slewPs * (up.slewPs - down.slewPs)) / (2 * STEP)
      );
    };
    found.byEvent.set(event, adjoint.timePs);

    if (!found.byStage.has(net)) found.byStage.set(net, { delay: 0, slew: 0, load: 0, wire: 0 });
    for (const name of PARAMETERS)
      found.byStage.get(net)![name] += slope((by) =>
        rule(causes, { ...factors, [name]: factors[name] * (1 + by) }),
      );
    causes.forEach((cause, i) => {
      if (!adjoints.has(cause)) adjoints.set(cause, { timePs: 0, slewPs: 0 });
      for (const key of ["timePs", "slewPs"] as const) {
        const moved = (by: number): Timing[] => causes.with(i, { ...cause, [key]: cause[key] + by });
        adjoints.get(cause)![key] += slope((by) => rule(moved(by), factors));
      }
    });
  }
  return found;
}
