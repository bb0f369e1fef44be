import { Point } from "../printed-path.ts";

type Role = "fanout" | "load" | "slew" | "derate" | "crosstalk" | "delay" | "time" | "other";

const ROLES = new Map<string, Role>([
  ["Fanout", "fanout"],
  ["Cap", "load"],
  ["Trans", "slew"],
  ["Slew", "slew"],
  ["Derate", "derate"],
  ["Delta", "crosstalk"],
  ["Incr", "delay"],
  ["Delay", "delay"],
  ["Path", "time"],
  ["Time", "time"],
]);

/** How far a number may end from the end of its heading and still stand under it. */
const SLOP = 4;
const [SPACE, OPEN, MINUS, DOT, ZERO, NINE] = [..." (-.09"].map((char) => char.charCodeAt(0));
const MARKS = "&*#+@H";
const LOCATION = /\( ?(-?\d+(?:\.\d+)?), *(-?\d+(?:\.\d+)?) ?\)/;

interface Column {
  heading: string;
  role: Role;
  end: number;
}

export interface Columns {
  /** Of numbers, up to the running time. */
  list: Column[];
  /** Where the description begins if it follows the numbers, as in OpenSTA. */
  descriptionStart?: number;
  hasLocation: boolean;
}

/** A row of the table: a pin, port or net, or else a `label` such as "library setup time". */
export class Row extends Point {
  label?: string;
  /** The decimals of the last number. */
  decimals = 0;
}

/** The columns that a line announces, if it is the heading of a point table. */
export function columnsOf(line: string): Columns | undefined {
  if (!/^\s*Point\s|\sDescription\b/.test(line)) return undefined;
  const words = [...line.matchAll(/\S+/g)];
  const list: Column[] = words
    .filter(([word]) => word !== "Point" && word !== "Description")
    .map(({ 0: heading, index }) => ({
      heading,
      role: ROLES.get(heading) ?? "other",
      end: index + heading.length,
    }));
  // With -variation, Incr and Path each end in a Value. Those add up; Sensit and Corner do not.
  const values = list.filter(({ heading }) => heading === "Value");
  if (values.length >= 2)
    [values[values.length - 2].role, values[values.length - 1].role] = ["delay", "time"];
  const time = list.findLastIndex(({ role }) => role === "time");
  if (time < 0) return undefined;
  const description = words.find(([word]) => word === "Description");
  return {
    list: list.slice(0, time + 1),
    descriptionStart: description === words[0] ? undefined : description?.index,
    hasLocation: line.includes("Location"),
  };
}

