import { InputError } from "../../model/diagnostic.ts";
import { HIGH, LOW, UNKNOWN, type Instance, type Module, type Signal } from "../../model/netlist.ts";
import type { CellLogic } from "./cell-logic.ts";

/** An index into a circuit's nets. Nets 0 and 1 are the constants 0 and 1. */
export type Net = number;

export interface Port {
  /** One bit, such as `data[3]`. */
  name: string;
  net: Net;
}

/** An instance of a library cell, a primitive or a black box. */
export interface Gate {
  /** With `/` between the levels of hierarchy. */
  name: string;
  cell: string;
  /** Absent for a black box. */
  logic?: CellLogic;
  /** The net on each connected pin. */
  pins: Map<string, Net>;
}

export interface FlatNetlist {
  /** The highest name of each net. */
  netNames: string[];
  /** The other names that nets have through ports and assigns. */
  aliases: [string, Net][];
  /** An inout port is in both lists. */
  inputs: Port[];
  outputs: Port[];
  gates: Gate[];
}

/** What an instance stands for. Neither means a black box. */
export type Resolve = (instance: Instance) => { logic?: CellLogic; module?: Module };

const MOST_NETS_AND_GATES = 10_000_000;

function misfit(owner: Module, { name, line }: Instance, problem: string): InputError {
  return new InputError({
    code: "netlist.connection",
    message: `Instance ${name} in module ${owner.name} (line ${line}) ${problem}.`,
    hint: "Check that the netlist and Liberty files belong together.",
  });
}

/** The part of a signal that goes to one copy in an array of instances. */
function shareOf<Bit>(signal: Bit[], width: number, copy: number, copies: number): Bit[] {
  return signal.length === width * copies ? signal.slice(copy * width, (copy + 1) * width) : signal;
}

/** The bits of a cell's pin or bus. Liberty's bus order is the netlist's: the first bit is the leftmost. */
function bitsOf(pin: string, width: number, logic?: CellLogic): string[] {
  if (logic?.pins.includes(pin)) return [pin];
  const bus = logic?.pins.filter((name) => name.replace(/[[<]\d+[\]>]$/, "") === pin) ?? [];
  if (bus.length > 0) return bus;
  return width === 1 ? [pin] : Array.from({ length: width }, (_, i) => `${pin}[${width - 1 - i}]`);
}

/** Gives every net of every level a number, and joins those that ports and assigns connect. */
class Flattener {
  readonly names = ["1'b0", "1'b1"];
  readonly gates: Gate[] = [];
  readonly #parents = [0, 1];
  readonly #resolve: Resolve;

  constructor(resolve: Resolve) {
    this.#resolve = resolve;
  }

  /** The lowest-numbered net that is joined to this one. */
  root(net: Net): Net {
    const parents = this.#parents;
    while (parents[net] !== net) net = parents[net] = parents[parents[net]];
    return net;
  }

  /** Returns the nets of each of the module's ports. */
  expand(module: Module, prefix: string, above: Module[]): Net[][] {
    const first = this.names.length;
    if (first + this.gates.length > MOST_NETS_AND_GATES) {
      throw new InputError({
        code: "netlist.too-large",
        message: `The flattened netlist has more than ${MOST_NETS_AND_GATES / 1e6} million nets and gates.`,
        hint: "Import only the blocks that the paths lie in; the others become black boxes.",
      });
    }
    for (const name of module.nets) this.#addNet(prefix + name);
    const netsOf = (signal: Signal): Net[] =>
      signal.map((bit) =>
        bit === UNKNOWN ? this.#addNet("1'bx") : bit === LOW ? 0 : bit === HIGH ? 1 : first + bit,
      );
    for (const [target, source] of module.assigns.map(netsOf)) this.#join(target, source);
    for (const instance of module.instances)
      this.#place(instance, instance.signals.map(netsOf), prefix, [...above, module]);
    return module.ports.map(({ signal }) => netsOf(signal));
  }

  #place(instance: Instance, signals: Net[][], prefix: string, above: Module[]): void {
    const { logic, module } = this.#resolve(instance);
    const owner = above.at(-1)!;
    if (module && above.includes(module)) throw misfit(owner, instance, `puts ${module.name} inside itself`);
    const names = instance.copies?.map((index) => `${instance.name}[${index}]`) ?? [instance.name];
    names.forEach((name, copy) => {
      const ports = module && this.expand(module, `${prefix}${name}/`, above);
      const pins = new Map<string, Net>();
      signals.forEach((signal, position) => {
        const pin = instance.pins?.[position];
        if (ports) {
          const inner =
            ports[pin === undefined ? position : module.ports.findIndex((port) => port.name === pin)];
          if (!inner)
            throw misfit(owner, instance, `connects port ${pin ?? position + 1}, which ${module.name} lacks`);
          const outer = shareOf(signal, inner.length, copy, names.length);
          for (let i = 1; i <= Math.min(inner.length, outer.length); i++)
            this.#join(inner.at(-i)!, outer.at(-i)!);
        } else {
          const bits = bitsOf(pin ?? logic?.pins[position] ?? `${position + 1}`, signal.length, logic);
          const outer = shareOf(signal, bits.length, copy, names.length);
          for (let i = 1; i <= Math.min(bits.length, outer.length); i++)
            pins.set(bits.at(-i)!, outer.at(-i)!);
        }
      });
      if (!module) this.gates.push({ name: prefix + name, cell: instance.cell, logic, pins });
    });
  }

  #addNet(name: string): Net {
    this.#parents.push(this.names.length);
    return this.names.push(name) - 1;
  }

  #join(a: Net, b: Net): void {
    const [low, high] = [this.root(a), this.root(b)].sort((x, y) => x - y);
    if (low === 0 && high === 1) {
      throw new InputError({
        code: "netlist.short",
        message: `Net ${this.names[Math.max(a, b)]} is tied to both 0 and 1.`,
        hint: "Check the netlist's assigns and supplies.",
      });
    }
    this.#parents[high] = low;
  }
}

export function flatten(top: Module, resolve: Resolve): FlatNetlist {
  const flattener = new Flattener(resolve);
  const portNets = flattener.expand(top, "", []);
  const { names, gates } = flattener;

  const netNames: string[] = [];
  const aliases: [string, Net][] = [];
  const numbers: Net[] = [];
  names.forEach((name, net) => {
    const root = flattener.root(net);
    numbers.push(root === net ? netNames.push(name) - 1 : numbers[root]);
    if (root !== net) aliases.push([name, numbers[root]]);
  });
  for (const { pins } of gates) for (const [pin, net] of pins) pins.set(pin, numbers[net]);

  const portsBut = (excluded: string): Port[] =>
    portNets
      .filter((_, i) => top.ports[i].direction !== excluded)
      .flatMap((nets) => nets.map((net) => ({ name: names[net], net: numbers[net] })));
  return { netNames, aliases, inputs: portsBut("output"), outputs: portsBut("input"), gates };
}
