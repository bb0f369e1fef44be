import { type Block, truncated } from "../printed-path.ts";

/** A table in any of Cadence's three styles. An empty cell is "", however it was printed. */
export interface Table {
  /** Both lines of each heading, joined by a space. */
  headings: string[];
  rows: string[][];
  /** The index of the line after the table. */
  end: number;
}

interface Word {
  text: string;
  start: number;
  end: number;
}

interface Layout {
  headings: string[];
  widths: number[];
  cellsOf(line: string): string[];
}

const RULE = /^\s*[+|#]?-{5}/;
const NUMBER = /^-?\d+(?:\.\d+)?$/;
/** Frameless cells lie two spaces apart and may hold single ones. `#` cells lie one apart. */
const FRAMELESS_CELL = /\S+(?: \S+)*/g;
const HASH_CELL = /Timing Point|\([^()]{0,60}\)(?!\S)|\S+/g;
/** A wrapped name fills its column, but for the margins and an arrow that did not fit. */
const WRAP_MARGIN = 5;

export function isRule(line: string): boolean {
  return RULE.test(line);
}

export function numberIn(cell: string | undefined): number | undefined {
  return cell !== undefined && cell.length < 20 && NUMBER.test(cell) ? Number(cell) : undefined;
}

function joinHeadings(lines: string[][]): string[] {
  return lines[0].map((_, column) =>
    lines
      .map((cells) => cells[column])
      .filter(Boolean)
      .join(" "),
  );
}

function pipeLayout(headingLines: string[]): Layout {
  const split = (line: string): string[] => line.split("|").slice(1, -1);
  const cellsOf = (line: string): string[] => split(line).map((cell) => cell.trim());
  const widths = split(headingLines[0]).map(({ length }) => length);
  return { headings: joinHeadings(headingLines.map(cellsOf)), widths, cellsOf };
}

function wordsOf(line: string, pattern: RegExp): Word[] {
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));
}

/** Puts each word under the heading that it overlaps most, or else lies nearest to. */
function place(words: Word[], columns: Word[]): string[] {
  const cells = columns.map(() => "");
  let column = 0;
  for (const { text, start, end } of words) {
    const overlap = (i: number): number => Math.min(end, columns[i].end) - Math.max(start, columns[i].start);
    while (column + 1 < columns.length && overlap(column + 1) > overlap(column)) column++;
    cells[column] = cells[column] === "" ? text : `${cells[column]} ${text}`;
  }
  return cells;
}

function spacedLayout(headingLines: string[], pattern: RegExp): Layout {
  const [columns, ...below] = headingLines.map((line) => wordsOf(line.replace("#", " "), pattern));
  return {
    headings: joinHeadings([columns, ...below].map((words) => place(words, columns))),
    widths: columns.map(({ start }, i) => (columns[i + 1]?.start ?? start) - start),
    cellsOf(line) {
      const texts = line.match(pattern) ?? [];
      return texts.length === columns.length ? texts : place(wordsOf(line, pattern), columns);
    },
  };
}

function layoutOf(headingLines: string[]): Layout {
  const first = headingLines[0].trimStart();
  if (first.startsWith("|")) return pipeLayout(headingLines);
  return spacedLayout(headingLines, first.startsWith("#") ? HASH_CELL : FRAMELESS_CELL);
}

function hasNumbers(cells: string[]): boolean {
  return cells.some((cell) => numberIn(cell) !== undefined);
}

/** Whether a line holds the rest of the row above: the tail of a name, or all that follows a long one. */
function continues(cells: string[], above: string[], { headings, widths }: Layout): boolean {
  const isName = (column: number): boolean =>
    /^(?:Instance|H?Pin|Net|Cell|Arc|Timing Point)$/i.test(headings[column]);
  const filled = cells.flatMap((cell, column) => (cell === "" ? [] : [column]));
  if (filled.every((column) => isName(column) && above[column]?.length >= widths[column] - WRAP_MARGIN))
    return true;
  return !hasNumbers(above) && filled.every((column) => !above[column]);
}

/** Reads the table whose top rule is line `from` of the block. */
export function readTable(block: Block, from: number): Table {
  const { lines } = block;
  const nextRule = (after: number): number => {
    for (let i = after + 1; i < lines.length; i++) if (isRule(lines[i])) return i;
    throw truncated(block);
  };
  const middle = nextRule(from);
  const bottom = nextRule(middle);
  const headingLines = lines.slice(from + 1, middle).filter((line) => /[A-Z]/.test(line));
  if (headingLines.length === 0) return { headings: [], rows: [], end: bottom + 1 };
  const layout = layoutOf(headingLines);
  const rows: string[][] = [];
  let above: string[] | undefined;
  for (const line of lines.slice(middle + 1, bottom)) {
    const cells = layout.cellsOf(line).map((cell) => (cell === "-" ? "" : cell));
    if (cells.every((cell) => cell === "")) continue;
    const row = rows.at(-1);
    if (row && above && continues(cells, above, layout))
      rows[rows.length - 1] = row.map((cell, i) => cell + (cells[i] ?? ""));
    else rows.push(cells);
    above = cells;
  }
  return { headings: layout.headings, rows, end: bottom + 1 };
}
