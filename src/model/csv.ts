import Papa from "papaparse";

export type Cell = string | number | boolean | null | undefined;

/** CSV in which text that a spreadsheet would run as a formula is marked as text. Numbers stay numbers. */
export function toCsv(headers: string[], rows: Cell[][]): string {
  return `${Papa.unparse([headers, ...rows], { escapeFormulae: /^[=+\-@\t\r]/, newline: "\n" })}\n`;
}
