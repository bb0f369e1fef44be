import {
  type Block,
  malformed,
  type ParsedBlock,
  type Point,
  type PrintedClock,
  type PrintedPath,
  setClockPath,
  truncated,
} from "../printed-path.ts";
import { type Columns, columnsOf } from "./columns.ts";
import { isContinuation, readRow } from "./row.ts";

const HEADER_FIELD = /^\s*(Startpoint|Endpoint|Path Group|Path Type|Scenario|Corner) ?: +(\S.*)/;
const CLOCK_EDGE = /^clock (.+) \((rise|fall) edge\)/;
const LATENCY = /^clock (?:network delay|source latency|\S+ \(source latency\))/;
const CHECK = /^(?:(?:library|clock gating|data check) (?:setup|recovery) time|output external delay)/;
const HOLD_CHECK = / (?:hold|removal) time/;
const UNCERTAINTY = /^(?:inter-)?clock uncertainty/;
/** Messages, and the moments that OpenSTA's statistical mode prints between the rows. */
const ASIDE = /^(?:Warning|Information|Error|mean|std_dev|skewness)/;
const VERDICT = /^(?:-?INF +)?slack\b|^\(Path is unconstrained\)/;
const DATA_START = /^(?:input external delay|time given to startpoint)/;
/** A heading further down than this belongs to some other report. Wire-load tables can be long. */
const LONGEST_HEADER = 2000;

/** Rows that have a time, split at `data arrival time`, and the row that ends the path. */
interface Table {
  launch: Point[];
  arrival?: Point;
  capture: Point[];
  verdict: Point;
  /** `-path_type short` prints dots in place of the cells. */
  abridged: boolean;
  end: number;
}

function readTable(block: Block, from: number, columns: Columns): Table {
  const { lines } = block;
  const launch: Point[] = [];
  const capture: Point[] = [];
  let arrival: Point | undefined;
  let abridged = false;
  for (let i = from; i < lines.length; i++) {
    if (lines[i] === "" || isContinuation(lines[i], columns)) continue;
    const row = readRow(lines[i], lines.at(i + 1) ?? "", columns);
    const rows = arrival ? capture : launch;
    const { label } = row;
    if (row.cell === "net") {
      rows.at(-1)?.drive(row);
    } else if (label === undefined) {
      if (row.time !== undefined) rows.push(row);
    } else if (VERDICT.test(label)) {
      return { launch, arrival, capture, verdict: row, abridged, end: i + 1 };
    } else if (label.startsWith("data arrival time")) {
      arrival ??= row;
    } else if (label === "...") {
      abridged = true;
    } else if (row.time !== undefined && !ASIDE.test(label)) {
      rows.push(row);
    }
  }
  throw truncated(block);
}

function clockOf(rows: Point[]): PrintedClock | undefined {
  for (const { label, time } of rows) {
    const match = label !== undefined && CLOCK_EDGE.exec(label);
    if (match && time !== undefined)
      return { name: match[1], edge: match[2] === "rise" ? "rise" : "fall", time };
  }
  return undefined;
}

/** An expanded clock tree looks like data, which begins at an input delay or else at the startpoint. */
function dataStart(rows: Point[], startpoint: string): number {
  const delayed = rows.findIndex(({ label }) => label !== undefined && DATA_START.test(label));
  if (delayed >= 0) return delayed;
  const start = rows.findIndex(({ name, instance }) => instance === startpoint || name === startpoint);
  return start >= 0
    ? start
    : rows.findLastIndex(({ label }) => label !== undefined && LATENCY.test(label)) + 1;
}

function pinsAmong(rows: Point[]): Point[] {
  return rows.filter(({ label }) => label === undefined);
}

function readLaunch(path: PrintedPath, { launch: rows, abridged }: Table): void {
  const start = dataStart(rows, path.startpoint);
  const points = pinsAmong(rows.slice(start));
  const [first, second] = points;
  const isPaired = first?.instance === second?.instance;
  const isSource = first?.name === path.startpoint && !isPaired;
  const startsOnClock = first === rows[start] && first?.instance !== undefined && (isPaired || isSource);
  const clockArrival = rows[startsOnClock ? start : start - 1]?.time;
  // A path from an internal pin, such as a generated clock's source, does not cross that pin's cell.
  if (isSource) first.instance = undefined;
  path.launch = clockOf(rows);
  if (path.launch && clockArrival !== undefined) path.launch.latency = clockArrival - path.launch.time;
  if (path.launch && startsOnClock && !isSource)
    setClockPath(path.launch, pinsAmong(rows.slice(0, start + 1)));
  path.points = abridged ? [] : points;
  path.borrows = rows[start]?.label?.startsWith("time given") && rows[start].delay !== 0;
}

