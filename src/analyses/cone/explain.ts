import type { Circuit } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Account, CausalStage, ConeNode } from "../../model/cone.ts";
import type { Path } from "../../model/design.ts";
import { causalLinks, rankedGates, stageOf, type Link } from "./causal-path.ts";
import type { Coupling } from "./coupling.ts";
import type { Cycle, Waveforms } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";
import type { Moving } from "./needs-surface.ts";

const MOST_NODES = 400;

/** The causal gates, then the others of the cone, ring by ring. */
function nodesAround(circuit: Circuit, links: Link[], waveforms: Waveforms): ConeNode[] {
  const feeding = (net: Net): Net[] =>
    circuit.drivers[net]?.inputs.filter((input) => !circuit.registerOf(input)) ?? [];
  const distances = new Map(links.map(({ event }) => [event.net, 0]));
  for (const [net, distance] of distances) {
    for (const input of feeding(net))
      if (!distances.has(input) && distances.size < MOST_NODES) distances.set(input, distance + 1);
  }
  const positions = new Map(Array.from(distances.keys(), (net, i) => [net, i]));
  return Array.from(distances, ([net, distance]) => {
    const [gate, { first, events }] = [circuit.drivers[net]?.gate, waveforms(net)];
    return {
      instance: gate?.name ?? circuit.netNames[net],
      cell: gate?.cell,
      inputs: feeding(net).flatMap((input) => positions.get(input) ?? []),
      distance,
      transitions: events.length,
      arrivalPs: events.at(-1)?.timePs,
      finalValue: events.at(-1)?.value ?? first,
    };
  });
}

function reportedAs(
  circuit: Circuit,
  paths: Path[],
  { gate, name }: Endpoint,
  main: CausalStage[],
): Path | undefined {
  const gates = main.filter(({ cell }) => cell !== undefined);
  return paths.find(
    ({ stages, endpoint }) =>
      stages.length === gates.length &&
      (endpoint === name || (gate && circuit.findGate(endpoint) === gate)) &&
      stages.every(({ instance, inputPin, edge }, i) => {
        const own = gates[i];
        const samePin = !inputPin || !own.inputPin || inputPin === own.inputPin;
        return circuit.findGate(instance)?.name === own.instance && samePin && edge === own.edge;
      }),
  );
}

export function explain(
  cycle: Cycle,
  endpoint: Endpoint,
  { waveforms, capture, sensitivities }: Moving,
  coupling: Coupling,
  paths: Path[],
): Account {
  const { circuit } = cycle.timed;
  const links = causalLinks(circuit, capture, sensitivities);
  const stages = links.map((link) => stageOf(circuit, link, sensitivities, coupling));
  const main = stages.filter(({ isMain }) => isMain);
  return {
    endpoint: endpoint.name,
    needsPs: capture.timePs,
    setupPs: cycle.clocking.setupPs(endpoint, capture.value, capture.slewPs),
    isGlitch: waveforms(endpoint.net).first === capture.value,
    stages,
    path: reportedAs(circuit, paths, endpoint, main)?.number,
    gates: rankedGates(circuit, links, sensitivities),
    coneGates: circuit.cone([endpoint.net]).length,
    nodes: nodesAround(circuit, links, waveforms),
    mainNodes: main.length,
  };
}
