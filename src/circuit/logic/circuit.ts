import { InputError } from "../../model/diagnostic.ts";
import { NameIndex } from "../../model/names.ts";
import { listOf } from "../../model/words.ts";
import type { CellLogic, StorageLogic } from "./cell-logic.ts";
import type { FlatNetlist, Gate, Net, Port } from "./flatten.ts";
import { outputOf, type LogicFunction, type Value } from "./logic-function.ts";
import { isPhysicalOnly } from "./physical-only.ts";

/** A function wired to nets: `inputs[i]` is the net on the pin, or in the state, `logic.inputs[i]`. */
export interface Formula {
  logic: LogicFunction;
  inputs: Net[];
}

/** The output pin that alone decides a net. A flop's output is one too, with the flop's state as its input. */
export interface Driver extends Formula {
  gate: Gate;
  pin: string;
  net: Net;
}

/** One stored bit, of a flop or a latch. */
export interface Register extends StorageLogic<Formula> {
  /** The gate's name, followed by the state variable's where a gate stores several bits. */
  name: string;
  gate: Gate;
  /** A net of its own that holds Liberty's state variable. Nothing drives it. */
  state: Net;
}

/**
 * A flat netlist with its logic. A net without a driver is a source: a constant, an input port, a state, or
 * something that the netlist does not decide (a black box's output, a three-state or shorted net, an open pin).
 */
export class Circuit {
  /** The top module's. */
  readonly name: string;
  readonly netNames: string[];
  readonly inputs: Port[];
  readonly outputs: Port[];
  readonly gates: Gate[];
  readonly registers: Register[] = [];
  /** By net. */
  readonly drivers: (Driver | undefined)[] = [];
  /** How many instances there are of each cell that no library or module describes, but for physical-only cells. */
  readonly blackBoxes = new Map<string, number>();
  readonly #gatesByName: NameIndex<Gate>;
  readonly #inputsByName: NameIndex<Net>;
  readonly #netsByName: NameIndex<Net>;
  readonly #registersByState = new Map<Net, Register>();
  #fanouts?: { gate: Gate; pin: string }[][];

  constructor(name: string, { netNames, aliases, inputs, outputs, gates }: FlatNetlist) {
    this.name = name;
    this.netNames = netNames;
    this.inputs = inputs;
    this.outputs = outputs;
    this.gates = gates;
    this.#gatesByName = new NameIndex(gates.map((gate) => [gate.name, gate]));
    this.#inputsByName = new NameIndex(inputs.map((port) => [port.name, port.net]));
    const ports = [...inputs, ...outputs].map((port) => [port.name, port.net] as const);
    // An escaped name can look like a bit of a bus. The ports come last, so that they win.
    this.#netsByName = new NameIndex([...netNames.map((net, i) => [net, i] as const), ...aliases, ...ports]);

    const driven = new Set([0, 1, ...inputs.map(({ net }) => net)]);
    for (const gate of gates) {
      if (gate.logic) this.#wire(gate, gate.logic, driven);
      else if (!isPhysicalOnly(gate))
        this.blackBoxes.set(gate.cell, (this.blackBoxes.get(gate.cell) ?? 0) + 1);
    }
  }

  findGate(name: string): Gate | undefined {
    return this.#gatesByName.get(name);
  }

  findInput(name: string): Net | undefined {
    return this.#inputsByName.get(name);
  }

  /** A port, a net by any of its names, or the net on `instance/pin`. */
  findNet(name: string): Net | undefined {
    const split = name.lastIndexOf("/");
    const onPin =
      split > 0 ? this.findGate(name.slice(0, split))?.pins.get(name.slice(split + 1)) : undefined;
    return onPin ?? this.#netsByName.get(name);
  }

  registerOf(state: Net): Register | undefined {
    return this.#registersByState.get(state);
  }

  /** The register whose output drives this net, and whether that output is the state's complement. */
  stateShownOn(net: Net): { register: Register; inverted: boolean } | undefined {
    const driver = this.drivers[net];
    const register = driver?.inputs.length === 1 ? this.registerOf(driver.inputs[0]) : undefined;
    return register && { register, inverted: outputOf(driver!.logic, 0) === 1 };
  }