function readCapture(path: PrintedPath, rows: Point[]): void {
  const capture = (path.capture = clockOf(rows));
  // Pessimism and uncertainty can come before the clock pin, whose time then includes them.
  let adjustments = 0;
  rows.forEach(({ label, delay, time = 0 }, i) => {
    if (label === undefined || LATENCY.test(label)) {
      if (capture) capture.latency = time - capture.time - adjustments;
      return;
    }
    if (CLOCK_EDGE.test(label)) return;
    const step = delay ?? time - (rows[i - 1]?.time ?? 0);
    adjustments += step;
    if (CHECK.test(label) && path.type === "max") path.setup = -step;
    if (UNCERTAINTY.test(label))
      path.uncertainty = (path.uncertainty ?? 0) + (path.type === "max" ? -step : step);
    if (label.startsWith("time borrowed from endpoint") && step !== 0) path.borrows = true;
  });
  if (capture) setClockPath(capture, pinsAmong(rows));
}

function typeOf(stated: string | undefined, { capture }: Table): "max" | "min" {
  if (stated !== undefined) return stated.startsWith("min") ? "min" : "max";
  return capture.some(({ label }) => label !== undefined && HOLD_CHECK.test(label)) ? "min" : "max";
}

/** A file can end within the slack's digits, or under `-variation` after its mean. */
function isSlackCut({ verdict, arrival, end }: Table, lines: string[], { list }: Columns): boolean {
  if (verdict.time === undefined || verdict.decimals < (arrival?.decimals ?? 0)) return true;
  const time = list[list.length - 1];
  const stopsShort = lines[end - 1].trimEnd().length < time.end - time.heading.length;
  return time.heading === "Value" && end === lines.length && stopsShort;
}

/** OpenSTA's `-format short` follows the header with two blank lines, where a table would have one. */
function isShortFormat(lines: string[]): boolean {
  const blank = lines.indexOf("");
  return lines[0].startsWith("S") && blank > 0 && lines[blank + 1] === "";
}

/**
 * Reads a path in the layout that PrimeTime, Design Compiler, IC Compiler and OpenSTA share: a header,
 * then a table of launch clock, data path and capture clock. `dialect` is what the banner said, if any.
 */
export function parsePointTablePath(block: Block, dialect: string | undefined): ParsedBlock {
  const { lines } = block;
  const header = new Map<string, string>();
  let columns: Columns | undefined;
  let i = 0;
  for (; !columns && i < Math.min(lines.length, LONGEST_HEADER); i++) {
    const field = HEADER_FIELD.exec(lines[i]);
    if (!field) columns = columnsOf(lines[i]);
    else if (!header.has(field[1])) header.set(field[1], field[2].trimEnd());
  }
  if (!columns) {
    if (block.needsTable && !isShortFormat(lines)) throw truncated(block);
    return { linesUsed: 1, lacksTable: true };
  }
  const [startpoint, endpoint] = ["Startpoint", "Endpoint"].map((key) => header.get(key)?.split(" ", 1)[0]);
  if (!startpoint || !endpoint) throw malformed(block, 0, "This path does not name both of its ends.");

  const table = readTable(block, i, columns);
  const { arrival, verdict, end } = table;
  if (arrival?.time === undefined) throw malformed(block, end - 1, "This path has no data arrival time.");
  const isSlack = verdict.label?.startsWith("slack") && !/\bINF/i.test(verdict.label);
  if (isSlack && isSlackCut(table, lines, columns)) throw truncated(block);
  const path: PrintedPath = {
    dialect: columns.isOpenSta ? "opensta" : (dialect ?? "primetime"),
    line: block.firstLine,
    startpoint,
    endpoint,
    type: typeOf(header.get("Path Type"), table),
    group: header.get("Path Group"),
    corner: header.get("Scenario") ?? header.get("Corner"),
    points: [],
    arrival: arrival.time,
    slack: verdict.time,
    violated: isSlack ? verdict.label?.includes("VIOLATED") : undefined,
    resolution: 10 ** -arrival.decimals,
  };
  readLaunch(path, table);
  readCapture(path, table.capture);
  return { path, linesUsed: end };
}
