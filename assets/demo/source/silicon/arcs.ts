import type { Edge } from "../../../../src/model/timing.ts";
import { runSta, type Circuit } from "../design/timing.ts";

const REPORT_ARCS = `
fconfigure stdout -buffering full
set sta_report_default_digits 3
foreach pin [get_pins *] { puts "pin [get_full_name $pin]"; report_edges -to $pin }
flush stdout
`;
const EDGES: Record<string, Edge> = { "^": "rise", v: "fall" };

/** A pin of a cell, and the edge on it. */
interface PinEdge {
  pin?: string;
  edge?: Edge;
}

/** The late delay that OpenSTA gives every wire, gate and setup check of a circuit. */
export class ArcDelays {
  readonly #delaysPs = new Map<string, number>();

  constructor(circuit: Circuit, liberty: string) {
    let [sink, source] = ["", ""];
    for (const line of runSta(circuit, liberty, REPORT_ARCS).split("\n")) {
      const [first, second, third, last] = line.trim().split(" ");
      if (first === "pin") sink = second.replaceAll("\\", "");
      else if (!line.startsWith(" ")) source = ["wire", "setup", "hold"].includes(last) ? last : first;
      else
        this.#delaysPs.set(
          `${source} ${EDGES[first]} ${sink} ${EDGES[third]}`,
          Number(last.split(":").at(-1)),
        );
    }
  }

  gatePs(instance: string, from: PinEdge, to: PinEdge): number {
    return this.#get(`${from.pin} ${from.edge} ${instance}/${to.pin} ${to.edge}`);
  }

  /** Of the wire that ends at this pin. */
  wirePs(instance: string, { pin, edge }: PinEdge): number {
    return this.#get(`wire ${edge} ${instance}/${pin} ${edge}`);
  }

  setupPs(instance: string, { pin, edge }: PinEdge): number {
    return this.#get(`setup rise ${instance}/${pin} ${edge}`);
  }

  #get(arc: string): number {
    const delayPs = this.#delaysPs.get(arc);
    if (delayPs === undefined) throw new Error(`OpenSTA did not time the arc ${arc}.`);
    return delayPs;
  }
}
