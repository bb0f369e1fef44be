import { arcsInto, EDGES } from "../../circuit/delay/arcs.ts";
import type { TimedGate, TimedNet, TimingGraph } from "../../circuit/delay/graph.ts";
import type { Edits, Loads } from "../../circuit/delay/loads.ts";
import { totalFf } from "../../circuit/delay/stage.ts";
import { cellLogic } from "../../circuit/logic/cell-logic.ts";
import { literalsOf, type LogicFunction } from "../../circuit/logic/logic-function.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { LibraryCell } from "../../model/library.ts";
import type { WhatIf } from "../../model/retime.ts";
import { fixed, listOf } from "../../model/words.ts";

function refuse(code: string, message: string, hint: string): never {
  throw new InputError({ code, message, hint });
}

function pinsOf({ pins }: LibraryCell): string {
  const outer = pins.filter(({ direction }) => direction !== "internal");
  return outer
    .map(({ name, direction }) => `${direction} ${name}`)
    .sort()
    .join();
}

/** The same for equal functions however they are written, since a function has one set of primes. */
function functionOf(cell: LibraryCell): string {
  const { outputs, storage } = cellLogic(cell);
  const variable = (name: string): string | number => {
    const bit = storage.findIndex(({ state }) => state === name);
    return bit < 0 ? name : bit;
  };
  const primes = (logic?: LogicFunction): string[] | undefined =>
    logic?.primes[1]
      .map((prime) =>
        literalsOf(prime).map(({ input, value }) => `${variable(logic.inputs[input])}=${value}`),
      )
      .map((literals) => literals.sort().join())
      .sort();
  const written = (pin: string): unknown => {
    const { function: text, threeState } = cell.pins.find(({ name }) => name === pin)!;
    return [text, threeState];
  };
  return JSON.stringify([
    outputs.map(({ pin, logic }) => JSON.stringify([pin, primes(logic) ?? written(pin)])).sort(),
    storage.map(({ kind, clock, data, clear, preset }) => [kind, [clock, data, clear, preset].map(primes)]),
    cell.stateTable,
  ]);
}

function hasArcsOf(cell: LibraryCell, other: LibraryCell): boolean {
  return other.pins.every(({ name }) =>
    EDGES.every((edge) =>
      arcsInto(other, name, edge).every(({ from, inputEdge }) =>
        arcsInto(cell, name, edge).some((arc) => arc.from === from && arc.inputEdge === inputEdge),
      ),
    ),
  );
}

const replacements = new WeakMap<LibraryCell, LibraryCell[]>();

/** The other cells with the same pins, function and arcs. */
export function replacementsFor(graph: TimingGraph, cell: LibraryCell): LibraryCell[] {
  if (!replacements.has(cell)) {
    const [pins, logic] = [pinsOf(cell), functionOf(cell)];
    const isAlike = (other: LibraryCell): boolean =>
      other !== cell && pinsOf(other) === pins && functionOf(other) === logic && hasArcsOf(other, cell);
    replacements.set(cell, graph.cells.values().filter(isAlike).toArray());
  }
  return replacements.get(cell)!;
}

export function swappableGate(graph: TimingGraph, instance: string): TimedGate & { cell: LibraryCell } {
  const gate =
    graph.findGate(instance) ??
    refuse(
      "retime.unknown-instance",
      `The design has no instance ${instance}.`,
      "Give its full name, as the report prints it. Gates on no reported path need the netlist.",
    );
  if (gate.cell) return gate as TimedGate & { cell: LibraryCell };
  return gate.cellName === undefined
    ? refuse("retime.unknown-cell", `No file says which cell ${instance} is.`, "Import the netlist.")
    : refuse(
        "retime.unknown-cell",
        `${instance} is ${gate.cellName}, which no imported Liberty has.`,
        "Import its Liberty.",
      );
}

function swapOf(
  graph: TimingGraph,
  { instance, cell: name }: WhatIf["swaps"][number],
): [TimedGate, LibraryCell] {
  const gate = swappableGate(graph, instance);
  const choices = replacementsFor(graph, gate.cell);
  const hint =
    choices.length > 0
      ? `${instance} can become ${listOf(
          choices.map((choice) => choice.name),
          8,
        )}.`
      : `No other cell can stand in for ${gate.cell.name}.`;
  const cell =
    graph.cells.get(name) ?? refuse("retime.unknown-cell", `No imported Liberty has a cell ${name}.`, hint);
  if (cell === gate.cell || choices.includes(cell)) return [gate, cell];
  if (pinsOf(cell) !== pinsOf(gate.cell))
    refuse("retime.other-pins", `${name} has other pins than ${gate.cell.name}.`, hint);
  if (functionOf(cell) !== functionOf(gate.cell))
    refuse("retime.other-function", `${name} has another function than ${gate.cell.name}.`, hint);
  return refuse("retime.other-arcs", `${name} lacks delay tables that ${gate.cell.name} has.`, hint);
}

/** Checks the user's changes against the design. Loads on the same net add up. */
export function editsOf(graph: TimingGraph, { swaps, loads }: WhatIf): Edits {
  const cells = new Map<TimedGate, LibraryCell>();
  for (const [gate, cell] of swaps.map((swap) => swapOf(graph, swap))) {
    if ((cells.get(gate) ?? cell) !== cell)
      refuse("retime.swapped-twice", `${gate.name} is swapped twice.`, "Give one cell.");
    cells.set(gate, cell);
  }
  const addedFf = new Map<TimedNet, number>();
  for (const load of loads) {
    const net =
      graph.findNet(load.net) ??
      refuse(
        "retime.unknown-net",
        `The design has no net ${load.net}.`,
        "Give a net, a pin such as u1/Y, or an instance with one output.",
      );
    addedFf.set(net, (addedFf.get(net) ?? 0) + load.addedFf);
  }
  return { cells, addedFf };
}

export function refuseNegativeLoads({ addedFf }: Edits, loads: Loads): void {
  for (const [net, ff] of addedFf) {
    const presentFf = Math.min(...EDGES.map((edge) => totalFf(loads.on(net, edge))));
    if (presentFf + ff < 0)
      refuse(
        "retime.negative-load",
        `${net.name} has a load of only ${fixed(presentFf, 2)} fF.`,
        "Take less away.",
      );
  }
}
