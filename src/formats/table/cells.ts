import type { Diagnostic, InputError } from "../../model/diagnostic.ts";
import type { PathReference } from "../../model/silicon.ts";
import type { ColumnUnit } from "../../model/table-layout.ts";
import { readColumnUnit } from "./headers.ts";
import { columnOf, type Column, type Layout } from "./layout.ts";
import { isAbsent, plainId, splitSuffix } from "./numbers.ts";
import { errorAt, quoted, type Row } from "./sheet.ts";

export function cellError({ sheet }: Layout, row: Row, { header }: Column, fault: Diagnostic): InputError {
  return errorAt(sheet, row.line, { ...fault, message: `Column ${quoted(header)}: ${fault.message}` });
}

export function missingUnit(cell: string): Diagnostic {
  return {
    code: "table.no-unit",
    message: `Nothing says what unit ${quoted(cell)} is in.`,
    hint: 'Put the unit in the header, as in min_period_ps, give a recipe with "unit", or use --time-unit.',
  };
}

/** A number with the unit that was typed beside it, if any. */
export interface Amount {
  value: number;
  suffix: string;
  /** The cell's own unit, or else its column's. */
  unit?: ColumnUnit;
}

/** Undefined for a cell that says that it has no value. Throws for one that is no number. */
export function readAmount(
  layout: Layout,
  row: Row,
  column: Column,
  cell = row.cells[column.index],
): Amount | undefined {
  const quick = layout.numbers.plainValue(cell);
  if (!Number.isNaN(quick)) return { value: quick, suffix: "", unit: column.unit };
  if (isAbsent(cell)) return undefined;
  const { digits, suffix } = splitSuffix(cell);
  const value = layout.numbers.read(digits === "" || cell.length > 100 ? cell : digits);
  if (typeof value !== "number") throw cellError(layout, row, column, value);
  return { value, suffix, unit: suffix === "" ? column.unit : readColumnUnit(suffix) };
}

/** Returns a function that gives a row's cell in the column with this role, unless it is blank. */
export function textReader(layout: Layout, role: Column["role"]): (row: Row) => string | undefined {
  const column = columnOf(layout, role);
  return ({ cells }) => (column && cells[column.index] !== "" ? plainId(cells[column.index]) : undefined);
}

/** Returns a function that reads which path a row is about. A path outranks a test, and a test a pattern. */
export function referenceReader(layout: Layout): (row: Row) => PathReference & { isPattern?: boolean } {
  const [path, test, pattern, number, start, end] = (
    ["path", "test", "pattern", "test-number", "startpoint", "endpoint"] as const
  ).map((role) => textReader(layout, role));
  return (row) => {
    const [startpoint, endpoint] = [start(row), end(row)];
    const testNumber = /^\d{1,15}$/.test(number(row) ?? "") ? Number(number(row)) : undefined;
    const name =
      path(row)?.replace(/^\d{1,3}([, \u00a0\u202f]\d{3})+$/, (grouped) => grouped.replace(/\D/g, "")) ??
      test(row);
    const label = name ?? pattern(row) ?? (testNumber === undefined ? number(row) : undefined) ?? "";
    if (label === "" && !startpoint && !endpoint && testNumber === undefined) {
      throw errorAt(layout.sheet, row.line, {
        code: "table.no-path",
        message: "This row does not say which path or test it is about.",
        hint: "Fill in the cell or remove the row.",
      });
    }
    return {
      label,
      ...(testNumber !== undefined && { testNumber }),
      ...(startpoint && { startpoint }),
      ...(endpoint && { endpoint }),
      ...(name === undefined && !endpoint && pattern(row) && { isPattern: true }),
    };
  };
}
