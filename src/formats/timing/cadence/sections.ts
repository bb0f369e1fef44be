import { type Block, truncated } from "../printed-path.ts";
import { isRule, readTable, type Table } from "./table.ts";

/** The parts of a path in either Cadence layout. */
export interface Sections {
  /** Names and the slack equation. */
  header: string[];
  table?: Table;
  /** The lines that introduce the capture clock's table. */
  otherEnd: string[];
  otherEndTable?: Table;
  linesUsed: number;
}

const OTHER_END = /^\s*(?:$|Clock (?:Rise|Fall) Edge|[-+=] [A-Z]|Other End Path)/;
const LONGEST_HEADER = 200;

export function sectionsOf(block: Block): Sections {
  const { lines } = block;
  const top = lines.slice(0, LONGEST_HEADER).findIndex(isRule);
  if (top < 0) {
    if (block.needsTable) throw truncated(block);
    return { header: lines.slice(0, LONGEST_HEADER), otherEnd: [], linesUsed: 1 };
  }
  const table = readTable(block, top);
  let next = table.end;
  while (next < lines.length && OTHER_END.test(lines[next])) next++;
  const otherEnd = lines.slice(table.end, next);
  const hasOtherEnd = otherEnd.some((line) => /Clock (?:Rise|Fall) Edge|Other End Path/.test(line));
  const otherEndTable = hasOtherEnd ? readTable(block, next) : undefined;
  return {
    header: lines.slice(0, top),
    table,
    otherEnd,
    otherEndTable,
    linesUsed: (otherEndTable ?? table).end,
  };
}