/** The numbers of the row being read. They are reused, because this is the import's hot loop. */
const MOST_NUMBERS = 32;
const values = new Float64Array(MOST_NUMBERS);
const ends = new Int32Array(MOST_NUMBERS);
const decimals = new Int32Array(MOST_NUMBERS);
const POWERS_OF_TEN = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`));
let count = 0;

function skipSpaces(line: string, from: number): number {
  let i = from;
  while (i < line.length && line.charCodeAt(i) === SPACE) i++;
  return i;
}

function wordEnd(line: string, from: number): number {
  const space = line.indexOf(" ", from);
  return space < 0 ? line.length : space;
}

/** Takes the word at `start` if it is a number, with or without a mark. Returns its end, or else -1. */
function takeNumber(line: string, start: number): number {
  const first = line.charCodeAt(start) === MINUS ? start + 1 : start;
  let digits = 0;
  let dot = -1;
  let i = first;
  for (; i < line.length; i++) {
    const code = line.charCodeAt(i);
    if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
    else if (code === DOT && dot < 0 && i > first) dot = i;
    else break;
  }
  if (i === first || i - first >= POWERS_OF_TEN.length || count === MOST_NUMBERS) return -1;
  const end = i < line.length && line.charCodeAt(i) !== SPACE && MARKS.includes(line[i]) ? i + 1 : i;
  if (end < line.length && line.charCodeAt(end) !== SPACE) return -1;
  decimals[count] = dot < 0 ? 0 : i - dot - 1;
  values[count] = (first > start ? -digits : digits) / POWERS_OF_TEN[decimals[count]];
  ends[count++] = i;
  return end;
}

function assign(row: Row, role: Role, value: number): void {
  if (role === "time") row.time = value;
  else if (role === "delay") row.delay = value;
  else if (role === "slew") row.slew = value;
  else if (role === "load") row.load = value;
  else if (role === "fanout") row.fanout = value;
  else if (role === "derate") row.derate = value;
  else if (role === "crosstalk") row.crosstalk = value;
}

/** Works from the right, where the running time anchors the row. A wide number shifts those after it. */
function assignByPosition(row: Row, { list }: Columns): void {
  let column = list.length - 1;
  row.time = values[count - 1];
  for (let n = count - 2; n >= 0 && column > 0; n--) {
    const expectedEnd = ends[n] - (ends[n + 1] - list[column].end);
    column--;
    while (column > n && expectedEnd - list[column - 1].end < list[column].end - expectedEnd) column--;
    assign(row, list[column].role, values[n]);
  }
}

/** Headings that are blank on some kind of pin row, the fullest kind first. */
const BLANK_ON_PINS = [
  ["Fanout"],
  ["Fanout", "Cap"],
  ["Fanout", "DTrans", "Delta"],
  ["Fanout", "Cap", "DTrans", "Delta"],
  ["Fanout", "Cap", "DTrans", "Delta", "Derate"],
];

/** For a row whose long name has pushed the numbers out of their columns and closed up the blanks. */
function assignByCount(row: Row, { list }: Columns): void {
  const filled =
    BLANK_ON_PINS.map((blank) => list.filter(({ heading }) => !blank.includes(heading))).find(
      ({ length }) => length === count,
    ) ?? list.filter(({ role }) => role === "delay" || role === "time").slice(-count);
  filled.forEach(({ role }, i) => assign(row, role, values[count - filled.length + i]));
}

/** A net has a whole fanout and a load. Design Compiler adds a delay, a time and an edge. */
function assignToNet(row: Row, { list }: Columns): void {
  const timed = row.edge !== undefined && count >= 2;
  if (timed) row.delay = values[count - 2];
  const own = timed ? count - 2 : count;
  let n = 0;
  if (n < own && decimals[n] === 0 && list.some(({ role }) => role === "fanout")) row.fanout = values[n++];
  if (n < own && list.some(({ role }) => role === "load")) row.load = values[n];
}

/** Reads `name (cell)` at `start` and returns its end, or returns -1 if a label stands there. */
function takeName(row: Row, line: string, start: number): number {
  const nameEnd = wordEnd(line, start);
  if (nameEnd + 1 >= line.length || line.charCodeAt(nameEnd + 1) !== OPEN) return -1;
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

function readNumbersFirst(row: Row, line: string, descriptionStart: number): void {
  let i = skipSpaces(line, 0);
  // A number that begins in the description's column is a net's name.
  while (i < line.length && (i !== descriptionStart || line[wordEnd(line, i) + 1] !== "(")) {
    const end = takeNumber(line, i);
    if (end < 0) break;
    i = skipSpaces(line, end);
  }
  if (line[i + 1] === " " && line[i + 2] !== "(" && (line[i] === "^" || line[i] === "v")) {
    row.edge = line[i] === "^" ? "rise" : "fall";
    i += 2;
  }
  if (takeName(row, line, i) < 0) row.label = line.slice(i).trimEnd();
}

/** Reads numbers and marks up to the edge, and returns where the first number began. */
function takeNumbersAndEdge(row: Row, line: string, from: number): number {
  let firstNumber = line.length;
  for (let i = skipSpaces(line, from); i < line.length && row.edge === undefined;) {
    let end = takeNumber(line, i);
    if (end >= 0) {
      firstNumber = Math.min(firstNumber, i);
    } else {
      end = wordEnd(line, i);
      if (count > 0 && end === i + 1 && "r^".includes(line[i])) row.edge = "rise";
      if (count > 0 && end === i + 1 && "fv".includes(line[i])) row.edge = "fall";
    }
    i = skipSpaces(line, end);
  }
  return firstNumber;
}

/** Whether a line holds only the numbers of the row above it, whose name was too long. */
export function isContinuation(line: string | undefined): line is string {
  return line !== undefined && /^ {8,}(?:-?\d+(?:\.\d+)?|--)(?:[ &*#+@H]|$)/.test(line);
}

function readNameFirst(row: Row, line: string, next: string | undefined): string {
  const start = skipSpaces(line, 0);
  const nameEnd = takeName(row, line, start);
  // A clock's name, which may be a number, comes before the bracket in its label.
  const firstNumber = takeNumbersAndEdge(row, line, nameEnd < 0 ? line.indexOf(")") + 1 : nameEnd);
  if (nameEnd < 0) row.label = line.slice(start, firstNumber).trimEnd();
  if (count > 0 || !isContinuation(next)) return line;
  takeNumbersAndEdge(row, next, 0);
  return next;
}

/** Reads the row that begins on `line`. Its numbers may stand on `next`. */
export function readRow(line: string, next: string | undefined, columns: Columns): Row {
  const row = new Row();
  const { list, descriptionStart, hasLocation } = columns;
  count = 0;
  if (descriptionStart !== undefined) {
    readNumbersFirst(row, line, descriptionStart);
  } else {
    const numbersLine = readNameFirst(row, line, next);
    const location = hasLocation && LOCATION.exec(numbersLine);
    if (location) [row.xUm, row.yUm] = [Number(location[1]), Number(location[2])];
  }
  if (count === 0) return row;
  row.decimals = decimals[count - 1];
  if (row.cell === "net") assignToNet(row, columns);
  else if (descriptionStart !== undefined || ends[count - 1] <= list[list.length - 1].end + SLOP)
    assignByPosition(row, columns);
  else assignByCount(row, columns);
  return row;
}
