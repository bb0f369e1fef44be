import { cellNameOf } from "../../circuit/delay/graph.ts";
import type { Circuit } from "../../circuit/logic/circuit.ts";
import { distinctStages, type Path } from "../../model/design.ts";
import { listOf } from "../../model/words.ts";

/** Says so if the netlist has other cells than the reported paths have. */
export function netlistMismatch(circuit: Circuit, paths: Path[]): string | undefined {
  const differing = [...distinctStages(paths)].filter(
    (stage) =>
      stage.cell !== "" &&
      (circuit.findGate(stage.instance)?.cell ?? cellNameOf(stage)) !== cellNameOf(stage),
  );
  const names = [...new Set(differing.map(({ instance }) => instance))];
  return names.length > 0
    ? `The netlist and the report give different cells for ${listOf(names)}.`
    : undefined;
}
