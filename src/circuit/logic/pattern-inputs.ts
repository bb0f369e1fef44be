import { InputError } from "../../model/diagnostic.ts";
import { NameIndex } from "../../model/names.ts";
import type { PatternSet } from "../../model/patterns.ts";
import { countOf, listOf } from "../../model/words.ts";
import type { Circuit } from "./circuit.ts";
import type { Net } from "./flatten.ts";
import type { Value } from "./logic-function.ts";

/** The source that one column of a pattern set drives. */
export interface PatternInput {
  net: Net;
  /** The column gives the value at an output that shows the complement of the state. */
  inverted: boolean;
}

function inputFinder(circuit: Circuit): (name: string) => PatternInput | undefined {
  const ports = new Set(circuit.inputs.map(({ net }) => net));
  const byName = new NameIndex(circuit.registers.map(({ name, state }) => [name, state]));
  return (name) => {
    const net = circuit.findInput(name) ?? byName.get(name) ?? circuit.findNet(name);
    if (net === undefined) return undefined;
    if (ports.has(net) || circuit.registerOf(net)) return { net, inverted: false };
    const shown = circuit.stateShownOn(net);
    return shown && { net: shown.register.state, inverted: shown.inverted };
  };
}

/** Checks a pattern set against the circuit, and gives the source behind each of its inputs. */
export function bindPatterns(
  circuit: Circuit,
  { inputs, patterns }: PatternSet,
  file?: string,
): PatternInput[] {
  const refuse = (code: string, message: string, hint: string): never => {
    throw new InputError({ code, file, message, hint });
  };
  const bound = inputs.map(inputFinder(circuit));
  const unknown = inputs.filter((_, i) => !bound[i]);
  if (unknown.length > 0) {
    const hint =
      "Check that the patterns were made for this netlist, and that the flops' Liberty is imported.";
    refuse(
      "patterns.unknown-pin",
      `${circuit.name} has no input port or flop named ${listOf(unknown)}.`,
      hint,
    );
  }
  const columns = new Map<Net, string>();
  bound.forEach((input, i) => {
    const earlier = columns.get(input!.net);
    if (earlier !== undefined)
      refuse("patterns.duplicate-pin", `${earlier} and ${inputs[i]} are the same input.`, "Give it once.");
    columns.set(input!.net, inputs[i]);
  });
  for (const pattern of patterns) {
    for (const which of ["first", "second"] as const) {
      const vector = pattern[which];
      const subject = `The ${which} vector of pattern ${pattern.name} has`;
      const hint = "Give a 0, a 1 or an X for each input.";
      if (vector.length !== inputs.length)
        refuse(
          "patterns.width",
          `${subject} ${countOf(vector.length, "value")} for ${countOf(inputs.length, "input")}.`,
          hint,
        );
      const [stray] = /[^01X]/.exec(vector) ?? [];
      if (stray) refuse("patterns.value", `${subject} the value "${stray}".`, hint);
    }
  }
  return bound as PatternInput[];
}

/** The values that a vector gives to sources, without its Xs: what `Circuit.evaluate` takes. */
export function sourceValues(inputs: PatternInput[], vector: string): [Net, Value][] {
  return inputs.flatMap(({ net, inverted }, i): [Net, Value][] =>
    vector[i] === "X" ? [] : [[net, (vector[i] === "1") === inverted ? 0 : 1]],
  );
}
