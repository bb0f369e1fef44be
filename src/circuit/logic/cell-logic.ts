import type { LibraryCell, Storage } from "../../model/library.ts";
import { GATE_PRIMITIVES } from "../../model/netlist.ts";
import { not, parseExpression, type Expression } from "./expression.ts";
import { logicFunction, type LogicFunction } from "./logic-function.ts";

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
  /** For an integrated clock gate, the pin whose pulses it passes or holds back. */
  gatedClockPin?: string;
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

/** A clock gate's one output is its clock pin and, or or, a latched enable. */
function gatedClockPin(cell: LibraryCell, outputs: CellLogic["outputs"]): string | undefined {
  const latches = cell.stateTable !== undefined || cell.storage?.every(({ kind }) => kind === "latch");
  const logic = latches && outputs.length === 1 ? outputs[0].logic : undefined;
  const [clock, ...others] = cell.pins.filter(
    ({ name, direction }) => direction === "input" && logic?.inputs.includes(name),
  );
  if (!logic || !clock?.isClock || others.length > 0) return undefined;
  const bit = 1 << logic.inputs.indexOf(clock.name);
  return logic.primes[1].some(({ zeros }) => zeros & bit) ? undefined : clock.name;
}

export function cellLogic(cell: LibraryCell): CellLogic {
  const outputs = cell.pins
    .filter(({ direction }) => direction === "output" || direction === "inout")
    .map((pin) => ({
      pin: pin.name,
      logic: pin.threeState ? undefined : functionIn(cell, pin.function ?? pin.stateFunction),
    }));
  return {
    pins: cell.pins.filter(({ direction }) => direction !== "internal").map(({ name }) => name),
    outputs,
    storage: cell.storage?.map((storage) => storageLogic(cell, storage)) ?? [],
    gatedClockPin: gatedClockPin(cell, outputs),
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
