import { EDGES, pinOf, setupPs } from "../../circuit/delay/arcs.ts";
import { registerName, type TimedGate, type TimingGraph } from "../../circuit/delay/graph.ts";
import { medianOr, type Printed } from "../../circuit/delay/printed.ts";
import type { Timing } from "../../circuit/delay/transition.ts";
import type { Circuit } from "../../circuit/logic/circuit.ts";
import type { Net } from "../../circuit/logic/flatten.ts";
import type { Value } from "../../circuit/logic/logic-function.ts";
import type { Path } from "../../model/design.ts";
import type { Endpoint } from "./endpoints.ts";

/**
 * When the clock reaches each register, and the delays outside the ports, as the reports print them. A register
 * that no path shows gets the median latency. Every source is launched by one edge, at time 0.
 */
export class Clocking {
  readonly #circuit: Circuit;
  readonly #graph: TimingGraph;
  readonly #printed: Printed;
  readonly #launchPs = new Map<TimedGate | Net, number>();
  readonly #capturePs = new Map<TimedGate | Net, number>();
  readonly #typicalPs: number;

  constructor(circuit: Circuit, graph: TimingGraph, printed: Printed, paths: Path[]) {
    this.#circuit = circuit;
    this.#graph = graph;
    this.#printed = printed;
    for (const {
      startpoint,
      endpoint,
      endPin,
      stages,
      launch,
      capture,
      inputDelayPs = 0,
      setupPs: outsidePs,
    } of paths) {
      const [inPort, outPort] = [
        circuit.findInput(startpoint),
        endPin ? undefined : circuit.findNet(endpoint),
      ];
      const from = inPort ?? (stages[0] && graph.findGate(stages[0].instance));
      const to = outPort ?? graph.findGate(registerName(endpoint, endPin));
      if (from !== undefined && launch) this.#launchPs.set(from, (launch.latencyPs ?? 0) + inputDelayPs);
      if (to !== undefined && capture)
        this.#capturePs.set(to, (capture.latencyPs ?? 0) - (outPort === undefined ? 0 : (outsidePs ?? 0)));
    }
    this.#typicalPs = medianOr(
      paths.flatMap(({ capture }) => capture?.latencyPs ?? []),
      0,
    );
  }

  launchOf(source: Net): Timing {
    const register = this.#circuit.registerOf(source);
    const gate = register && this.#graph.findGate(register.gate.name);
    if (!gate) {
      const net = this.#graph.findNet(this.#circuit.netNames[source]);
      const slewsPs = Object.values((net && this.#printed.slewsPs.get(net)) ?? {});
      return {
        timePs: this.#launchPs.get(source) ?? this.#typicalPs,
        slewPs: medianOr(slewsPs, this.#printed.typicalSlewPs),
      };
    }
    const timePs = this.#launchPs.get(gate) ?? this.#capturePs.get(gate) ?? this.#typicalPs;
    return { timePs, slewPs: this.#printed.clockSlewPs(gate) };
  }

  setupPs({ gate, pin }: Endpoint, value: Value, slewPs: number): number | undefined {
    const register = gate && this.#graph.findGate(gate.name);
    return (
      register &&
      setupPs(pinOf(register.cell, pin), EDGES[value], this.#printed.clockSlewPs(register), slewPs)
    );
  }

  /** The shortest time from the launch edge to the capture edge that catches this transition. */
  needsPs(endpoint: Endpoint, value: Value, { timePs, slewPs }: Timing): number {
    const key = endpoint.gate ? this.#graph.findGate(endpoint.gate.name)! : endpoint.net;
    const latencyPs =
      this.#capturePs.get(key) ?? (endpoint.gate && this.#launchPs.get(key)) ?? this.#typicalPs;
    return timePs + (this.setupPs(endpoint, value, slewPs) ?? 0) - latencyPs;
  }
}
