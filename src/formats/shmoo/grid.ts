import { cornerName } from "../table/header-row.ts";
import { readHeader } from "../table/headers.ts";
import {
  FEWEST_COLUMNS,
  NUMBER,
  readAxis,
  readRow,
  tickOf,
  type AxisLine,
  type GridRow,
  type Tick,
} from "./lines.ts";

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

const RANGE = new RegExp(
  String.raw`${NUMBER}\s*(?:to|\.\.+|-+>?|,?\s*(?:stop|end)\s*[:=]?)\s*${NUMBER}`,
  "i",
);
const RULER = /^[\s|+^_=-]*$/;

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
    const suffix = ticks.findLast((tick) => tick.suffix !== "")?.suffix ?? "";
    if (at[0] === 0 && isInLine && at.at(-1)! <= count) return evenly({ ...ticks[0], suffix }, step, count);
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
  const candidates = lines.map(readRow);
  // An axis without a corner reads as a row too, but as one with a mark fewer than its neighbours.
  const rows = candidates.map((row, at) => {
    const fits = [at - 1, at + 1].some((beside) => candidates[beside]?.marks.length === row?.marks.length);
    return row && !fits && readAxis(lines[at]) ? undefined : row;
  });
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
