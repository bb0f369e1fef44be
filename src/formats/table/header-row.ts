import { median } from "../../learn/statistics.ts";
import type { ColumnRole } from "../../model/table-layout.ts";
import { readUnit } from "../tester-units.ts";
import { dieInHeader, readColumnUnit, readHeader, splitUnit } from "./headers.ts";
import { isComment, spanOf, type Row } from "./sheet.ts";

const LAST_HEADER_ROW = 200;
const SCORED_CELLS = 48;
const TELLING_ROLES = new Set<ColumnRole>([
  "path",
  "test",
  "pattern",
  "die",
  "value",
  "predicted",
  "die-values",
]);
const DIE_FACTS = new Set<ColumnRole | undefined>([
  "lot",
  "wafer",
  "die-x",
  "die-y",
  "site",
  "voltage",
  "temperature",
]);
const LIMIT_LABEL =
  /^(limit[ _]?([lu]|lo|hi|low|high|min|max)|(lo|low|lower|hi|high|upper|min|max)[ _]?(limit|lim|spec)s?|[lu]sl|[lhu]l)( ?[([].*)?:?$/i;
export const UNITS_LABEL = /^[([]?units?[)\]]?:?$/i;

/** The first cell that is not blank. */
export const labelOf = ({ cells }: Pick<Row, "cells">): string => cells.find((cell) => cell !== "")!;

/** In `path\die` and `path/die`, the first word names the column and the second the row of headers. */
export function cornerName(header: string): string {
  const parts = header.split(/\s*[\\/]\s*/, 3);
  return parts.length === 2 && parts.every((part) => readHeader(part).role) ? parts[0] : header;
}

function scoreOf(row: Row): number {
  const roles = new Set<ColumnRole>();
  for (const cell of row.cells.slice(0, SCORED_CELLS)) {
    if (cell.endsWith(":") || /[:=]\s*\S/.test(cell) || !/\p{L}/u.test(cell) || readUnit(cell)) continue;
    const role = readHeader(cornerName(cell)).role ?? (dieInHeader(splitUnit(cell).name) && "die-values");
    if (role && role !== "ignored") roles.add(role);
  }
  const score = roles.values().reduce((sum, role) => sum + (TELLING_ROLES.has(role) ? 2 : 1), 0);
  return isComment(row) ? score - 0.5 : score;
}

/** The row that names the most columns, among those as wide as the rows below them. */
export function findHeader(rows: Row[]): { row: Row; score: number } | undefined {
  const spans = rows.slice(0, LAST_HEADER_ROW + 40).map(spanOf);
  let best: { row: Row; score: number; index: number } | undefined;
  for (const [index, row] of rows.slice(0, LAST_HEADER_ROW).entries()) {
    if (best && best.score >= 4 && index > best.index + 20 && spans[index] <= spans[best.index]) continue;
    if (row.cells.filter((cell) => cell !== "").length < 2) continue;
    const below = spans.slice(index + 1, index + 40);
    const isNarrow = below.length > 0 && spans[index] < median(below);
    const score = scoreOf(row) - (isNarrow ? 3 : 0);
    const isWider = best && score === best.score && spans[index] > spans[best.index] && score > 0;
    if (!best || score > best.score || isWider) best = { row, score, index };
  }
  return best;
}

/** The rows next to the header that say more about each column. */
export interface HeaderBlock {
  units?: Row;
  testNumbers?: Row;
  /** The lot, wafer, condition and so on of each column, in a table with a column for each die. */
  dieFacts: Map<ColumnRole, Row>;
  /** The header lists dies although its first cell says "die": the table is a transposed datalog. */
  isTransposed: boolean;
  /** Titles, comments and `Key: value` lines. */
  preamble: Row[];
  /** The data starts after this line. */
  lastLine: number;
}

function isUnitsRow(row: Row): boolean {
  const filled = row.cells.filter((cell) => cell !== "" && cell !== "-");
  if (filled.some((cell) => /\d/.test(cell))) return false;
  if (filled.some((cell) => UNITS_LABEL.test(cell))) return true;
  const units = filled.filter((cell) => /^[([].*[)\]]$/.test(cell) || readColumnUnit(cell));
  // A row of F marks is not in Fahrenheit.
  return units.length > filled.length / 2 && units.some((cell) => cell.length > 1 || readUnit(cell));
}

/** A row of limits, or one that only underlines the header. */
function isUnneeded({ cells }: Row): boolean {
  const isLimitLabel = (cell: string): boolean => LIMIT_LABEL.test(cell);
  return (
    cells.every((cell) => /^[-=:]*$/.test(cell)) ||
    isLimitLabel(labelOf({ cells })) ||
    isLimitLabel(cells.findLast(Boolean)!)
  );
}

export function readHeaderBlock(rows: Row[], header: Row): HeaderBlock {
  const at = rows.indexOf(header);
  const block: HeaderBlock = {
    dieFacts: new Map(),
    isTransposed: false,
    preamble: [],
    lastLine: header.line,
  };
  const listsDies = readHeader(labelOf(header)).role === "die";

  const take = (row: Row): boolean => {
    const isBelow = row.line > header.line;
    if (isComment(row)) return false;
    const isFull = spanOf(row) > 2 && spanOf(row) >= spanOf(header);
    const { role: named } = readHeader(labelOf(row));
    const role = named?.replace(/^path-/, "die-") as ColumnRole | undefined;
    if (isUnitsRow(row) && (isBelow || isFull)) block.units = row;
    else if (role === "test-number" && (isBelow || isFull)) block.testNumbers = row;
    else if (DIE_FACTS.has(role) && isFull && /^\P{N}*$/u.test(labelOf(row)) && (listsDies || !isBelow)) {
      block.dieFacts.set(role!, row);
      block.isTransposed = listsDies;
    } else if (isBelow && listsDies && role === "path" && row.cells.filter(Boolean).length === 1) {
      block.isTransposed = true;
    } else return isBelow && isUnneeded(row);
    return true;
  };

  let first = at;
  while (first > 0 && take(rows[first - 1])) first--;
  for (let next = at + 1; next < rows.length && take(rows[next]); next++) block.lastLine = rows[next].line;
  block.preamble = rows.slice(0, first);
  return block;
}
