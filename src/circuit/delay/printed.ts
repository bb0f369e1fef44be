import { median } from "../../learn/statistics.ts";
import { chainsOf, distinctStages, type Path } from "../../model/design.ts";
import type { ByEdge } from "../../model/library.ts";
import type { Edge } from "../../model/timing.ts";
import type { Extreme } from "./arcs.ts";
import type { TimedGate, TimedNet, TimingGraph } from "./graph.ts";
import { outputSlewPs } from "./stage.ts";
import { theveninSlewPs } from "./thevenin.ts";

export const medianOr = (values: number[], otherwise: number): number =>
  values.length > 0 ? median(values) : otherwise;

/** The loads and slews that the paths of one corner print, by net. */
export class Printed {
  readonly extreme: Extreme;
  /** How the tool that wrote them gets a driver's slew. */
  readonly driverSlewPs: typeof outputSlewPs;
  readonly loadsFf = new Map<TimedNet, ByEdge<number>>();
  /** At the net's driver. */
  readonly slewsPs = new Map<TimedNet, ByEdge<number>>();
  readonly fanouts = new Map<TimedNet, number>();
  /** Stands in for the slew of a net whose driver no file shows. */
  readonly typicalSlewPs: number;
  readonly #clockSlewsPs = new Map<TimedGate, number>();
  readonly #typicalClockSlewPs: number;

  constructor(graph: TimingGraph, paths: Path[], extreme: Extreme) {
    this.extreme = extreme;
    this.driverSlewPs = graph.isOpenSta ? theveninSlewPs : outputSlewPs;
    for (const stage of distinctStages(paths)) {
      const net = graph.outputOf(stage)?.net;
      if (!net || !stage.edge) continue;
      this.#note(this.loadsFf, net, stage.edge, stage.loadFf);
      this.#note(this.slewsPs, net, stage.edge, stage.slewPs);
      if (stage.fanout !== undefined) this.fanouts.set(net, stage.fanout);
    }
    for (const stage of new Set(paths.flatMap((path) => chainsOf(path).map(([first]) => first)))) {
      if (stage?.inputSlewPs === undefined) continue;
      const { instance, inputPin = "", inputEdge, inputSlewPs } = stage;
      const first = graph.findGate(instance)!;
      const port = first.pins.get(inputPin)?.net;
      if (first.cell?.storage) this.#clockSlewsPs.set(first, inputSlewPs);
      else if (port && inputEdge) this.#note(this.slewsPs, port, inputEdge, inputSlewPs);
    }
    this.typicalSlewPs = medianOr([...this.slewsPs.values()].flatMap(Object.values), 0);
    this.#typicalClockSlewPs = medianOr([...this.#clockSlewsPs.values()], 0);
  }

  /** At a register that launches no path, that of the typical one. An ideal clock has none. */
  clockSlewPs(register: TimedGate): number {
    return this.#clockSlewsPs.get(register) ?? this.#typicalClockSlewPs;
  }

  #note(values: Map<TimedNet, ByEdge<number>>, net: TimedNet, edge: Edge, value?: number): void {
    if (value === undefined) return;
    if (!values.has(net)) values.set(net, {});
    const known = values.get(net)!;
    known[edge] = Math[this.extreme](known[edge] ?? value, value);
  }
}