  /** The pins on a net that are not outputs. Every pin of a black box counts. */
  fanouts(net: Net): { gate: Gate; pin: string }[] {
    if (!this.#fanouts) {
      this.#fanouts = this.netNames.map(() => []);
      for (const gate of this.gates) {
        for (const [pin, on] of gate.pins) {
          if (!gate.logic?.outputs.some((output) => output.pin === pin))
            this.#fanouts[on].push({ gate, pin });
        }
      }
    }
    return this.#fanouts[net];
  }

  /**
   * The drivers that these nets depend on, each after those that feed it. Without `nets`, all of them.
   * A combinational loop is an `InputError`, unless `onLoop` takes it: its first net is then read before it is driven.
   */
  cone(
    nets: Iterable<Net> = this.netNames.keys(),
    onLoop = (loop: Net[]): void => this.#refuse(loop),
  ): Driver[] {
    const order: Driver[] = [];
    const finished = new Map<Net, boolean>();
    const stack: { driver: Driver; next: number }[] = [];
    const enter = (net: Net): void => {
      const driver = this.drivers[net];
      if (!driver || finished.get(net)) return;
      if (finished.has(net)) {
        const start = stack.findLastIndex((open) => open.driver === driver);
        return onLoop(stack.slice(start).map((open) => open.driver.net));
      }
      finished.set(net, false);
      stack.push({ driver, next: 0 });
    };
    for (const net of nets) {
      enter(net);
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        if (top.next < top.driver.inputs.length) enter(top.driver.inputs[top.next++]);
        else {
          finished.set(top.driver.net, true);
          order.push(stack.pop()!.driver);
        }
      }
    }
    return order;
  }

  /** The settled value of every net in `cone`, by net. A source that is not given is 0. */
  evaluate(sources: Iterable<readonly [Net, number]>, cone = this.cone()): Uint8Array {
    const values = new Uint8Array(this.netNames.length);
    for (const [net, value] of sources) values[net] = value;
    values.set([0, 1]);
    for (const driver of cone) values[driver.net] = valueOf(driver, values);
    return values;
  }

  #wire(gate: Gate, { outputs, storage }: CellLogic, driven: Set<Net>): void {
    const inner = new Map<string, Net>();
    const netOf = (name: string): Net => {
      const net = gate.pins.get(name) ?? inner.get(name) ?? this.netNames.push(`${gate.name}/${name}`) - 1;
      inner.set(name, net);
      return net;
    };
    const wired = (logic?: LogicFunction): Formula | undefined =>
      logic && { logic, inputs: logic.inputs.map(netOf) };

    for (const { kind, state, clock, data, clear, preset } of storage) {
      const name = storage.length > 1 ? `${gate.name}/${state}` : gate.name;
      const behaviour = {
        clock: wired(clock),
        data: wired(data),
        clear: wired(clear),
        preset: wired(preset),
      };
      const register = { name, gate, kind, state: netOf(state), ...behaviour };
      this.registers.push(register);
      this.#registersByState.set(register.state, register);
    }
    for (const { pin, logic } of outputs) {
      const net = gate.pins.get(pin);
      if (net === undefined) continue;
      const formula = driven.has(net) ? undefined : wired(logic);
      this.drivers[net] = formula && { ...formula, gate, pin, net };
      driven.add(net);
    }
  }

  #refuse(loop: Net[]): never {
    throw new InputError({
      code: "netlist.loop",
      message: `There is a combinational loop through ${listOf(
        loop.map((net) => this.drivers[net]!.gate.name),
        6,
      )}.`,
      hint: "Logic that feeds itself has no settled value. Leave out the endpoints that depend on it.",
    });
  }
}

/** A formula's value, given the values of the nets. */
export function valueOf({ logic, inputs }: Formula, values: ArrayLike<number>): Value {
  return outputOf(
    logic,
    inputs.reduce((bits, net, i) => bits | (values[net] << i), 0),
  );
}
