import type { Edge } from "../../model/timing.ts";
import { arcsInto, EDGES, rampOf, type Arc } from "./arcs.ts";
import { isOutput, type Terminal, type TimedGate, type TimedNet } from "./graph.ts";
import { touchedBy, type Edits, type Loads } from "./loads.ts";
import type { Printed } from "./printed.ts";
import { alongWire, type Response } from "./stage.ts";

/** Printed and calculated slews this close agree. */
const AGREEMENT = 0.005;
const LARGEST_SCALE = 32;
const DIED_OUT_PS = 0.01;
/** Only a combinational loop that amplifies slew could use these up. */
const MOST_STEPS_PER_NET = 100;

/**
 * A printed slew tells of the side inputs whose slews are guessed. Where the known inputs explain it, the others
 * are faster than it would take to show. Where they do not, one of the others is just that slow.
 */
function scaleToMatch(merge: (scale: number) => number, printedPs: number): number {
  const knownPs = merge(0);
  const targetPs = Math.max(knownPs, printedPs);
  if (merge(LARGEST_SCALE) <= targetPs) return 1;
  let [low, high] = [0, LARGEST_SCALE];
  while (high - low > AGREEMENT) {
    const middle = (low + high) / 2;
    if (merge(middle) > targetPs) high = middle;
    else low = middle;
  }
  return knownPs < printedPs * (1 - AGREEMENT) ? low : low > 1 ? 1 : low / 2;
}

/**
 * Slews as graph-based timing has them: a net has one for each edge, the worst over all arcs into its driver,
 * whichever path is being timed. A printed slew is kept, because it holds side inputs and a driver model that
 * may not be visible here. Edits change it in the proportion in which they change the calculated one.
 */
export class Slews {
  readonly loads: Loads;
  readonly #printed: Printed;
  readonly #original?: Slews;
  /** The nets whose load or slew the edits change. */
  readonly #reach = new Set<TimedNet>();
  readonly #merged = {
    rise: new Map<TimedNet, number | undefined>(),
    fall: new Map<TimedNet, number | undefined>(),
  };
  readonly #guessScales = { rise: new Map<TimedNet, number>(), fall: new Map<TimedNet, number>() };

  constructor(printed: Printed, loads: Loads, original?: Slews) {
    this.#printed = printed;
    this.loads = loads;
    this.#original = original;
  }

  with(edits: Edits): Slews {
    const edited = new Slews(this.#printed, this.loads.with(edits), this);
    edited.#spread(touchedBy(edits), this);
    return edited;
  }

  mayHaveChanged(net: TimedNet): boolean {
    return this.#reach.has(net);
  }

  /** The wire's delay from the driver to a pin, and the slew there. */
  atPin(terminal: Terminal, edge: Edge): Response {
    const { net, gate } = terminal;
    const elmorePs = net.parasitics ? this.loads.on(net, edge).elmorePs?.get(terminal) : undefined;
    return alongWire(elmorePs ?? 0, this.atDriverPs(net, edge), rampOf(gate.cell, edge));
  }

  atDriverPs(net: TimedNet, edge: Edge): number {
    const { slewsPs, typicalSlewPs } = this.#printed;
    const original = this.#original;
    if (!original) return slewsPs.get(net)?.[edge] ?? this.#mergedPs(net, edge) ?? typicalSlewPs;
    const slewPs = original.atDriverPs(net, edge);
    const beforePs = this.#reach.has(net) && original.#mergedPs(net, edge);
    return beforePs ? slewPs * ((this.#mergedPs(net, edge) ?? beforePs) / beforePs) : slewPs;
  }

  /** Passes a change on from gate to gate until it dies out. Registers end it, so the clock tree stays as it is. */
  #spread(touched: Set<TimedNet>, original: Slews): void {
    const waiting = new Set(touched);
    let steps = 0;
    const passedOnPs = new Map<TimedNet, number[]>();
    const slewsPs = (slews: Slews, net: TimedNet): number[] =>
      EDGES.map((edge) => slews.atDriverPs(net, edge));
    for (const net of waiting) {
      waiting.delete(net);
      this.#reach.add(net);
      for (const edge of EDGES) this.#merged[edge].delete(net);
      const [nowPs, lastPs] = [slewsPs(this, net), passedOnPs.get(net) ?? slewsPs(original, net)];
      if (nowPs.every((ps, i) => Math.abs(ps - lastPs[i]) <= DIED_OUT_PS)) continue;
      passedOnPs.set(net, nowPs);
      const sinks = net.terminals.filter((terminal) => !isOutput(terminal) && !terminal.gate.cell?.storage);
      for (const { gate } of sinks)
        for (const output of gate.pins.values().filter(isOutput)) waiting.add(output.net);
      if (++steps > MOST_STEPS_PER_NET * this.#reach.size) break;
    }
  }

  /** Nothing for a net without a known driver, or one that is reached again through a loop. */
  #mergedPs(net: TimedNet, edge: Edge): number | undefined {
    const merged = this.#merged[edge];
    if (merged.has(net)) return merged.get(net);
    merged.set(net, undefined);
    const merge = this.#merger(net, edge);
    if (merge) merged.set(net, merge((this.#original ?? this).#guessScale(net, edge)));
    return merged.get(net);
  }

  /** The extreme slew over the arcs into a net, given a factor on the input slews that are only guessed. */
  #merger(net: TimedNet, edge: Edge): ((scale: number) => number) | undefined {
    const { driverSlewPs, extreme } = this.#printed;
    const inputs = net.terminals.filter(isOutput).flatMap(({ gate, pin }) =>
      arcsInto(this.loads.cellOf(gate)!, pin, edge)
        .filter(({ kind }) => kind !== "reset")
        .map((arc) => ({ arc, ...this.#intoArc(gate, arc) })),
    );
    if (inputs.length === 0) return undefined;
    const load = this.loads.on(net, edge);
    return (scale) =>
      Math[extreme](
        ...inputs.map(({ arc, slewPs, isGuess }) => driverSlewPs(arc, slewPs * (isGuess ? scale : 1), load)),
      );
  }

  #guessScale(net: TimedNet, edge: Edge): number {
    const printedPs = this.#printed.slewsPs.get(net)?.[edge];
    if (printedPs === undefined || this.#printed.extreme === "min") return 1;
    const scales = this.#guessScales[edge];
    if (!scales.has(net)) scales.set(net, scaleToMatch(this.#merger(net, edge)!, printedPs));
    return scales.get(net)!;
  }

  #intoArc(gate: TimedGate, { kind, from, inputEdge }: Arc): { slewPs: number; isGuess: boolean } {
    if (kind === "clock") return { slewPs: this.#printed.clockSlewPs(gate), isGuess: false };
    const terminal = gate.cell?.storage ? undefined : gate.pins.get(from);
    if (!terminal) return { slewPs: this.#printed.typicalSlewPs, isGuess: true };
    const { net } = terminal;
    const isPrinted = this.#printed.slewsPs.get(net)?.[inputEdge] !== undefined;
    const isGuess =
      !isPrinted && (!net.isWhole || this.loads.isEstimated(net) || !net.terminals.some(isOutput));
    return { slewPs: this.atPin(terminal, inputEdge).slewPs, isGuess };
  }
}
