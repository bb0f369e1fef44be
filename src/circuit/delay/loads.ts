import { mean } from "../../learn/statistics.ts";
import type { LibraryCell } from "../../model/library.ts";
import type { Edge } from "../../model/timing.ts";
import { capacitanceFf, EDGES, opposite, pinOf } from "./arcs.ts";
import { isOutput, type Terminal, type TimedGate, type TimedNet } from "./graph.ts";
import { medianOr, type Printed } from "./printed.ts";
import { reduceNet } from "./rc-tree.ts";
import type { PiLoad } from "./stage.ts";

/** Changes to a design. A new cell has the pins of the old one. */
export interface Edits {
  cells: Map<TimedGate, LibraryCell>;
  addedFf: Map<TimedNet, number>;
}

/** The same design at another corner. */
export interface Operating {
  /** By name. A gate whose cell is not among them keeps its own. */
  cells: Map<string, LibraryCell>;
  /** A factor on the capacitance of every wire. */
  wireScale: number;
}

/** The nets whose load or driver the edits change. */
export function touchedBy({ cells, addedFf }: Edits): Set<TimedNet> {
  const onSwapped = [...cells.keys()].flatMap(({ pins }) => Array.from(pins.values(), ({ net }) => net));
  return new Set([...onSwapped, ...addedFf.keys()]);
}

export interface NetLoad extends PiLoad {
  /** To each pin. Absent without parasitics. */
  elmorePs?: Map<Terminal, number>;
}

/**
 * What each net puts on its driver: its parasitics and its pins. What those files leave unseen (the wire
 * without SPEF, pins without a netlist, the load on a port) is what it takes to make up the printed load.
 */
export class Loads {
  readonly #printed: Printed;
  readonly #edits?: Edits;
  readonly #operating?: Operating;
  readonly #touched?: Set<TimedNet>;
  readonly #original: Loads;
  readonly #known = { rise: new Map<TimedNet, NetLoad>(), fall: new Map<TimedNet, NetLoad>() };
  #typicalGapFf?: number;
  #typicalPinFf?: number;

  constructor(printed: Printed, changed?: { original: Loads; edits?: Edits; operating?: Operating }) {
    this.#printed = printed;
    this.#edits = changed?.edits;
    this.#operating = changed?.operating;
    this.#touched = changed?.edits && touchedBy(changed.edits);
    this.#original = changed?.original ?? this;
  }

