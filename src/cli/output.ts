import Table from "cli-table3";
import type { Answer } from "../app/answers/answer.ts";
import { formatDiagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import { fixed, percent } from "../model/words.ts";

export const SIMULATED_NOTE = "The silicon in this project is simulated.";

/** Names come from users' files, and must not be able to drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");

const CLEAR_LINE = "\r\x1b[K";

export function printToStderr(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ""}${printable(text)}\n`);
}

/** One line that is rewritten on a terminal; in a log, a line for each step. */
export function progressPrinter(): Progress {
  const logged = new Set<string>();
  return (step, fraction) => {
    if (process.stderr.isTTY) {
      process.stderr.write(
        `${CLEAR_LINE}${printable(step)}… ${fraction === undefined ? "" : percent(fraction)}`,
      );
    } else if (!logged.has(step)) {
      logged.add(step);
      printToStderr(`${step}…`);
    }
  };
}

/** Prints `lines` for people, or without them the JSON. */
export function printAnswer({ json, warnings = [] }: Answer, lines?: string[]): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  for (const warning of warnings) if (warning) printToStderr(`warning: ${formatDiagnostic(warning)}`);
  process.stdout.write(`${lines ? printable(lines.join("\n")) : JSON.stringify(json)}\n`);
}

const BORDERS = ["top", "bottom"]
  .flatMap((edge) => [edge, `${edge}-left`, `${edge}-mid`, `${edge}-right`])
  .concat("left", "left-mid", "mid", "mid-mid", "middle", "right", "right-mid");

/** An indented table without borders or colours. Columns that hold only numbers are aligned to the right. */
export function tableLines(headers: string[], rows: string[][]): string[] {
  const isNumeric = (column: number): boolean => rows.every((row) => /^[-+±]?[\d.,]*%?$/.test(row[column]));
  const table = new Table({
    chars: Object.fromEntries(BORDERS.map((border) => [border, ""])),
    style: { border: [], "padding-left": 2, "padding-right": 0 },
    colAligns: headers.map((_, column) => (isNumeric(column) ? "right" : "left")),
  });
  for (const row of [headers, ...rows]) table.push(row.map(printable));
  return table
    .toString()
    .split("\n")
    .map((line) => line.trimEnd());
}

export const keptLines = (run?: number): string[] => (run === undefined ? [] : [`Kept as run ${run}.`]);

export function leftOutLines(leftOut: Record<string, number>, prefix = "Left out:"): string[] {
  return Object.entries(leftOut).map(([what, count]) => `${prefix} ${fixed(count, 0)} ${what}`);
}
