import type { Quantity } from "../model/silicon.ts";
import { HZ_PER, PS_PER, type FrequencyUnit, type TimeUnit } from "../model/units.ts";

export type MeasureUnit = TimeUnit | FrequencyUnit;

const PREFIXES = {
  femto: "f",
  pico: "p",
  nano: "n",
  micro: "u",
  milli: "m",
  kilo: "k",
  mega: "m",
  giga: "g",
};
const SPELT_PREFIX = new RegExp(`^(${Object.keys(PREFIXES).join("|")})`);

/** Reads `s`, `S`, `nsec`, `µs`, `picoseconds`, `hz`, `MHz` and the like. No clock runs in millihertz. */
export function readUnit(spelling: string): MeasureUnit | undefined {
  const unit = spelling
    .trim()
    .toLowerCase()
    .replace(/^[µμ]/, "u")
    .replace(SPELT_PREFIX, (prefix) => PREFIXES[prefix as keyof typeof PREFIXES])
    .replace(/sec(ond)?s?$/, "s")
    .replace(/hertz$/, "hz");
  return Object.hasOwn(PS_PER, unit) || Object.hasOwn(HZ_PER, unit) ? (unit as MeasureUnit) : undefined;
}

export function isFrequencyUnit(unit: MeasureUnit): unit is FrequencyUnit {
  return unit.endsWith("hz");
}

/** The lower-case words of a name such as `minPeriod_ps` or `Fmax (MHz)`. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([kmg])Hz/gi, "$1hz")
    .replace(/(?<![a-zµμ])([fpnuµμm])S(?![a-z])/g, "$1s")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== "");
}

const QUANTITY_WORDS: [Quantity | "frequency", RegExp][] = [
  ["slack", /^(slack|margin)\d*$/],
  ["frequency", /^((max|clk|clock)?freq(uency)?|fmax|fclk|fosc)\d*$/],
  ["period", /^((min|clk|clock)?period|minper|tmin|tper|tclk|tck|tcyc(le)?|cycletime)\d*$/],
  ["delay", /^((path|prop)?delay|dly|tpd|tprop)\d*$/],
];

/** What a test's or a column's name says that it measures, if it says. */
export function quantityOf(name: string): Quantity | "frequency" | undefined {
  const words = wordsOf(name);
  return QUANTITY_WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}
