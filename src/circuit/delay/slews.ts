import { evenSample } from "../../learn/statistics.ts";
import type { Edge } from "../../model/timing.ts";
import { arcsInto, clockOf, EDGES, rampOf, type Arc } from "./arcs.ts";
import { isOutput, type Terminal, type TimedGate, type TimedNet } from "./graph.ts";
import { touchedBy, type Edits, type Loads, type Operating } from "./loads.ts";
import { medianOr, type Printed } from "./printed.ts";
import { alongWire, type Response } from "./stage.ts";

/** Printed and calculated slews this close agree. */
const AGREEMENT = 0.005;
const LARGEST_SCALE = 32;
const DIED_OUT_PS = 0.01;
/** Only a combinational loop that amplifies slew could use these up. */
const MOST_STEPS_PER_NET = 100;
const TYPICAL_SAMPLE = 200;
/** A gate passes on about a fifth of a change in its input slew, so this many gates settle it. */
const TYPICAL_ROUNDS = 3;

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
 * may not be visible here. Edits, or another corner, change it in the proportion in which they change the
 * calculated one.
 */
export class Slews {
  readonly loads: Loads;
  readonly #printed: Printed;
  readonly #original?: Slews;
  /** The nets whose load or slew the edits change. Absent at another corner, where all of them change. */
  #reach?: Set<TimedNet> = new Set();
  /** What the corner does to the slew of a typical net. It serves where a net's own driver is not seen. */
  #typicalScale = 1;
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

  /** A net is worked out only when it is asked for, with the nets that lead to it. */
  at(operating: Operating): Slews {
    const moved = new Slews(this.#printed, this.loads.at(operating), this);
    moved.#reach = undefined;
    moved.#typicalScale = moved.#scaleAgainst(this);
    return moved;
  }

  mayHaveChanged(net: TimedNet): boolean {
    return this.#reach?.has(net) ?? true;
  }

  /** The factor by which the slew at a pin has changed. */
  scaleAt(terminal: Terminal, edge: Edge): number {
    const beforePs = this.mayHaveChanged(terminal.net) && this.#original?.atPin(terminal, edge).slewPs;
    return beforePs ? this.atPin(terminal, edge).slewPs / beforePs : 1;
  }

  /** The same at a register's clock pin. Only another corner changes it. */
  clockScale(register: TimedGate): number {
    if (this.#reach) return 1;
    const clock = clockOf(register.cell);
    const pin = clock && register.pins.get(clock.pin);
    return pin ? this.scaleAt(pin, clock.edge) : this.#typicalScale;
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
    const beforePs = this.mayHaveChanged(net) && original.#mergedPs(net, edge);
    if (beforePs) return slewPs * ((this.#mergedPs(net, edge) ?? beforePs) / beforePs);
    // A printed slew without a driver is a port's, which the constraints set.
    return slewsPs.has(net) ? slewPs : slewPs * this.#typicalScale;
  }

  /** The median change of slew over the reported nets, if every input slew changed by just that much. */
  #scaleAgainst(original: Slews): number {
    const { slewsPs, typicalSlewPs, driverSlewPs } = this.#printed;
    const drivers = evenSample([...slewsPs.keys()], TYPICAL_SAMPLE).flatMap(({ terminals }) =>
      terminals.filter(isOutput),
    );
    const drivenPs = ({ loads }: Slews, inputPs: number): number[] =>
      drivers.flatMap(({ gate, pin, net }) =>
        EDGES.map((edge) => {
          const arcs = arcsInto(loads.cellOf(gate)!, pin, edge);
          return Math.max(0, ...arcs.map((arc) => driverSlewPs(arc, inputPs, loads.on(net, edge))));
        }),
      );
    const beforePs = drivenPs(original, typicalSlewPs);
    let scale = 1;
    for (let round = 0; round < TYPICAL_ROUNDS; round++) {
      const ratios = drivenPs(this, scale * typicalSlewPs).map((ps, i) => ps / beforePs[i]);
      scale = medianOr(ratios.filter(Number.isFinite), 1);
    }
    return scale;
  }

  /** Passes a change on from gate to gate until it dies out. Registers end it, so the clock tree stays as it is. */
  #spread(touched: Set<TimedNet>, original: Slews): void {
    const [waiting, reach] = [new Set(touched), this.#reach!];
    let steps = 0;
    const passedOnPs = new Map<TimedNet, number[]>();
    const slewsPs = (slews: Slews, net: TimedNet): number[] =>
      EDGES.map((edge) => slews.atDriverPs(net, edge));
    for (const net of waiting) {
      waiting.delete(net);
      reach.add(net);
      for (const edge of EDGES) this.#merged[edge].delete(net);
      const [nowPs, lastPs] = [slewsPs(this, net), passedOnPs.get(net) ?? slewsPs(original, net)];
      if (nowPs.every((ps, i) => Math.abs(ps - lastPs[i]) <= DIED_OUT_PS)) continue;
      passedOnPs.set(net, nowPs);
      const sinks = net.terminals.filter((terminal) => !isOutput(terminal) && !terminal.gate.cell?.storage);
      for (const { gate } of sinks)
        for (const output of gate.pins.values().filter(isOutput)) waiting.add(output.net);
      if (++steps > MOST_STEPS_PER_NET * reach.size) break;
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
    if (!scales.has(net)) {
      const merge = this.#merger(net, edge);
      scales.set(net, merge ? scaleToMatch(merge, printedPs) : 1);
    }
    return scales.get(net)!;
  }

  #intoArc(gate: TimedGate, { kind, from, inputEdge }: Arc): { slewPs: number; isGuess: boolean } {
    if (kind === "clock")
      return { slewPs: this.#printed.clockSlewPs(gate) * this.clockScale(gate), isGuess: false };
    const terminal = gate.cell?.storage ? undefined : gate.pins.get(from);
    if (!terminal) return { slewPs: this.#printed.typicalSlewPs * this.#typicalScale, isGuess: true };
    const { net } = terminal;
    const isPrinted = this.#printed.slewsPs.get(net)?.[inputEdge] !== undefined;
    const isGuess =
      !isPrinted && (!net.isWhole || this.loads.isEstimated(net) || !net.terminals.some(isOutput));
    return { slewPs: this.atPin(terminal, inputEdge).slewPs, isGuess };
  }
}
