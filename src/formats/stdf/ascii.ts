import { InputError } from "../../model/diagnostic.ts";
import { countSkipped, type ByteSource, type Reading } from "../format.ts";
import { nameTable, readText } from "../text.ts";
import { readUnit } from "../tester-units.ts";
import type { RecordName } from "./catalog.ts";
import type { Datalog } from "./datalog.ts";
import * as flag from "./flags.ts";

const ALARM_LETTERS = new Map([
  ["A", flag.ALARM],
  ["D", flag.DRIFT],
  ["H", flag.HIGH],
  ["L", flag.LOW],
  ["N", flag.NOT_EXECUTED],
  ["O", flag.OSCILLATION],
  ["S", flag.SCALE_ERROR],
  ["T", flag.TIMEOUT],
  ["U", flag.UNRELIABLE],
  ["X", flag.ABORTED],
]);
/** Where the fields lie that differ between the two records. Alarms, name and unit follow the results. */
const LAYOUTS = { PTR: { results: 3, displayScale: 17 }, MPR: { results: 4, displayScale: 22 } };
const MPR_PINS = 16;
/** A PRR is of use once the field after its y coordinate has begun. */
const PRR_FIELDS = 10;
const PREFIXED = /^([fpnuµmkKMGT])(s|sec|hz|v|a|w|f|h|ohms?)$/i;
const EXPONENTS: Record<string, number> = {
  f: -15,
  p: -12,
  n: -9,
  u: -6,
  µ: -6,
  m: -3,
  k: 3,
  K: 3,
  M: 6,
  G: 9,
  T: 12,
};

/** An ATDF result is in its record's unit, prefix included, whichever scaling the FAR announces. */
function baseUnit(spelling: string): { unit: string; factor: number } {
  const [, letter, unit] = PREFIXED.exec(spelling) ?? [];
  // Letter case is no guide in `MS` or `mhz`.
  const timing = readUnit(spelling);
  const prefix = timing === "mhz" ? "M" : timing === "ghz" ? "G" : timing ? timing[0] : letter;
  return unit && prefix in EXPONENTS
    ? { unit, factor: 10 ** EXPONENTS[prefix] }
    : { unit: spelling, factor: 1 };
}

class Decoder {
  readonly #file: string;
  readonly #log: Datalog;
  readonly #keep = nameTable();
  #separator = "|";
  #fields: string[] = [];
  #line = 0;

  constructor(file: string, log: Datalog) {
    this.#file = file;
    this.#log = log;
  }

  /** Whether a last record that has no line end can be trusted all the same. */
  isWhole(record: string): boolean {
    return (
      record.startsWith("MRR:") ||
      (record.startsWith("PRR:") && record.split(this.#separator).length >= PRR_FIELDS)
    );
  }

  decode(record: string, line: number): void {
    const log = this.#log;
    this.#line = line;
    if (!/^[A-Z]{3}:/.test(record))
      throw this.#error(`Expected a record such as "PTR:" but found "${record.slice(0, 20)}".`);
    const type = record.slice(0, 3);
    if (type === "FAR") this.#separator = record[5] ?? "|";
    this.#fields = record.slice(4).split(this.#separator);
    if (type === "PTR" || type === "MPR") this.#test(type);
    else if (type === "FTR") log.functionalResult();
    else if (type === "PIR") log.startPart(this.#integer(0) ?? 1, this.#integer(1) ?? 1);
    else if (type === "PRR") this.#prr();
    else if (type === "DTR") log.text(record.slice(4));
    else if (type === "TSR") log.catalog.nameNumber(this.#integer(2) ?? 0, this.#text(3));
    else if (type === "WIR") log.dies.startWafer(this.#integer(0) ?? 1, this.#text(3));
    else if (type === "MIR") log.startLot(this.#text(0), this.#text(19), this.#text(20));
    else if (type === "MRR") log.endLot();
    else if (type === "PMR") {
      log.catalog.namePin(this.#integer(0) ?? 0, {
        channel: this.#text(2),
        physical: this.#text(3),
        logical: this.#text(4),
      });
    }
  }

  #test(record: RecordName): void {
    const { results, displayScale } = LAYOUTS[record];
    const number = this.#integer(0);
    if (number === undefined) return countSkipped(this.#log.notes, "test records too short to read");
    const unit = this.#fields.length > results + 6 ? this.#text(results + 6) : undefined;
    const defaults = { unit, displayScale: this.#integer(displayScale) };
    const { catalog } = this.#log;
    const test = catalog.test(record, number, this.#text(results + 3), defaults);
    let flags = 0;
    for (const letter of this.#fields[results + 2] ?? "") flags |= ALARM_LETTERS.get(letter) ?? 0;

    const values = record === "PTR" ? [this.#number(this.#fields[results] ?? "")] : this.#numbers(results);
    const series =
      record === "PTR"
        ? [catalog.seriesOf(test.inUnit(defaults))]
        : catalog.pinSeries(test, defaults, this.#numbers(MPR_PINS), values.length);
    const [head = 1, site = 1] = [this.#integer(1), this.#integer(2)];
    values.forEach((value, i) => this.#log.result(head, site, series[i], value, flags));
  }

  #prr(): void {
    const [x, y] = [this.#integer(7), this.#integer(8)];
    const retestCode = this.#text(9);
    const supersedes = retestCode === "I" ? "id" : retestCode === "C" ? "position" : undefined;
    this.#log.endPart({
      head: this.#integer(0) ?? 1,
      site: this.#integer(1) ?? 1,
      id: this.#text(2),
      x,
      y,
      supersedes,
    });
  }

  #text(field: number): string {
    return this.#keep(this.#fields[field]?.trim() ?? "");
  }

  #integer(field: number): number | undefined {
    const value = this.#number(this.#fields[field] ?? "");
    if (Number.isNaN(value)) return undefined;
    if (Number.isInteger(value)) return value;
    throw this.#error(`Expected a whole number but found "${this.#fields[field]}".`);
  }

  #numbers(field: number): number[] {
    const list = this.#fields[field]?.trim();
    return list ? list.split(",").map((text) => this.#number(text)) : [];
  }

  /** NaN where the text is blank. */
  #number(text: string): number {
    const value = text.trim() === "" ? NaN : Number(text);
    if (!Number.isNaN(value) || /^\s*([-+]?nan)?\s*$/i.test(text)) return value;
    if (/^\s*[-+]?inf(inity)?\s*$/i.test(text)) return text.includes("-") ? -Infinity : Infinity;
    throw this.#error(`Expected a number but found "${text}".`);
  }

  #error(message: string): InputError {
    const hint = "ATDF has its fields in another order than STDF. Import the STDF file if there is one.";
    return new InputError({ code: "atdf.syntax", file: this.#file, line: this.#line, message, hint });
  }
}

export async function readAtdf(source: ByteSource, log: Datalog): Promise<Reading> {
  const decoder = new Decoder(source.name, log);
  let record = "";
  let recordLine = 0;
  let line = 0;
  let lineEnded = true;
  for await (const block of readText(source)) {
    lineEnded = block.endsWith("\n");
    for (const text of (lineEnded ? block.slice(0, -1) : block).split("\n")) {
      line++;
      if (record !== "" && text.startsWith(" ")) record += text.slice(1);
      else if (text.trim() !== "") {
        if (record !== "") decoder.decode(record, recordLine);
        [record, recordLine] = [text.trimStart(), line];
      }
    }
  }
  const whole = lineEnded || decoder.isWhole(record);
  if (whole) decoder.decode(record, recordLine);
  return log.finish(whole ? undefined : { where: "inside a record", line }, baseUnit);
}
