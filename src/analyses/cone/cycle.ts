import { EDGES } from "../../circuit/delay/arcs.ts";
import type { TimingGraph } from "../../circuit/delay/graph.ts";
import type { Logic } from "../../circuit/delay/latest.ts";
import { Loads } from "../../circuit/delay/loads.ts";
import { Printed } from "../../circuit/delay/printed.ts";
import {
  atPin,
  simulate,
  type Event,
  type FactorsOf,
  type Source,
  type Waveform,
} from "../../circuit/delay/simulate.ts";
import { TimedCircuit, type Wire } from "../../circuit/delay/timed-circuit.ts";
import { NOMINAL, type Factors, type Timing } from "../../circuit/delay/transition.ts";
import type { Circuit, Driver } from "../../circuit/logic/circuit.ts";
import { Constants } from "../../circuit/logic/constants.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Value } from "../../circuit/logic/logic-function.ts";
import { bindPatterns, sourceValues } from "../../circuit/logic/pattern-inputs.ts";
import type { Random } from "../../learn/random.ts";
import type { ConeSettings } from "../../model/cone.ts";
import type { Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { HeldPins, Pattern } from "../../model/patterns.ts";
import { Clocking } from "./clocking.ts";
import type { Endpoint } from "./endpoints.ts";

/** One pattern, with what its file says of all of them. */
export interface Vectors extends Pattern {
  inputs: string[];
  hold: HeldPins;
  file?: string;
}

export type Waveforms = (net: Net) => Waveform;

function slowedNets(circuit: Circuit, slow: ConeSettings["slow"]): Map<Net, Factors> {
  return new Map(
    slow.flatMap(({ instance, percent }) => {
      const gate = circuit.findGate(instance);
      if (!gate) {
        const message = `${circuit.name} has no instance ${instance}.`;
        throw new InputError({ code: "cone.unknown-instance", message, hint: "Give its full name." });
      }
      const outputs = [...gate.pins.values()].filter((net) => circuit.drivers[net]?.gate === gate);
      return outputs.map((net) => [net, { ...NOMINAL, delay: 1 + percent / 100 }]);
    }),
  );
}

/** Two vectors applied to a circuit, ready to be simulated with any delays. */
export class Cycle {
  readonly timed: TimedCircuit;
  readonly clocking: Clocking;
  readonly constants: Constants;
  readonly #graph: TimingGraph;
  readonly #vectors: Map<Net, Value>[];
  readonly #slowed: Map<Net, Factors>;

  /** `paths` are the setup paths of one corner. They give the clock latencies, and the loads without SPEF. */
  constructor(
    circuit: Circuit,
    graph: TimingGraph,
    paths: Path[],
    vectors: Vectors,
    slow: ConeSettings["slow"] = [],
  ) {
    const inputs = bindPatterns(circuit, { inputs: vectors.inputs, patterns: [vectors] }, vectors.file);
    const printed = new Printed(graph, paths, "max");
    this.timed = new TimedCircuit(circuit, graph, new Loads(printed));
    this.clocking = new Clocking(circuit, graph, printed, paths);
    this.constants = new Constants(circuit, vectors.hold);
    this.#graph = graph;
    this.#vectors = [vectors.first, vectors.second].map((vector) => new Map(sourceValues(inputs, vector)));
    this.#slowed = slowedNets(circuit, slow);
  }

  /** The drivers before these nets that are not held constant. A loop is an error, unless `onLoop` takes it. */
  coneOf(nets: Net[], onLoop?: () => void): Driver[] {
    return this.timed.circuit.cone(nets, onLoop).filter(({ net }) => this.constants.of(net) === undefined);
  }

  /** The library's, but for the gates that the user has slowed. */
  factorsOf(net: Net): Factors {
    return this.#slowed.get(net) ?? NOMINAL;
  }

  logicOfSource(net: Net): Logic {
    const [first, second] = this.#vectors.map((vector) => this.constants.of(net) ?? vector.get(net));
    return { first, second, canMove: first === undefined || first !== second };
  }

  /** An X takes a random value if there is a generator. If not, its source stays as it is, or at 0. */
  simulate(order: Driver[], factorsOf: FactorsOf = (net) => this.factorsOf(net), random?: Random): Waveforms {
    const sourceOf = (net: Net): Source => {
      const { first, second } = this.logicOfSource(net);
      const filled = (): Value => (random ? (random.below(2) as Value) : (first ?? second ?? 0));
      return { first: first ?? filled(), second: second ?? filled(), ...this.clocking.launchOf(net) };
    };
    return simulate(this.timed, order, sourceOf, factorsOf);
  }

  wireTo({ gate, pin }: Endpoint, value: Value): Wire | undefined {
    return this.timed.wireTo(gate && this.#graph.findGate(gate.name)!.pins.get(pin!), EDGES[value]);
  }

  /** The capture of an endpoint's last transition, whose time is what the endpoint needs. */
  captureOf(endpoint: Endpoint, waveforms: Waveforms): Event | undefined {
    const last = waveforms(endpoint.net).events.at(-1);
    if (!last) return undefined;
    const arrival = atPin(last, this.wireTo(endpoint, last.value));
    const rule = ([cause]: Timing[]): Timing => ({
      timePs: this.clocking.needsPs(endpoint, last.value, cause),
      slewPs: cause.slewPs,
    });
    return { ...arrival, ...rule([arrival]), causes: [arrival], rule };
  }
}
