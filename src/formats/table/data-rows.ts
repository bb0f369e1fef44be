import type { ReadNotes } from "../../model/file-content.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped } from "../format.ts";
import { saysSimulated, statedFacts, type Facts } from "./facts.ts";
import { labelOf } from "./header-row.ts";
import { columnOf, type Layout } from "./layout.ts";
import { MEASUREMENTS } from "./roles.ts";
import { diagnosticAt, errorAt, isComment, quoted, spanOf, type Row } from "./sheet.ts";

const SUMMARY = /^((grand |sub)?totals?|average|avg|mean|median|std\.? ?dev|stdev):?$/i;
/** In a long table these may be the name of a corner or a path. */
const WIDE_SUMMARY = /^(min(imum)?|max(imum)?|sum|count|std|sigma|range|cpk?):?$/i;
const CUT_OFF_HINT = "Copy the file again. If it is complete, end its last line with a line end.";
/** With this many numbers of one length before it, a shorter one is no accident of rounding. */
const ROWS_THAT_FIX_A_FORMAT = 50;

const decimalsOf = (cell: string): number => /[.,](\d*)$/.exec(cell)?.[1].length ?? 0;
const sizeOf = (cell: string): number => Math.abs(Number(cell.replace(",", ".")));

/** Looks for signs that a last row without a line end was cut off. */
function checkLastRow(layout: Layout, row: Row, previous: Row | undefined, notes: ReadNotes): void {
  const cutOff = (evidence: string): never => {
    const message = `The file seems to be cut off: ${evidence}.`;
    throw errorAt(layout.sheet, row.line, { code: "table.truncated", message, hint: CUT_OFF_HINT });
  };
  const earlier = [...layout.sample.filter(({ line }) => line < row.line), ...(previous ? [previous] : [])];
  const width = Math.max(
    layout.columns.length,
    Math.min(previous?.cells.length ?? 0, layout.columns.length + 1),
  );
  if (row.cells.length < width) cutOff(`its last row has ${row.cells.length} of ${width} cells`);

  const column = layout.columns[row.cells.length - 1];
  if (!column || column.role === "ignored" || earlier.length === 0) return;
  const cell = row.cells[column.index];
  const others = earlier.map(({ cells }) => cells[column.index] ?? "");
  if (cell === "" && !others.includes("")) cutOff(`its last row has no ${quoted(column.header)}`);
  if (![...MEASUREMENTS, "predicted"].includes(column.role) || !/^\d[\d.,]*$/.test(cell)) return;

  const numbers = others.filter((other) => /^\d+([.,]\d+)?$/.test(other));
  if (numbers.length === 0) return;
  const short = `its last number, ${quoted(cell)}, is shorter than those before it`;
  const isTiny = column.quantity !== "slack" && numbers.every((other) => sizeOf(cell) < sizeOf(other) / 3);
  if (/[.,]$/.test(cell) || (isTiny && !/[.,]/.test(cell))) cutOff(short);
  if (!numbers.every((other) => decimalsOf(other) > decimalsOf(cell))) return;
  if (numbers.length >= ROWS_THAT_FIX_A_FORMAT) cutOff(short);
  const message = `The file may be cut off: ${short}.`;
  notes.warnings.push(
    diagnosticAt(layout.sheet, row.line, { code: "table.maybe-truncated", message, hint: CUT_OFF_HINT }),
  );
}

/** A second preamble, as in two datalogs joined end to end, would put its rows on the first one's dies. */
function checkNote(layout: Layout, row: Row): void {
  const stated = Object.entries(statedFacts([row.cells])).filter(([key]) => !/^(test|isPattern)$/.test(key));
  if (stated.every(([key, value]) => layout.facts[key as keyof Facts] === value)) return;
  throw errorAt(layout.sheet, row.line, {
    code: "table.second-preamble",
    message: `${quoted(row.cells.join(" ").trim())} changes the lot, wafer, die or condition in the middle of the table.`,
    hint: "Split the file here, or give each row these facts in columns.",
  });
}

function checkWidth({ sheet, columns }: Layout, row: Row, mayBeShort: boolean): void {
  const count = row.cells.length > columns.length ? spanOf(row) : row.cells.length;
  if (row.cells.length >= columns.length ? count <= columns.length : mayBeShort) return;
  throw errorAt(sheet, row.line, {
    code: "table.ragged-row",
    message: `This row has ${countOf(count, "cell")} where the header has ${columns.length}.`,
    hint:
      count > columns.length
        ? "Give every column a header, and put quotes around a cell that holds the separator."
        : "Complete the row or remove it.",
  });
}

/**
 * Calls `onRow` with each row of data, which has a cell for every column. Counts the other rows in
 * `notes`, and returns whether any of them says that the data is simulated.
 */
export async function forEachDataRow(
  layout: Layout,
  notes: ReadNotes,
  onRow: (row: Row) => void,
): Promise<boolean> {
  const { sheet, header, block, columns } = layout;
  const isWide = (columnOf(layout, "test-values") ?? columnOf(layout, "die-values")) !== undefined;
  const heading = new Set(
    sheet.top
      .filter(({ line }) => line >= header.line && line <= block.lastLine)
      .map(({ cells }) => cells.join()),
  );
  const headingLabels = new Set(sheet.top.filter(({ cells }) => heading.has(cells.join())).map(labelOf));
  let simulated = block.preamble.some(({ cells }) => saysSimulated(cells.join(" ")));
  let previous: Row | undefined;

  /** What a row is, in the plural, if it is not data. */
  const otherKind = (row: Row): string | undefined => {
    const label = labelOf(row);
    if (isComment(row)) return "comment lines";
    if (headingLabels.has(label) && heading.has(row.cells.join())) return "repeated header rows";
    if (SUMMARY.test(label) || (isWide && WIDE_SUMMARY.test(label))) return "rows of totals or statistics";
    const isNote =
      label.endsWith(":") ||
      (/[\s:=]|^[^\p{L}\p{N}]+$/u.test(label) && row.cells.filter(Boolean).length === 1);
    return isNote ? "lines of text among the rows" : undefined;
  };

  await sheet.forEachRow((row) => {
    if (row.line <= block.lastLine) return;
    const isLikePrevious = row.cells[0] === previous?.cells[0] && row.cells[0] !== "";
    const kind = isLikePrevious ? undefined : otherKind(row);
    if (kind) {
      checkNote(layout, row);
      simulated ||= saysSimulated(row.cells.join(" "));
      return countSkipped(notes, kind);
    }
    if (row.unterminated) checkLastRow(layout, row, previous, notes);
    // A tester that stops at a part's first fail leaves the rest of its row off.
    if (row.cells.length !== columns.length) checkWidth(layout, row, isWide);
    previous = row;
    const missing = columns.length - row.cells.length;
    onRow(missing > 0 ? { ...row, cells: [...row.cells, ...Array<string>(missing).fill("")] } : row);
  });
  if (!previous) {
    throw errorAt(sheet, header.line, {
      code: "table.no-rows",
      message: "The table has a header and no rows.",
      hint: "Check that the tool that wrote it finished.",
    });
  }
  return simulated;
}
