import type { Diagnostic } from "../../model/diagnostic.ts";
import { quoted } from "./sheet.ts";

export type DecimalMark = "." | ",";

const ZERO = 0x30;
const EXACT_DIGITS = 15;
const WHOLE = /^-?\d{1,15}$/;
const POINTED = /^-?\d{1,20}\.\d+$/;
const SCIENTIFIC = /^\d{1,20}\.\d+(e[+-]\d\d)?$/i;
const FORMS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
};
const ABSENT =
  /^(|-+|[–—?.]|n\.?\/?a\.?|nan|null|none|nil|missing|skip(ped)?|untested|not (tested|run)|invalid|err(or)?|#n\/a|#[a-z/0]+[!?])$/i;

/** A blank cell, or one that says that there is no value. */
export const isAbsent = (cell: string): boolean => ABSENT.test(cell);

/** Undoes what spreadsheets and keyboards do to digits, spaces and minus signs. */
function plain(cell: string): string {
  return cell
    .normalize("NFKC")
    .replaceAll("−", "-")
    .replaceAll("’", "'")
    .replace(/^\(([\d., ]+)\)$|^([\d.,]+)-$/, "-$1$2");
}

function valueWith(text: string, mark: DecimalMark): number | undefined {
  if (text.length > 40 || !FORMS[mark].test(text)) return undefined;
  const value = Number(text.replace(mark === "." ? /[, ']/g : /[. ']/g, "").replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

/** Parts a cell such as `1.25 ns` into its number and what follows. */
export function splitSuffix(cell: string): { digits: string; suffix: string } {
  const text = plain(cell.slice(0, 100));
  const suffix = /[\p{L}°%]*$/u.exec(text)![0];
  return { digits: text.slice(0, text.length - suffix.length).trim(), suffix };
}

/** Whether a cell is a number with either decimal mark, perhaps with a sign of a bound or a unit. */
export function looksNumeric(cell: string): boolean {
  if (WHOLE.test(cell) || POINTED.test(cell)) return true;
  const { digits } = splitSuffix(cell.replace(/^[<>≤≥]=?\s*/, ""));
  return (valueWith(digits, ".") ?? valueWith(digits, ",")) !== undefined;
}

/** The only decimal mark with which a cell is a number, if there is just one. */
function markOf(digits: string): DecimalMark | undefined {
  const [point, comma] = [valueWith(digits, "."), valueWith(digits, ",")];
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? "," : ".";
}

/** Reads the numbers of one table. `1,234` is read only once another cell has shown what the comma is. */
export class NumberReader {
  #mark: DecimalMark | undefined;
  /** Semicolons go with decimal commas, so only there is `1.234` in doubt. */
  readonly #doubtsPoints: boolean;

  constructor(sample: Iterable<string>, delimiter: string | undefined, stated?: DecimalMark) {
    this.#doubtsPoints = delimiter === ";";
    this.#mark = stated;
    for (const cell of stated ? [] : sample) {
      if (WHOLE.test(cell)) continue;
      this.#mark = markOf(splitSuffix(cell.replace(/^[<>≤≥]=?\s*/, "")).digits);
      if (this.#mark) break;
    }
  }

  get mark(): DecimalMark | undefined {
    return this.#mark;
  }

  /** The commonest spellings, fast; NaN for any other. */
  plainValue(cell: string): number {
    if (cell[0] === "-") return -this.#unsigned(cell.slice(1));
    return this.#unsigned(cell);
  }

  #unsigned(cell: string): number {
    if (cell === "") return NaN;
    if (cell.length > EXACT_DIGITS || cell.at(-4) === "e" || cell.at(-4) === "E") {
      return this.#mark === "." && SCIENTIFIC.test(cell) ? Number(cell) : NaN;
    }
    // Both are whole numbers that a double holds exactly, so their quotient is rounded correctly.
    let digits = 0;
    let divisor = 0;
    for (let at = 0; at < cell.length; at++) {
      const digit = cell.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        divisor *= 10;
      } else if (divisor === 0 && at > 0 && cell[at] === this.#mark) divisor = 1;
      else return NaN;
    }
    return digits / (divisor || 1);
  }

  /** The number, or what is wrong with the cell. */
  read(cell: string): number | Diagnostic {
    const text = plain(cell);
    this.#mark ??= markOf(text) ?? (!this.#doubtsPoints && POINTED.test(text) ? "." : undefined);
    const value = valueWith(text, this.#mark ?? ".");
    const other = this.#mark && value !== undefined ? value : valueWith(text, this.#mark === "," ? "." : ",");
    if (value !== undefined && value === other) return value;
    if (other === undefined) {
      return {
        code: "table.not-a-number",
        message: `${quoted(cell)} is not a number.`,
        hint: "Correct the cell or leave it blank.",
      };
    }
    return {
      code: "table.ambiguous-number",
      message:
        value === undefined
          ? `${quoted(cell)} does not have the decimal mark "${this.#mark}" that the other numbers have.`
          : `${quoted(cell)} can mean ${value} or ${other}.`,
      hint: 'Write all numbers alike, or give a recipe with "decimalMark": "." or ",".',
    };
  }
}

/** An id that a spreadsheet has turned into `12.0` or `1.2E+01` is 12 again. */
export function plainId(written: string): string {
  const cell = written.replace(/[０-９]/g, (digit) => digit.normalize("NFKC"));
  if (!/^\d+[.,]0{1,2}$|^\d([.,]\d+)?e\+\d+$/i.test(cell)) return cell;
  const value = Number(cell.replace(",", "."));
  return Number.isSafeInteger(value) ? String(value) : cell;
}
