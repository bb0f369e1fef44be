import type { LibraryCell } from "../../model/library.ts";
import type { Stage } from "../../model/timing.ts";
import { cellLogic } from "../logic/cell-logic.ts";
import { outputOf, type LogicFunction } from "../logic/logic-function.ts";

/** Two inputs that each switch the output alone, and still switch it together: they drive it in parallel. */
export interface SimultaneousSwitch {
  /** Bit `i` is input `i` before the two switch. */
  before: number;
  inputs: [number, number];
}

const MOST_INPUTS = 12;

/** The transitions that multiple-input switching speeds up (Beniwal et al., "LiMo"), by enumeration. */
export function simultaneousSwitches(logic: LogicFunction): SimultaneousSwitch[] {
  const found: SimultaneousSwitch[] = [];
  const count = logic.inputs.length;
  for (let before = 0; count <= MOST_INPUTS && before < 2 ** count; before++) {
    const switches = (mask: number): boolean => outputOf(logic, before ^ mask) !== outputOf(logic, before);
    const deciding = [...logic.inputs.keys()].filter((i) => switches(1 << i));
    for (const i of deciding) {
      for (const j of deciding)
        if (i < j && switches((1 << i) | (1 << j))) found.push({ before, inputs: [i, j] });
    }
  }
  return found;
}

type Crossing = Pick<Stage, "inputPin" | "outputPin" | "edge">;

/** Every way through a cell, and whether another input can speed it up. */
function crossingsOf(cell: LibraryCell): (Required<Crossing> & { exposed: boolean })[] {
  return cellLogic(cell).outputs.flatMap(({ pin: outputPin, logic }) => {
    if (!logic) return [];
    const switches = simultaneousSwitches(logic);
    return logic.inputs.flatMap((inputPin, i) =>
      (["rise", "fall"] as const).map((edge, from) => ({
        inputPin,
        outputPin,
        edge,
        exposed: switches.some(
          ({ before, inputs }) => inputs.includes(i) && outputOf(logic, before) === from,
        ),
      })),
    );
  });
}

const crossings = new WeakMap<LibraryCell, ReturnType<typeof crossingsOf>>();

/** Whether a second input can speed a stage up, whichever pins and edge the report leaves open. */
export function canSwitchTogether(cell: LibraryCell, { inputPin, outputPin, edge }: Crossing): boolean {
  if (!crossings.has(cell)) crossings.set(cell, crossingsOf(cell));
  const possible = crossings
    .get(cell)!
    .filter(
      (one) =>
        one.inputPin === (inputPin ?? one.inputPin) &&
        one.outputPin === (outputPin ?? one.outputPin) &&
        one.edge === (edge ?? one.edge),
    );
  return possible.length > 0 && possible.every(({ exposed }) => exposed);
}