  with(edits: Edits): Loads {
    return new Loads(this.#printed, { original: this, edits });
  }

  at(operating: Operating): Loads {
    return new Loads(this.#printed, { original: this, operating });
  }

  cellOf(gate: TimedGate): LibraryCell | undefined {
    const moved = gate.cell && this.#operating?.cells.get(gate.cell.name);
    return this.#edits?.cells.get(gate) ?? moved ?? gate.cell;
  }

  on(net: TimedNet, edge: Edge): NetLoad {
    if (this.#touched?.has(net) === false) return this.#original.on(net, edge);
    const known = this.#known[edge];
    if (!known.has(net)) known.set(net, this.#reduce(net, edge));
    return known.get(net)!;
  }

  /** Whether a part of the load is in no file, and is taken to be what is typical of the reported nets. */
  isEstimated(net: TimedNet): boolean {
    return !this.#printed.loadsFf.has(net) && this.#gaps(net) > 0;
  }

  #reduce(net: TimedNet, edge: Edge): NetLoad {
    const { parasitics, extracted = [], terminals } = net;
    const original = this.#original;
    const scale = this.#operating?.wireScale ?? 1;
    const pinFf = (terminal: Terminal): number =>
      this.#pinFf(terminal, edge) - (parasitics?.includesPins ? scale * original.#pinFf(terminal, edge) : 0);
    const lumpedFf = terminals
      .filter((terminal) => !extracted.includes(terminal))
      .reduce((sum, terminal) => sum + pinFf(terminal), this.#edits?.addedFf.get(net) ?? 0);
    const unseenFf = this.#movedUnseenFf(net, original.#unseenFf(net, edge));
    if (!parasitics) return { nearFf: lumpedFf + unseenFf, ohm: 0, farFf: 0 };

    const unknown = extracted.filter(({ gate }) => !gate.cell).length;
    const pinsFf = extracted.map((terminal) => (terminal.gate.cell ? pinFf(terminal) : unseenFf / unknown));
    const { elmorePs, ...pi } = reduceNet(parasitics, pinsFf, lumpedFf + (unknown > 0 ? 0 : unseenFf), scale);
    return { ...pi, elmorePs: new Map(extracted.map((terminal, i) => [terminal, elmorePs[i]])) };
  }

  #pinFf({ gate, pin }: Terminal, edge: Edge): number {
    const described = pinOf(this.cellOf(gate), pin);
    return described ? capacitanceFf(described, edge, this.#printed.extreme) : 0;
  }

  /**
   * Where every pin is known, the unseen load is the wire. Otherwise it holds pins, as many as the parasitics or
   * the printed fanout tell, and those change from corner to corner as the typical pin does.
   */
  #movedUnseenFf(net: TimedNet, unseenFf: number): number {
    if (!this.#operating || unseenFf <= 0) return unseenFf;
    const { parasitics, terminals, isWhole } = net;
    const known = terminals.filter((terminal) => terminal.gate.cell && !isOutput(terminal)).length;
    const hidden = isWhole
      ? terminals.filter(({ gate }) => !gate.cell).length
      : Math.max((this.#printed.fanouts.get(net) ?? 0) - known, 0);
    if (isWhole && hidden === 0) return unseenFf * (parasitics ? 1 : this.#operating.wireScale);
    const pinFf = this.#original.#meanPinFf();
    const pinsFf = parasitics ? unseenFf : Math.min(hidden * pinFf, unseenFf);
    return pinFf > 0 ? unseenFf + pinsFf * (this.#meanPinFf() / pinFf - 1) : unseenFf;
  }

  /** Over the input pins that the reported nets are seen to drive. */
  #meanPinFf(): number {
    this.#typicalPinFf ??= mean(
      [...this.#printed.loadsFf.keys()].flatMap(({ terminals }) =>
        terminals
          .filter((terminal) => terminal.gate.cell && !isOutput(terminal))
          .map((terminal) => (this.#pinFf(terminal, "rise") + this.#pinFf(terminal, "fall")) / 2),
      ),
    );
    return this.#typicalPinFf;
  }

  /** How many pins have a capacitance, or a wire to them, that no design file gives. */
  #gaps({ parasitics, terminals }: TimedNet): number {
    if (parasitics?.includesPins) return 0;
    return terminals.filter((terminal) => (parasitics ? !terminal.gate.cell : !isOutput(terminal))).length;
  }

  #unseenFf(net: TimedNet, edge: Edge): number {
    const gaps = this.#gaps(net);
    if (gaps === 0 && net.parasitics && !net.parasitics.network?.ports.length) return 0;
    const printedFf = this.#remainderFf(net, edge) ?? this.#remainderFf(net, opposite(edge));
    return printedFf ?? (gaps && gaps * this.#typicalFfPerGap());
  }

  #remainderFf(net: TimedNet, edge: Edge): number | undefined {
    const printedFf = this.#printed.loadsFf.get(net)?.[edge];
    if (printedFf === undefined) return undefined;
    const pins = net.parasitics?.includesPins ? [] : net.terminals;
    const seenFf = pins.reduce((sum, pin) => sum + this.#pinFf(pin, edge), net.parasitics?.totalFf ?? 0);
    return net.parasitics ? Math.max(printedFf - seenFf, 0) : printedFf - seenFf;
  }

  #typicalFfPerGap(): number {
    this.#typicalGapFf ??= medianOr(
      [...this.#printed.loadsFf.keys()].flatMap((net) => {
        const gaps = this.#gaps(net);
        return gaps === 0
          ? []
          : EDGES.flatMap((edge) => this.#remainderFf(net, edge) ?? []).map((ff) => ff / gaps);
      }),
      0,
    );
    return Math.max(this.#typicalGapFf, 0);
  }
}
