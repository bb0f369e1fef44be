import { plainId } from "../table/numbers.ts";

/** A number on an axis, with the unit that is written beside it. */
export interface Tick {
  value: number;
  suffix: string;
}

export interface GridRow {
  tick: Tick;
  marks: string[];
  /** The character position of the first mark, where each mark is one character. */
  start?: number;
}

export const NUMBER = String.raw`(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?) ?((?:[mkg]?hz|[pnuµμm]?s(?:ec)?|m?v)(?![a-z]))?`;
const TICK = new RegExp(`^${NUMBER}$`, "i");
const TICKS = new RegExp(String.raw`(?<![\w.])${NUMBER}`, "gi");
const PLAIN_ROW = new RegExp(String.raw`^\s*${NUMBER}(?:\s*[|:]\s*|\s+)(?=\S)`, "i");
const MARK = /^(\d+(\.0+)?|\S|pass(ed)?|fail(ed)?|ok|ng|true|false|n\/?a|)$/i;
export const FEWEST_COLUMNS = 3;
const LONGEST_LINE = 20_000;

export const tickOf = (digits: string, suffix = ""): Tick => ({
  value: Number(digits.replace(",", ".")),
  suffix,
});

function readTick(cell: string): Tick | undefined {
  const match = TICK.exec(cell);
  return match ? tickOf(match[1], match[2]) : undefined;
}

/** The cells of a delimited line, without the blank ones at its end. */
export function cellsOf(line: string): string[] {
  const unquoted = line.replace(/"[^"]*"/g, "");
  const delimiter = ["\t", ";", ","].find((candidate) => unquoted.includes(candidate)) ?? "\t";
  const cells = line.match(new RegExp(`(?<=^|${delimiter})( *"[^"]*" *|[^${delimiter}]*)`, "g"))!;
  const bare = cells.map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .trim(),
  );
  return bare.slice(0, bare.findLastIndex((cell) => cell !== "") + 1);
}

/** A count is whole, so a mark inside it can only separate thousands. */
const plainMark = (cell: string): string =>
  /^[1-9]\d{0,2}([,.\s]\d{3})+$/.test(cell) ? cell.replace(/\D/g, "") : plainId(cell);

export function readRow(line: string): GridRow | undefined {
  if (line.length > LONGEST_LINE || !/^[\s,;"]*\d/.test(line)) return undefined;
  const cells = cellsOf(line);
  const [first, ...rest] = cells.slice(cells.findIndex((cell) => cell !== ""));
  const tick = readTick(first ?? "");
  const isRun = rest.length === 1 && /^[-+*.#PFX]{3,}$/i.test(rest[0]);
  const marks = isRun ? rest[0].split("") : rest.map(plainMark);
  if (tick && marks.length > 0 && marks.every((mark) => MARK.test(mark))) return { tick, marks };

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

function isMonotonic(ticks: Tick[]): boolean {
  const direction = Math.sign(ticks[1].value - ticks[0].value);
  return (
    direction !== 0 && ticks.slice(1).every(({ value }, i) => Math.sign(value - ticks[i].value) === direction)
  );
}

export interface AxisLine {
  corner: string;
  trailer: string;
  ticks: Tick[];
  /** The first and last character position of each tick, in a line without delimiters. */
  spans?: [number, number][];
}

/** Reads a line as the horizontal axis: a run of rising or falling numbers, perhaps between words. */
export function readAxis(line: string): AxisLine | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const cells = cellsOf(line);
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
