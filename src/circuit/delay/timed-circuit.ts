import { InputError } from "../../model/diagnostic.ts";
import type { Edge } from "../../model/timing.ts";
import type { Circuit, Driver } from "../logic/circuit.ts";
import { essential, literalsOf, type Cube, type LogicFunction, type Value } from "../logic/logic-function.ts";
import { arcsInto, EDGES, rampOf, type Arc, type Ramp } from "./arcs.ts";
import type { Terminal, TimedGate, TimingGraph } from "./graph.ts";
import type { Loads, NetLoad } from "./loads.ts";

/** The wire from a net's driver to one of its pins. */
export interface Wire {
  elmorePs: number;
  ramp: Ramp;
}

/** A set of inputs that forces an output. */
export interface Term extends Cube {
  inputs: number[];
}

const terms = new WeakMap<LogicFunction, Term[][]>();

/**
 * The ways in which a cell is driven to `value` when its inputs are `bits`. A term that the others cover,
 * such as a multiplexer's two equal inputs, is no path through its transistors.
 */
export function termsOn(logic: LogicFunction, value: Value, bits: number): Term[] {
  if (!terms.has(logic)) {
    const described = (cube: Cube): Term => ({ ...cube, inputs: literalsOf(cube).map(({ input }) => input) });
    const lists = [...logic.primes.map(essential), ...logic.primes];
    terms.set(
      logic,
      lists.map((primes) => primes.map(described)),
    );
  }
  const isOn = ({ ones, zeros }: Cube): boolean => (bits & (ones | zeros)) === ones;
  const on = terms.get(logic)![value].filter(isOn);
  return on.length > 0 ? on : terms.get(logic)![2 + value].filter(isOn);
}

function holds(when: LogicFunction, { inputs }: LogicFunction, bits: number): boolean {
  return when.primes[1].some((prime) =>
    literalsOf(prime).every(({ input, value }) => {
      const i = inputs.indexOf(when.inputs[input]);
      return i < 0 || ((bits >> i) & 1) === value;
    }),
  );
}

const firstFilled = (...lists: Arc[][]): Arc[] => lists.find(({ length }) => length > 0) ?? [];

/** A circuit's logic with the arcs, loads and wires that time it. */
export class TimedCircuit {
  readonly circuit: Circuit;
  readonly loads: Loads;
  readonly #graph: TimingGraph;
  readonly #gates = new Map<Driver, TimedGate>();
  readonly #arcs = new Map<LogicFunction, Map<string, Arc[]>>();

  constructor(circuit: Circuit, graph: TimingGraph, loads: Loads) {
    this.circuit = circuit;
    this.loads = loads;
    this.#graph = graph;
  }

  gateOf(driver: Driver): TimedGate {
    if (!this.#gates.has(driver)) this.#gates.set(driver, this.#graph.findGate(driver.gate.name)!);
    return this.#gates.get(driver)!;
  }

  outputOf(driver: Driver): Terminal {
    return this.gateOf(driver).pins.get(driver.pin)!;
  }

  loadOn(driver: Driver, value: Value): NetLoad {
    return this.loads.on(this.outputOf(driver).net, EDGES[value]);
  }

  /** Nothing where no parasitics give the wire, or the input is a stored state. */
  wireTo(terminal: Terminal | undefined, edge: Edge): Wire | undefined {
    const elmorePs = terminal?.net.parasitics && this.loads.on(terminal.net, edge).elmorePs?.get(terminal);
    return elmorePs ? { elmorePs, ramp: rampOf(terminal.gate.cell, edge) } : undefined;
  }

  wireInto(driver: Driver, input: number, value: Value): Wire | undefined {
    return this.wireTo(this.gateOf(driver).pins.get(driver.logic.inputs[input]), EDGES[value]);
  }

  /** Every arc by which an input can take the output to `value`. A stored state gets out by the clock's. */
  arcsFrom(driver: Driver, input: number, value: Value): Arc[] {
    const { cell } = this.gateOf(driver);
    const all = cell ? arcsInto(cell, driver.pin, EDGES[value]) : [];
    const own = all.filter(({ from }) => from === driver.logic.inputs[input]);
    if (all.length > 0)
      return firstFilled(
        own,
        all.filter(({ kind }) => kind === "clock"),
        all,
      );
    throw new InputError({
      code: "cone.no-delays",
      message: `No imported Liberty has delay tables for ${driver.gate.cell}, the cell of ${driver.gate.name}.`,
      hint: "Import a library with NLDM tables, and a netlist that is mapped to it.",
    });
  }

  /** Of those, the ones that apply when the inputs have become `bits`. */
  arcsAt(driver: Driver, input: number, value: Value, bits: number): Arc[] {
    const { logic } = driver;
    if (!this.#arcs.has(logic)) this.#arcs.set(logic, new Map());
    const [known, key] = [this.#arcs.get(logic)!, `${input} ${value} ${bits}`];
    if (!known.has(key)) {
      const all = this.arcsFrom(driver, input, value);
      const edge = EDGES[(bits >> input) & 1];
      const arcs = firstFilled(
        all.filter(({ kind, inputEdge }) => kind === "clock" || inputEdge === edge),
        all,
      );
      const exact = arcs.filter(({ when }) => when && holds(when, logic, bits));
      known.set(
        key,
        firstFilled(
          exact,
          arcs.filter(({ when }) => !when),
          arcs,
        ),
      );
    }
    return known.get(key)!;
  }
}
