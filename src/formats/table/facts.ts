import type { Recipe } from "../../model/recipe.ts";
import type { ColumnRole, ColumnUnit, MeasuredQuantity } from "../../model/table-layout.ts";
import { quantityOf, readUnit, wordsOf, type MeasureUnit } from "../tester-units.ts";
import { readColumnUnit, readHeader } from "./headers.ts";
import { splitSuffix } from "./numbers.ts";

/** What a file says about all of its results, outside its columns. */
export interface Facts extends Pick<Recipe, "lot" | "wafer" | "die" | "voltageV" | "temperatureC"> {
  test?: string;
  /** `test` is a pattern. */
  isPattern?: boolean;
}

/** No core supply is this high in volts, or this low in millivolts. */
export const MOST_VOLTS = 20;
const LONGEST_TEXT = 400;
const PAIR =
  /([\p{L}][\p{L}\p{N}_ ()[\]°]{0,30}?)\s*[:=]\s*(-?\d+(?:[.,]\d+)? ?(?:m?V|°? ?[CFK]|degC)\b|-?\d+,\d+\b|[^\s,;:=]+)(?![^\s,;]*[:=])/giu;

export function toVolts(value: number, unit?: ColumnUnit): number {
  const isMillivolts = unit === undefined ? value > MOST_VOLTS : unit === "mv";
  return Number((isMillivolts ? value / 1000 : value).toPrecision(7));
}

export function toCelsius(value: number, unit?: ColumnUnit): number {
  const celsius = unit === "k" ? value - 273.15 : unit === "f" ? (value - 32) / 1.8 : value;
  return Number(celsius.toFixed(2));
}

function factOf(role: ColumnRole | undefined, text: string, keyUnit?: ColumnUnit): Facts {
  if (role === "lot" || role === "wafer" || role === "die") return { [role]: text };
  if (role === "test" || role === "path" || role === "pattern")
    return { test: text, isPattern: role === "pattern" };
  const { digits, suffix } = splitSuffix(text);
  const value = digits === "" ? NaN : Number(digits.replace(",", "."));
  const unit = readColumnUnit(suffix) ?? keyUnit;
  if (role === "voltage" && value > 0) return { voltageV: toVolts(value, unit) };
  return role === "temperature" && Number.isFinite(value) ? { temperatureC: toCelsius(value, unit) } : {};
}

/** Reads `Lot: L1`, `VDD=0.9V` and a key with its value in the next cell. Later lines win. */
export function statedFacts(lines: string[][]): Facts {
  const facts: Facts = {};
  const state = (key: string, text: string): void => {
    const { role, unit, key: bare } = readHeader(key);
    // In a datalog's preamble these name the product or the program, not one die or one test.
    if (
      !/^(name|device(name)?|part(name|no|num|number)?|chip(name)?)$/.test(bare) ||
      /^\d{1,3}$/.test(text)
    ) {
      Object.assign(facts, factOf(role, text, unit));
    }
  };
  for (const line of lines) {
    const cells = line.filter((cell) => cell !== "").map((cell) => cell.slice(0, LONGEST_TEXT));
    for (const [index, cell] of cells.slice(0, 20).entries()) {
      for (const [, key, text] of cell.matchAll(PAIR)) state(key, text);
      const isKey = /[:=]$/.test(cell) || (cells.length === 2 && index === 0 && !/[:=]/.test(cell));
      if (isKey && index + 1 < cells.length) state(cell, cells[index + 1]);
    }
  }
  return facts;
}

const NAME_PARTS: [ColumnRole, RegExp][] = [
  ["lot", /(?<![a-z])lot[ _-]?([a-z]*\d[a-z\d]*)/i],
  ["wafer", /(?<![a-z])(?:wafer|w)[ _-]?(\d+)(?![a-z\d])/i],
  ["die", /(?<![a-z])(?:die|dut|chip|part)[ _-]?(\d+)(?![a-z\d])/i],
  ["temperature", /(?<![a-z\d.])((?:m|(?<![a-z\d])-)?\d{1,3} ?°?C)(?![a-z\d])/i],
  ["voltage", /(?<![a-z\d.])(\d(?:[.p]\d+) ?V|\d{3,4} ?mV)(?![a-z\d])/i],
];

/** The facts in the name of a file or a sheet, such as `w3_die12_85C`, and what is left of the name. */
export function factsInName(name: string): { facts: Facts; rest: string } {
  const facts: Facts = {};
  let rest = name;
  for (const [role, pattern] of NAME_PARTS) {
    const text = pattern.exec(rest)?.[1];
    if (text === undefined) continue;
    const spelt =
      role === "temperature" ? text.replace(/^m/i, "-") : role === "voltage" ? text.replace(/p/i, ".") : text;
    Object.assign(facts, factOf(role, spelt));
    rest = rest.replace(pattern, "");
  }
  return { facts, rest: rest.replace(/^[\s_.-]+|[\s_.-]+$/g, "") };
}

/** The facts that a recipe fixes, without keys for those that it leaves open. */
export function fixedFacts({ lot, wafer, die, voltageV, temperatureC }: Recipe): Facts {
  const entries = Object.entries({ lot, wafer, die, voltageV, temperatureC });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A file's name without its folder and extensions. */
export function stemOf(file: string): string {
  return file.replace(/^.*[\\/]/, "").replace(/(\.[a-z][a-z\d]{1,4}){1,2}$/i, "");
}

/** The one unit and the one quantity that a title or a name mentions. `500 MHz` is a setting, not a unit. */
export function measureIn(text: string): { unit?: MeasureUnit; quantity?: MeasuredQuantity } {
  const spelt = text.normalize("NFKC").replace(/\bu[sS]\b(?<![([:=] ?..)/g, "");
  const words = wordsOf(spelt.replace(/(?<![\p{L}\d])[\d.]+[ _-]?[a-z]{1,3}(?![a-z])/giu, ""));
  const isSeconds = /([([]|\bunits?\W+|\bin )(s|sec|seconds)\b/i.test(text);
  const units = new Set(
    words.flatMap((word) => (readUnit(word) === "s" && !isSeconds ? [] : (readUnit(word) ?? []))),
  );
  const quantities = new Set(words.flatMap((word) => (word === "margin" ? [] : (quantityOf(word) ?? []))));
  // A "path delay test" finds a period as often as a delay.
  if (/delay[ _-]*(test|fault|pattern)/i.test(text)) quantities.delete("delay");
  return {
    unit: units.size === 1 ? [...units][0] : undefined,
    quantity: quantities.size === 1 ? [...quantities][0] : undefined,
  };
}

export function saysSimulated(text: string): boolean {
  return /(?<!\b(not|non|un)[ -]?)simulated/i.test(text);
}
