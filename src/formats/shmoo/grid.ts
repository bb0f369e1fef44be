import { cornerName } from "../table/header-row.ts";
import { readHeader } from "../table/headers.ts";

/** A number on an axis, with the unit that is written beside it. */
export interface Tick {
  value: number;
  suffix: string;
}

/** A shmoo as it is printed, before its axes and marks are understood. */
export interface Grid {
  /** Of its first row. */
  line: number;
  /** What stands before the numbers of the horizontal axis, such as `vcore` or `VDD \ MHz`. */
  corner: string;
  /** What stands after them. */
  trailer: string;
  /** Undefined where the labels do not tell the value of every column. */
  columns?: Tick[];
  /** The columns were worked out from a few labels or from a range. */
  isInterpolated: boolean;
  rows: Tick[];
  /** `[row][column]`; empty where the point was not tested. */
  marks: string[][];
  /** The lines since the previous grid. */
  above: string[];
  /** The lines between it and the next blank line. */
  below: string[];
  /** A row that has too few or too many cells. */
  raggedLine?: number;
}

interface GridRow {
  tick: Tick;
  marks: string[];
  /** The character position of the first mark, where each mark is one character. */
  start?: number;
}

const NUMBER = String.raw`(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?) ?((?:[mkg]?hz|[pnuµμm]?s(?:ec)?|m?v)(?![a-z]))?`;
const TICK = new RegExp(`^${NUMBER}$`, "i");
const TICKS = new RegExp(String.raw`(?<![\w.])${NUMBER}`, "gi");
const PLAIN_ROW = new RegExp(String.raw`^\s*${NUMBER}(?:\s*[|:]\s*|\s+)(?=\S)`, "i");
const RANGE = new RegExp(
  String.raw`${NUMBER}\s*(?:to|\.\.+|-+>?|,?\s*(?:stop|end)\s*[:=]?)\s*${NUMBER}`,
  "i",
);
const MARK = /^(\d+(\.0+)?|\S|pass(ed)?|fail(ed)?|ok|ng|true|false|n\/?a|)$/i;
const RULER = /^[\s|+^_=-]*$/;
const FEWEST_COLUMNS = 3;
const LONGEST_LINE = 20_000;

const tickOf = (digits: string, suffix = ""): Tick => ({ value: Number(digits.replace(",", ".")), suffix });

function readTick(cell: string): Tick | undefined {
  const match = TICK.exec(cell);
  return match ? tickOf(match[1], match[2]) : undefined;
}

/** The cells of a delimited line, without the blank ones at its end. */
export function cellsOf(line: string): string[] | undefined {
  const delimiter = ["\t", ";", ","].find((candidate) => line.includes(candidate));
  const cells = delimiter
    ? line.match(new RegExp(`(?<=^|${delimiter})( *"[^"]*" *|[^${delimiter}]*)`, "g"))
    : null;
  const bare = cells?.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .trim(),
  );
  return bare?.slice(0, bare.findLastIndex((cell) => cell !== "") + 1);
}

