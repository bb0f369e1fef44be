import type { Edge } from "../../../model/timing.ts";
import { Point } from "../printed-path.ts";
import { assignNumbers } from "./assign.ts";
import type { Columns } from "./columns.ts";
import { RowNumbers, skipSpaces, wordEnd } from "./numbers.ts";

const LOCATION = /\( ?(-?\d{1,9}(?:\.\d+)?), *(-?\d{1,9}(?:\.\d+)?) ?\)/;
const CONTINUATION = /^ {8,}(?:-?\d+(?:\.\d+)?|--)(?:[ &*#+@H]|$)/;
/** Names may begin this much before their heading. */
const NAMES_SLOP = 4;

const numbers = new RowNumbers();

function edgeAt(line: string, i: number): Edge | undefined {
  if (i + 1 < line.length && line[i + 1] !== " ") return undefined;
  const mark = line[i];
  if (mark === "^" || mark === "r") return "rise";
  return mark === "v" || mark === "f" ? "fall" : undefined;
}

/** Reads `name (cell)` at `start` and returns its end, or returns -1 if a label stands there. */
function takeName(row: Point, line: string, start: number): number {
  const nameEnd = wordEnd(line, start);
  if (nameEnd + 1 >= line.length || line[nameEnd + 1] !== "(") return -1;
  const end = wordEnd(line, nameEnd + 1);
  if (line[end - 1] !== ")") return -1;
  const name = line.slice(start, nameEnd);
  const cell = line.slice(nameEnd + 2, end - 1);
  if (name === "slack" && (cell === "MET" || cell === "VIOLATED")) return -1;
  row.cell = cell;
  if (cell === "net" || cell === "in" || cell === "out" || cell === "inout") row.name = name;
  else row.nameAsPin(name);
  return end;
}

function readNumbersFirst(row: Point, line: string, namesStart: number): void {
  let i = skipSpaces(line, 0);
  while (i < line.length) {
    const mayBeName = i >= namesStart - 1;
    // A name can look like a number or an edge, so it is tried first.
    if (mayBeName && takeName(row, line, i) >= 0) return;
    let end = row.edge === undefined ? numbers.take(line, i) : -1;
    if (end < 0 && row.edge === undefined && (row.edge = edgeAt(line, i))) end = i + 1;
    if (end < 0) {
      const isMark = i < namesStart - NAMES_SLOP && (numbers.count > 0 || line.startsWith("-- ", i));
      if (!isMark) break;
      end = wordEnd(line, i);
    }
    i = skipSpaces(line, end);
  }
  if (takeName(row, line, i) < 0) row.label = line.slice(i).trimEnd();
}

/** Reads numbers and marks up to the edge, and returns where the first number began. */
function takeNumbersAndEdge(row: Point, line: string, from: number): number {
  let firstNumber = line.length;
  for (let i = skipSpaces(line, from); i < line.length && row.edge === undefined;) {
    const end = numbers.take(line, i);
    if (end >= 0) firstNumber = Math.min(firstNumber, i);
    else if (numbers.count > 0) row.edge = edgeAt(line, i);
    i = skipSpaces(line, end >= 0 ? end : wordEnd(line, i));
  }
  return firstNumber;
}

/** Returns the line that held the numbers. */
function readNameFirst(row: Point, line: string, next: string): string {
  const start = skipSpaces(line, 0);
  const nameEnd = takeName(row, line, start);
  // A clock's name, which may be a number, comes before the bracket in its label.
  const firstNumber = takeNumbersAndEdge(row, line, nameEnd < 0 ? line.indexOf(")") + 1 : nameEnd);
  if (nameEnd < 0) row.label = line.slice(start, firstNumber).trimEnd();
  if (numbers.count > 0 || !CONTINUATION.test(next)) return line;
  takeNumbersAndEdge(row, next, 0);
  return next;
}

/** Whether a line holds only the numbers of the row above it, whose name was too long. */
export function isContinuation(line: string, { namesStart }: Columns): boolean {
  return namesStart === undefined && CONTINUATION.test(line);
}

/** Reads the row that begins on `line`: a pin, port, net or label. Its numbers may stand on `next`. */
export function readRow(line: string, next: string, columns: Columns): Point {
  const row = new Point();
  let numbersLine = line;
  numbers.count = 0;
  if (columns.namesStart === undefined) numbersLine = readNameFirst(row, line, next);
  else readNumbersFirst(row, line, columns.namesStart);
  if (numbers.count === 0) return row;
  assignNumbers(row, numbers, columns);
  row.decimals = numbers.decimals[numbers.count - 1];
  const location = columns.hasLocation && LOCATION.exec(numbersLine);
  if (location) [row.xUm, row.yUm] = [Number(location[1]), Number(location[2])];
  return row;
}
