import type { Edge } from "../../model/timing.ts";
import { arcsInto, rampOf, type Arc } from "./arcs.ts";
import { isOutput, type Terminal, type TimedGate, type TimedNet } from "./graph.ts";
import type { Edits, Loads } from "./loads.ts";
import type { Printed } from "./printed.ts";
import { alongWire, type Response } from "./stage.ts";

/** The nets whose load or slew the edits can change. Registers end it, and so the clock tree is left as it is. */
function reachOf({ cells, addedFf }: Edits): Set<TimedNet> {
  const touched = [...cells.keys()].flatMap(({ pins }) => Array.from(pins.values(), ({ net }) => net));
  const reach = new Set([...touched, ...addedFf.keys()]);
  for (const { terminals } of reach) {
    for (const { gate } of terminals) {
      if (gate.cell?.storage) continue;
      for (const terminal of gate.pins.values()) if (isOutput(terminal)) reach.add(terminal.net);
    }
  }
  return reach;
}

/** Printed and calculated slews this close agree. */
const AGREEMENT = 0.005;
const LARGEST_SCALE = 32;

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
  readonly #changed?: { original: Slews; reach: Set<TimedNet> };
  readonly #merged = {
    rise: new Map<TimedNet, number | undefined>(),
    fall: new Map<TimedNet, number | undefined>(),
  };
  readonly #guessScales = { rise: new Map<TimedNet, number>(), fall: new Map<TimedNet, number>() };

  constructor(printed: Printed, loads: Loads, changed?: { original: Slews; reach: Set<TimedNet> }) {
    this.#printed = printed;
    this.loads = loads;
    this.#changed = changed;
  }

  with(edits: Edits): Slews {
    return new Slews(this.#printed, this.loads.with(edits), { original: this, reach: reachOf(edits) });
  }

  mayHaveChanged(net: TimedNet): boolean {
    return this.#changed?.reach.has(net) ?? false;
  }

  /** The wire's delay from the driver to a pin, and the slew there. */
  atPin(terminal: Terminal, edge: Edge): Response {
    const { net, gate } = terminal;
    const elmorePs = net.parasitics ? this.loads.on(net, edge).elmorePs?.get(terminal) : undefined;
    return alongWire(elmorePs ?? 0, this.atDriverPs(net, edge), rampOf(gate.cell, edge));
  }

  atDriverPs(net: TimedNet, edge: Edge): number {
    const { slewsPs, typicalSlewPs } = this.#printed;
    if (!this.#changed) return slewsPs.get(net)?.[edge] ?? this.#mergedPs(net, edge) ?? typicalSlewPs;
    const { original, reach } = this.#changed;
    const slewPs = original.atDriverPs(net, edge);
    const beforePs = reach.has(net) && original.#mergedPs(net, edge);
    return beforePs ? slewPs * ((this.#mergedPs(net, edge) ?? beforePs) / beforePs) : slewPs;
  }

  /** Nothing for a net without a known driver, or one that is reached again through a loop. */
  #mergedPs(net: TimedNet, edge: Edge): number | undefined {
    const merged = this.#merged[edge];
    if (merged.has(net)) return merged.get(net);
    merged.set(net, undefined);
    const merge = this.#merger(net, edge);
    if (merge) merged.set(net, merge((this.#changed?.original ?? this).#guessScale(net, edge)));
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