function readRow(line: string): GridRow | undefined {
  if (line.length > LONGEST_LINE || !/^[\s,;"]*\d/.test(line)) return undefined;
  const cells = cellsOf(line) ?? [];
  const [first, ...rest] = cells.slice(cells.findIndex((cell) => cell !== ""));
  const tick = readTick(first ?? "");
  if (tick && rest.length > 0 && rest.every((cell) => MARK.test(cell))) return { tick, marks: rest };

  const plain = PLAIN_ROW.exec(line);
  if (!plain) return undefined;
  const words = line.slice(plain[0].length).replace(/\|.*$/, "").trim().split(/\s+/);
  const isDense =
    words[0].length >= FEWEST_COLUMNS && (!MARK.test(words[0]) || words.length === 1) && words.length <= 3;
  const row = { tick: tickOf(plain[1], plain[2]) };
  if (
    isDense &&
    new Set(words[0].replace(/\d/g, "")).size <= 4 &&
    !/\d[.,:]\d+$|[,;]/.test(words[0].slice(0, 8))
  ) {
    return { ...row, marks: words[0].split(""), start: plain[0].length };
  }
  return words.every((word) => MARK.test(word)) ? { ...row, marks: words } : undefined;
}

export function isMonotonic(ticks: Tick[]): boolean {
  const direction = Math.sign(ticks[1].value - ticks[0].value);
  return (
    direction !== 0 && ticks.slice(1).every(({ value }, i) => Math.sign(value - ticks[i].value) === direction)
  );
}

interface AxisLine {
  corner: string;
  trailer: string;
  ticks: Tick[];
  /** The first and last character position of each tick, in a line without delimiters. */
  spans?: [number, number][];
}

/** Reads a line as the horizontal axis: a run of rising or falling numbers, perhaps between words. */
function readAxis(line: string): AxisLine | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const cells = cellsOf(line) ?? [];
  const first = cells.findIndex(readTick);
  const ticks = first < 0 ? [] : cells.slice(first).map(readTick);
  if (first > 0 && ticks.length >= FEWEST_COLUMNS && ticks.every((tick) => tick !== undefined)) {
    return isMonotonic(ticks)
      ? { corner: cells.slice(0, first).join(" ").trim(), trailer: "", ticks }
      : undefined;
  }
  const matches = [...line.matchAll(TICKS)];
  if (matches.length < 2) return undefined;
  const [start, end] = [matches[0].index, matches.at(-1)!.index + matches.at(-1)![0].length];
  const spaced = matches.map((match) => tickOf(match[1], match[2]));
  if (start === 0 || /[^\s|]/.test(line.slice(start, end).replace(TICKS, "")) || !isMonotonic(spaced))
    return undefined;
  return {
    corner: line.slice(0, start).replaceAll("|", "").trim(),
    trailer: line.slice(end),
    ticks: spaced,
    spans: matches.map((match) => [match.index, match.index + match[1].length - 1]),
  };
}

const evenly = (first: Tick, step: number, count: number): Tick[] =>
  Array.from({ length: count }, (_, i) => ({
    ...first,
    value: Number((first.value + i * step).toPrecision(10)),
  }));

/** Columns from a few labels, if one way of aligning them puts the first on the first column and all in line. */
function fromSparseTicks({ ticks, spans }: AxisLine, start: number, count: number): Tick[] | undefined {
  for (const anchor of spans ? [0, 0.5, 1] : []) {
    const at = spans!.map(([left, right]) => Math.floor(left + anchor * (right - left) + anchor / 2) - start);
    const step = (ticks.at(-1)!.value - ticks[0].value) / at.at(-1)!;
    const isInLine = ticks.every(
      ({ value }, i) => Math.abs(ticks[0].value + at[i] * step - value) < Math.abs(step) / 4,
    );
    if (at[0] === 0 && isInLine && at.at(-1)! <= count)
      return evenly(
        ticks.find(({ suffix }) => suffix)
          ? { ...ticks[0], suffix: ticks.find(({ suffix }) => suffix)!.suffix }
          : ticks[0],
        step,
        count,
      );
  }
  return undefined;
}

/** Columns from a line such as `X: period 1.0 ns to 2.0 ns step 0.1`, for a range that is not the rows'. */
function fromRange(
  lines: string[],
  rows: Tick[],
  count: number,
): { columns: Tick[]; text: string } | undefined {
  const ends = [rows[0].value, rows.at(-1)!.value];
  for (const text of lines) {
    const match = /\b(x|freq\w*|period|clock|clk|vdd\w*|volt\w*)\b/i.test(text)
      ? RANGE.exec(text.slice(0, 300))
      : null;
    if (!match) continue;
    const [from, to] = [tickOf(match[1], match[2] ?? match[4]), tickOf(match[3])];
    if (ends.includes(from.value) && ends.includes(to.value)) continue;
    const step = (to.value - from.value) / (count - 1);
    const stated = /step\s*[:=]?\s*-?([\d.]+)/i.exec(text)?.[1];
    if (step === 0 || (stated && Math.abs(Math.abs(step) / Number(stated) - 1) > 0.01)) continue;
    return { columns: evenly(from, step, count), text };
  }
  return undefined;
}

function makeGrid(
  rows: GridRow[],
  lineNumbers: number[],
  above: string[],
  below: string[],
): Grid | undefined {
  const nearest = [
    ...above
      .filter((line) => !RULER.test(line))
      .slice(-2)
      .reverse(),
    ...below.filter((line) => !RULER.test(line)).slice(0, 1),
  ];
  const axes = nearest.flatMap((line) => readAxis(line) ?? []);
  const widest = rows.reduce((most, { marks }) => Math.max(most, marks.length), 0);
  const full = axes.find(({ ticks }) => ticks.length === widest);
  const [{ start }] = rows;
  const axis = full ?? axes[0];
  if (widest < FEWEST_COLUMNS || (!axis && start === undefined)) return undefined;
  // The header of a table whose columns are numbered dies or paths looks just like an axis.
  const role = readHeader(cornerName(axis?.corner ?? "")).role;
  if (role && role !== "voltage" && role !== "value") return undefined;

  const ticks = rows.map(({ tick }) => tick);
  const range = full ? undefined : fromRange([...above, ...below], ticks, widest);
  const sparse = axis && start !== undefined ? fromSparseTicks(axis, start, widest) : undefined;
  const ragged = rows.findIndex(
    ({ marks }, i) => marks.length < widest && (start !== undefined || i === rows.length - 1),
  );
  return {
    line: lineNumbers[0],
    corner: axis?.corner ?? "",
    trailer: `${axis?.trailer ?? ""} ${range?.text ?? ""}`,
    columns: full?.ticks ?? range?.columns ?? sparse,
    isInterpolated: !full,
    rows: ticks,
    marks: rows.map(({ marks }) => Array.from({ length: widest }, (_, i) => marks[i] ?? "")),
    above,
    below,
    raggedLine: lineNumbers[ragged],
  };
}

/** Every run of two or more rows of marks that has a horizontal axis, or is made of characters. */
export function findGrids(lines: string[]): Grid[] {
  // An indented axis of whole numbers reads as a row too. Its numbers rise, as marks hardly do.
  const isAxis = (line: string): boolean => {
    const axis = readAxis(line);
    return (
      axis !== undefined &&
      axis.ticks.every(({ value }) => value > 0) &&
      (axis.corner !== "" || /^(\s{3}|[\t,;])/.test(line))
    );
  };
  const rows = lines.map((line) => (isAxis(line) ? undefined : readRow(line)));
  const isBlank = (at: number): boolean => /^[\s,;]*$/.test(lines[at]);
  const grids: Grid[] = [];
  let previousEnd = 0;
  for (let start = 0; start < lines.length; start++) {
    if (!rows[start]) continue;
    const members: number[] = [];
    for (let at = start; at < lines.length && (rows[at] || isBlank(at)); at++) if (rows[at]) members.push(at);
    const end = members.at(-1)! + 1;
    let last = end;
    while (last < Math.min(lines.length, end + 4) && !isBlank(last) && !rows[last]) last++;
    const grid =
      members.length > 1 &&
      makeGrid(
        members.map((at) => rows[at]!),
        members.map((at) => at + 1),
        lines.slice(Math.max(previousEnd, start - 200), start),
        lines.slice(end, last),
      );
    if (grid) {
      // A line that starts with a number but is no row would otherwise end the grid unnoticed.
      const next = lines.findIndex((_, at) => at >= end && !isBlank(at));
      if (
        next >= 0 &&
        /^[\s"]*\d[\d.,]*\s*[a-z]{0,3}"?\s*([,;|\t]|$)/i.test(lines[next]) &&
        !readAxis(lines[next])
      )
        grid.raggedLine ??= next + 1;
      grids.push(grid);
      previousEnd = end;
    }
    start = end - 1;
  }
  return grids;
}
