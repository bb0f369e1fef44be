import { EDGES } from "../../circuit/delay/arcs.ts";
import type { Sensitivities } from "../../circuit/delay/sensitivities.ts";
import type { Event } from "../../circuit/delay/simulate.ts";
import type { Circuit, Driver } from "../../circuit/logic/circuit.ts";
import type { CausalStage, MultipleSwitch, RankedGate } from "../../model/cone.ts";
import type { Coupling } from "./coupling.ts";

/** A branch with less of a say in the endpoint's time than this is not listed. */
const LEAST_SHARE = 0.005;
/** Sensitivities are given for this relative change. */
export const TENTH = 0.1;

/** A transition at a driver, and the same at the pin by which it leads on. */
export interface Link {
  event: Event;
  atPin: Event;
  isMain: boolean;
}

/** The transitions that the capture depends on: the strongest chain from its start, then the branches. */
export function causalLinks(circuit: Circuit, capture: Event, { byEvent }: Sensitivities): Link[] {
  const shareOf = (event: Event): number => byEvent.get(event) ?? 0;
  const links = new Map<Event, Link>();
  const waiting = [capture.causes[0]];
  for (const first of waiting) {
    for (let atPin: Event | undefined = first; atPin && !links.has(atPin.causes[0]);) {
      const event: Event = atPin.causes[0];
      if (circuit.registerOf(event.net)) break;
      links.set(event, { event, atPin, isMain: first === waiting[0] });
      const [lead, ...others]: Event[] = event.causes.toSorted((a, b) => shareOf(b) - shareOf(a));
      waiting.push(...others.filter((other) => shareOf(other) >= LEAST_SHARE));
      atPin = lead;
    }
  }
  const [main, branches] = [true, false].map((wanted) =>
    [...links.values()].filter(({ isMain }) => isMain === wanted),
  );
  return [...main.reverse(), ...branches.sort((a, b) => a.event.timePs - b.event.timePs)];
}

function multipleSwitchOf(event: Event, driver: Driver, acting: Event[]): MultipleSwitch | undefined {
  const pins = [...new Set(acting.map(({ input }) => driver.logic.inputs[input!]))];
  if (pins.length < 2) return undefined;
  const timesPs = acting.map(({ timePs }) => timePs);
  return {
    pins,
    apartPs: Math.max(...timesPs) - Math.min(...timesPs),
    effectPs: event.timePs - event.rule(event.causes, { ...event.factors, overlap: 0 }).timePs,
  };
}

export function stageOf(
  circuit: Circuit,
  link: Link,
  { byEvent }: Sensitivities,
  coupling: Coupling,
): CausalStage {
  const { event, atPin, isMain } = link;
  const shareOf = (one: Event): number => byEvent.get(one) ?? 0;
  const [net, driver] = [circuit.netNames[event.net], circuit.drivers[event.net]];
  const stage = {
    net,
    edge: EDGES[event.value],
    arrivalPs: event.timePs,
    slewPs: event.slewPs,
    share: shareOf(event),
    isMain,
  };
  if (!driver || event.causes.length === 0) return { instance: net, delayPs: 0, ...stage };

  const [lead, ...others] = event.causes.toSorted((a, b) => shareOf(b) - shareOf(a));
  return {
    instance: driver.gate.name,
    cell: driver.gate.cell,
    inputPin: circuit.registerOf(lead.net) ? undefined : driver.logic.inputs[lead.input!],
    delayPs: event.timePs - lead.timePs,
    ...stage,
    multipleSwitch: multipleSwitchOf(event, driver, [
      lead,
      ...others.filter((one) => shareOf(one) >= LEAST_SHARE),
    ]),
    pushOut: coupling.pushOutOf(event, atPin),
  };
}

export function rankedGates(circuit: Circuit, links: Link[], { byStage }: Sensitivities): RankedGate[] {
  return [...new Set(links.map(({ event }) => event.net))]
    .flatMap((net) => {
      const [gate, own] = [circuit.drivers[net]?.gate, byStage.get(net)];
      if (!gate || !own) return [];
      const [delay, slew, load, wire] = [own.delay, own.slew, own.load, own.wire].map((ps) => ps * TENTH);
      return { instance: gate.name, cell: gate.cell, net: circuit.netNames[net], delay, slew, load, wire };
    })
    .sort((a, b) => b.delay - a.delay);
}
