import { latestTimings, type Logic } from "../../circuit/delay/latest.ts";
import type { FactorsOf } from "../../circuit/delay/simulate.ts";
import { afterWire } from "../../circuit/delay/transition.ts";
import type { Driver } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Random } from "../../learn/random.ts";
import type { Candidate } from "../../model/cone.ts";
import type { Coupling } from "./coupling.ts";
import type { Cycle } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";

/** Slowing a gate can make an endpoint earlier, by closing a glitch, so the fast corner alone is not enough. */
const MIXED_CORNERS = 8;

/** The factors of every stage at its fastest (`sign` -1) or slowest (1). */
export function cornerOf(cycle: Cycle, coupling: Coupling, variation: number, sign: 1 | -1): FactorsOf {
  const known = new Map<number, ReturnType<FactorsOf>>();
  const scale = 1 + sign * variation;
  return (net, value) => {
    const key = 2 * net + value;
    if (!known.has(key)) {
      const { delay, wire, ...rest } = coupling.atExtreme(cycle.factorsOf(net), net, value, sign);
      known.set(key, { ...rest, delay: delay * scale, wire: wire * scale });
    }
    return known.get(key)!;
  };
}

/** Nothing for an endpoint that cannot move. */
export function upperBoundsPs(
  cycle: Cycle,
  endpoints: Endpoint[],
  order: Driver[],
  logic: (net: Net) => Logic,
  slow: FactorsOf,
): (number | undefined)[] {
  const latest = latestTimings(cycle.timed, order, logic, (net) => cycle.clocking.launchOf(net), slow);
  return endpoints.map((endpoint) => {
    const timing = latest(endpoint.net);
    if (!timing) return undefined;
    const { second } = logic(endpoint.net);
    const needsPs = (second === undefined ? ([0, 1] as const) : [second]).map((value) =>
      cycle.clocking.needsPs(
        endpoint,
        value,
        afterWire(timing, cycle.wireTo(endpoint, value), slow(endpoint.net, value)),
      ),
    );
    return Math.max(...needsPs);
  });
}

/** The least over the fast corner and random mixtures of both, with random Xs. -Infinity if it stays still in one. */
export function lowerBoundsPs(
  cycle: Cycle,
  endpoints: Endpoint[],
  order: Driver[],
  [fast, slow]: FactorsOf[],
  random: Random,
): number[] {
  const lowsPs = endpoints.map(() => Infinity);
  for (let run = 0; run <= MIXED_CORNERS; run++) {
    const isSlow = Uint8Array.from(cycle.timed.circuit.netNames, () => (run > 0 ? random.below(2) : 0));
    const waveforms = cycle.simulate(order, (net, value) => (isSlow[net] ? slow : fast)(net, value), random);
    endpoints.forEach((endpoint, i) => {
      lowsPs[i] = Math.min(lowsPs[i], cycle.captureOf(endpoint, waveforms)?.timePs ?? -Infinity);
    });
  }
  return lowsPs;
}

/** Gives each endpoint its verdict, and puts the slowest first. */
export function judged(bounded: Omit<Candidate, "verdict">[]): Candidate[] {
  const surePs = bounded.reduce((most, { lowPs = -Infinity }) => Math.max(most, lowPs), -Infinity);
  const last = -Number.MAX_VALUE;
  return bounded
    .map((one): Candidate => {
      if (one.highPs === undefined) return { ...one, verdict: "steady" };
      return { ...one, verdict: one.highPs < surePs ? "ruled-out" : "possible" };
    })
    .sort((a, b) => (b.needsPs ?? last) - (a.needsPs ?? last) || (b.highPs ?? last) - (a.highPs ?? last));
}
