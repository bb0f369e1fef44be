import Papa from "papaparse";
import type { ByteSource, Head } from "../format.ts";
import { readHead } from "../head.ts";
import { readText } from "../text.ts";
import { findHeader } from "./header-row.ts";
import { errorAt, spanOf, TOP_ROWS, type Row, type Sheet } from "./sheet.ts";

const DELIMITERS = ["\t", ";", ",", "|"];
const SEP_LINE = /^"?sep=(.)"?[^\S\n]*(\n|$)/i;
const SNIFFED_LINES = 200;
const TOP_CELLS = 500_000;
const MOST_LINES_IN_A_CELL = 50;
const SPACE = 0x20;
const TILDE = 0x7e;

function splitPlain(text: string, delimiter: string): string[] {
  const cells = [];
  for (let start = 0, end = 0; end < text.length; start = end + 1) {
    end = text.indexOf(delimiter, start);
    if (end < 0) end = text.length;
    const cell = text.slice(start, end);
    const [first, last] = [text.charCodeAt(start), text.charCodeAt(end - 1)];
    cells.push(first > SPACE && first <= TILDE && last > SPACE && last <= TILDE ? cell : cell.trim());
  }
  return cells;
}

/** Returns a function that splits a record into cells, or gives undefined while a quote is open. */
function recordSplitter(delimiter: string): (text: string) => string[] | undefined {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  return (text) => {
    if (!text.includes('"') || text.startsWith("#")) return splitPlain(text, delimiter);
    const tight = text.includes(' "') ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
    const { data, errors } = parser.parse(tight, 0, false) as Papa.ParseResult<string[]>;
    // Text after a closing quote, as in a title, shows that the quotes were not meant as CSV's.
    if (errors.some(({ code }) => code === "InvalidQuotes")) return splitPlain(text, delimiter);
    return errors.length > 0 ? undefined : data[0].map((cell) => cell.trim());
  };
}

const isFilled = (cell: string): boolean => cell !== "";

/** The rows in each block of the file. */
async function* readRows(source: ByteSource, delimiter: string): AsyncGenerator<Row[]> {
  const split = recordSplitter(delimiter);
  let line = 0;
  let open: { text: string; line: number } | undefined;
  for await (const block of readText(source)) {
    const rows: Row[] = [];
    for (let start = 0, end = 0; start < block.length; start = end + 1) {
      end = block.indexOf("\n", start);
      if (end < 0) end = block.length;
      line++;
      const text = open ? `${open.text}\n${block.slice(start, end)}` : block.slice(start, end);
      const firstLine = open?.line ?? line;
      const cells = line === 1 && SEP_LINE.test(text) ? [] : split(text);
      open = cells ? undefined : { text, line: firstLine };
      if (cells?.some(isFilled)) rows.push({ cells, line: firstLine, unterminated: end === block.length });
      if (line - firstLine > MOST_LINES_IN_A_CELL && open) break;
    }
    yield rows;
    if (open && line - open.line > MOST_LINES_IN_A_CELL) break;
  }
  if (open) {
    throw errorAt({ file: source.name }, open.line, {
      code: "table.open-quote",
      message: "A quotation mark opens a cell here and nothing closes it.",
      hint: "Check that the file is complete.",
    });
  }
}

/** Below the first row with a number, the share of rows that are as wide as its header and have one too. */
function regularity(rows: Row[]): number {
  const hasNumber = (row: Row): boolean =>
    spanOf(row) > 1 && row.cells.some((cell) => /^-?\d[\d.,]*$/.test(cell));
  const first = rows.findIndex(hasNumber);
  if (first < 0) return 0;
  const { length: width } = rows[Math.max(0, first - 1)].cells;
  const body = rows.slice(first);
  return body.filter((row) => row.cells.length === width && hasNumber(row)).length / Math.max(2, body.length);
}

/** The delimiter that makes a table of the text, or undefined for prose, code and the like. */
export function findDelimiter({ text }: Head): string | undefined {
  if (text.includes("\0")) return undefined;
  const declared = SEP_LINE.exec(text)?.[1];
  if (declared) return declared;
  const lines = text.split("\n", SNIFFED_LINES);
  const fits = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => {
    const split = recordSplitter(delimiter);
    const rows = lines
      .map((line, index) => ({ cells: split(line) ?? [], line: index + 1 }))
      .filter(({ cells }) => cells.some(isFilled));
    const { row, score = 0 } = findHeader(rows) ?? {};
    const body = rows.filter(({ line }) => row && line > row.line);
    const aligned = body.filter(({ cells }) => Math.abs(cells.length - row!.cells.length) <= 1).length;
    const isNamed = score >= 2 && (aligned >= body.length / 2 || (score >= 4 && aligned > 0) || score >= 6);
    return { delimiter, fit: isNamed ? score : regularity(rows) };
  });
  return fits.filter(({ fit }) => fit >= 0.7).sort((a, b) => b.fit - a.fit)[0]?.delimiter;
}

/** A delimited text file as a sheet, or undefined where it is no table. */
export async function openText(source: ByteSource): Promise<Sheet | undefined> {
  const delimiter = findDelimiter(await readHead(source));
  if (delimiter === undefined) return undefined;
  const top: Row[] = [];
  let cellCount = 0;
  sampling: for await (const rows of readRows(source, delimiter)) {
    for (const row of rows) {
      cellCount += row.cells.length;
      if (top.push(row) === TOP_ROWS || (cellCount > TOP_CELLS && top.length > 20)) break sampling;
    }
  }
  return {
    file: source.name,
    delimiter,
    top,
    async forEachRow(onRow) {
      for await (const rows of readRows(source, delimiter)) for (const row of rows) onRow(row);
    },
  };
}
