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

/** Aligned columns: those that hold only numbers to the right. */
export function tableLines(headers: string[], rows: string[][]): string[] {
  const widths = headers.map((header, i) =>
    rows.reduce((width, row) => Math.max(width, row[i].length), header.length),
  );
  const numeric = headers.map((_, i) => rows.every((row) => /^[-+±]?[\d.,]*%?$/.test(row[i])));
  return [headers, ...rows].map((row) =>
    `  ${row.map((cell, i) => (numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join("  ")}`.trimEnd(),
  );
}

export const keptLines = (run?: number): string[] => (run === undefined ? [] : [`Kept as run ${run}.`]);

export function leftOutLines(leftOut: Record<string, number>, prefix = "Left out:"): string[] {
  return Object.entries(leftOut).map(([what, count]) => `${prefix} ${fixed(count, 0)} ${what}`);
}
