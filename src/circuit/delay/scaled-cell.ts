import type { ByEdge, DelayTable, LibraryCell } from "../../model/library.ts";
import { EDGES } from "./arcs.ts";

function scaled(
  tables: ByEdge<DelayTable> | undefined,
  factors: ByEdge<number>,
): ByEdge<DelayTable> | undefined {
  const result = tables && { ...tables };
  for (const edge of EDGES) {
    const [table, factor] = [tables?.[edge], factors[edge]];
    if (!table || factor === undefined) continue;
    result![edge] = { ...table, valuesPs: table.valuesPs.map((row) => row.map((ps) => factor * ps)) };
  }
  return result;
}

/** A cell that is weaker or stronger on an output edge, so that its delay and its slew change by the same factor. */
export function scaledCell(cell: LibraryCell, factors: ByEdge<number>): LibraryCell {
  const pins = cell.pins.map((pin) => ({
    ...pin,
    arcs: pin.arcs?.map((arc) => ({
      ...arc,
      delay: scaled(arc.delay, factors),
      transition: scaled(arc.transition, factors),
    })),
  }));
  return { ...cell, pins };
}
