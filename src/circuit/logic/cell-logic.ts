import type { LibraryCell, StateTable, Storage } from "../../model/library.ts";
import { GATE_PRIMITIVES } from "../../model/netlist.ts";
import { not, parseExpression, type Expression } from "./expression.ts";
import { logicFunction, outputOf, type LogicFunction } from "./logic-function.ts";

/** What a storage element does. A function is absent where the library gives none that can be used. */
export interface StorageLogic<Function> {
  kind: "ff" | "latch";
  /** A flop takes `data` when this rises; a latch follows `data` while it is 1. */
  clock?: Function;
  data?: Function;
  /** Asynchronous, and active at 1. */
  clear?: Function;
  preset?: Function;
}

/** A cell's behaviour, in terms of its pins and the names of its state variables. */
export interface CellLogic {
  /** In the order that connections by position follow. */
  pins: string[];
  /** `logic` is absent for a three-state output, and for one whose function is not given. */
  outputs: { pin: string; logic?: LogicFunction }[];
  storage: (StorageLogic<LogicFunction> & { state: string })[];
  /** An integrated clock gate passes a pulse on `clock` if `enable` is 1 just before it rises. */
  clockGate?: { clock: string; enable: LogicFunction };
}

/** Puts inverted states, internal pins and other outputs in terms of inputs and states. */
function expressionIn(cell: LibraryCell, text?: string, within: string[] = []): Expression | undefined {
  if (text === undefined) return undefined;
  return parseExpression(text, (name) => {
    const inverted = cell.storage?.find(({ invertedState }) => invertedState === name);
    if (inverted) return not(inverted.state);
    if (cell.storage?.some(({ state }) => state === name)) return name;
    const pin = cell.pins.find((candidate) => candidate.name === name);
    if (!pin?.function || pin.direction === "input" || pin.direction === "inout") return name;
    return within.includes(name) ? undefined : expressionIn(cell, pin.function, [...within, name]);
  });
}

function functionIn(cell: LibraryCell, text?: string): LogicFunction | undefined {
  const expression = expressionIn(cell, text);
  return expression === undefined ? undefined : logicFunction(expression);
}

function storageLogic(cell: LibraryCell, storage: Storage): CellLogic["storage"][number] {
  const { kind, state, clockAlso } = storage;
  const texts = [storage.clock, storage.data, storage.clear, storage.preset];
  const functions = texts.map((text) => functionIn(cell, text));
  // Knowing only a part of what changes the state would make it look more predictable than it is.
  if (clockAlso || texts.some((text, i) => text !== undefined && !functions[i])) return { kind, state };
  const [clock, data, clear, preset] = functions;
  return { kind, state, clock, data, clear, preset };
}

/** What a one-node state table takes in while `clock` is low, if it keeps its state while `clock` is high. */
function latchedByTable({ inputs, nodes, rows }: StateTable, clock: string): Expression | undefined {
  const terms: Expression[] = [];
  const notEarlier: Expression[] = [];
  for (const row of rows) {
    const [, levels, next] = /^([LH -]+) : - : ([LHN])$/.exec(row) ?? [];
    const columns = levels?.split(" ");
    if (nodes.length > 1 || columns?.length !== inputs.length) return undefined;
    if (columns[inputs.indexOf(clock)] !== (next === "N" ? "H" : "L")) return undefined;
    if (next === "N") continue;
    const operands = inputs.flatMap((input, i) =>
      input === clock || columns[i] === "-" ? [] : [columns[i] === "H" ? input : not(input)],
    );
    if (next === "H") terms.push({ operator: "and", operands: [...notEarlier, ...operands] });
    else notEarlier.push(not({ operator: "and", operands }));
  }
  return { operator: "or", operands: terms };
}

/** Knows the usual clock gate: its clock pin and an enable that is latched while that pin is low. */
function clockGate(
  cell: LibraryCell,
  [output, ...others]: CellLogic["outputs"],
  [latch]: CellLogic["storage"],
): CellLogic["clockGate"] {
  const logic = others.length === 0 ? output?.logic : undefined;
  if (logic?.inputs.length !== 2 || logic.primes[1][0]?.ones !== 0b11 || logic.primes[1].length > 1)
    return undefined;
  const isInput = (name: string): boolean =>
    cell.pins.some((pin) => pin.name === name && pin.direction === "input");
  const [clock, ...more] = logic.inputs.filter(isInput);
  if (!clock || more.length > 0) return undefined;

  let enable: LogicFunction | undefined;
  if (cell.stateTable) {
    const latched = latchedByTable(cell.stateTable, clock);
    enable = latched === undefined ? undefined : logicFunction(latched);
  } else if (latch?.kind === "latch" && logic.inputs.includes(latch.state) && !latch.clear && !latch.preset) {
    const opensLow =
      latch.clock?.inputs.join() === clock && outputOf(latch.clock, 0) > outputOf(latch.clock, 1);
    enable = opensLow ? latch.data : undefined;
  }
  return enable?.inputs.every((name) => name !== clock && isInput(name)) ? { clock, enable } : undefined;
}

export function cellLogic(cell: LibraryCell): CellLogic {
  const outputs = cell.pins
    .filter(({ direction }) => direction === "output" || direction === "inout")
    .map((pin) => ({
      pin: pin.name,
      logic: pin.threeState ? undefined : functionIn(cell, pin.function ?? pin.stateFunction),
    }));
  const storage = cell.storage?.map((bit) => storageLogic(cell, bit)) ?? [];
  return {
    pins: cell.pins.filter(({ direction }) => direction !== "internal").map(({ name }) => name),
    outputs,
    storage,
    clockGate: clockGate(cell, outputs, storage),
  };
}

/** A Verilog gate primitive with this many terminals. Its pins are `Y1`, `Y2`… and then `A1`, `A2`…. */
export function primitiveLogic(name: string, terminals: number): CellLogic | undefined {
  if (!GATE_PRIMITIVES.some((primitive) => primitive === name) || terminals < 2) return undefined;
  const numbered = (letter: string, length: number): string[] =>
    Array.from({ length }, (_, i) => `${letter}${i + 1}`);
  const outputs = numbered("Y", name === "buf" || name === "not" ? terminals - 1 : 1);
  const operands = numbered("A", terminals - outputs.length);
  const plain: Expression = {
    operator: name[0] === "x" ? "xor" : name.endsWith("or") ? "or" : "and",
    operands,
  };
  const logic = logicFunction(name.includes("n") && name !== "and" ? not(plain) : plain);
  return { pins: [...outputs, ...operands], outputs: outputs.map((pin) => ({ pin, logic })), storage: [] };
}
