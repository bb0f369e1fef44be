import type { Diagnostic } from "../../model/diagnostic.ts";
import type { ReadOptions } from "../format.ts";
import { MOST_VOLTS, toVolts } from "../table/facts.ts";
import { isFrequencyUnit, quantityOf, readUnit, wordsOf, type MeasureUnit } from "../tester-units.ts";
import type { Grid } from "./grid.ts";
import type { Tick } from "./lines.ts";

/** A grid with a row for each voltage. */
export interface Oriented {
  voltagesV: number[];
  /** As printed. */
  clock: number[];
  /** `[voltage][clock]`. */
  marks: string[][];
  clockUnit?: MeasureUnit;
  clockKind?: "frequency" | "period";
  /** Millivolts were told from volts by their size. */
  isVoltageGuessed: boolean;
}

const VOLTAGE_WORD = /^(m?v|volts?|voltage|supply|v(dd|cc)\w*|vcore)$/;
/** Clocks outside this range are as likely to be in GHz, kHz or Hz as in MHz. */
const USUAL_MHZ = { low: 5, high: 6000 };

const isVoltage = (text: string): boolean => wordsOf(text).some((word) => VOLTAGE_WORD.test(word));
const unitIn = (text: string): MeasureUnit | undefined =>
  wordsOf(text.replace(/(?<=\d)(?=[a-zµμ])/gi, " "))
    .map(readUnit)
    .find((unit) => unit !== undefined);
const kindIn = (text: string): Oriented["clockKind"] =>
  wordsOf(text)
    .map(quantityOf)
    .find((kind) => kind === "frequency" || kind === "period");
const isClock = (text: string): boolean => (unitIn(text) ?? kindIn(text)) !== undefined;
const suffixOf = (ticks: Tick[] = []): string => ticks.find(({ suffix }) => suffix !== "")?.suffix ?? "";

/** What is written about the rows and about the columns. In `VDD \ MHz` the rows come first. */
function axisTexts({ corner, trailer, rows, columns, above, below }: Grid): [string, string] {
  const [ofRows, ...ofColumns] = corner.split(/[\\/]|\bvs\b/i);
  const about = (letter: string): string =>
    [...above, ...below]
      .filter((line) => new RegExp(`^\\W*${letter}([ _-]?axis)?\\s*[:=,(]`, "i").test(line))
      .join(" ");
  // Below a grid, or over characters, the words before the numbers name the numbers.
  const namesColumns = ofColumns.length === 0 && isVoltage(suffixOf(rows)) && isClock(ofRows);
  return [
    `${suffixOf(rows)} ${namesColumns ? "" : ofRows} ${about("y")}`,
    `${suffixOf(columns)} ${namesColumns ? ofRows : ofColumns.join(" ")} ${trailer} ${about("x")}`,
  ];
}

const looksLikeVolts = (ticks: Tick[]): boolean =>
  ticks.every(({ value }) => value >= 0.2 && value <= 5.5) &&
  ticks.some(({ value }) => !Number.isInteger(value));

/** Undefined where nothing tells which axis is the voltage. */
export function rowsAreVoltages(grid: Grid): boolean | undefined {
  const [ofRows, ofColumns] = axisTexts(grid);
  if (isVoltage(ofRows) !== isVoltage(ofColumns)) return isVoltage(ofRows);
  const [rowsFit, columnsFit] = [looksLikeVolts(grid.rows), looksLikeVolts(grid.columns ?? grid.rows)];
  const isMentioned = isClock(ofRows) || isClock(ofColumns) || [...grid.above, ...grid.below].some(isVoltage);
  if (isMentioned && rowsFit !== columnsFit) return rowsFit;
  return isClock(ofRows) === isClock(ofColumns) ? undefined : isClock(ofColumns);
}

/** Whether the words around a grid speak of a shmoo's axes. */
export function hasShmooAxes(grid: Grid): boolean {
  return rowsAreVoltages(grid) !== undefined || grid.above.some((line) => /s[ch]+moo/i.test(line));
}

export function orient(grid: Grid, columns: Tick[], byRows: boolean): Oriented {
  const [ofRows, ofColumns] = axisTexts(grid);
  const [voltages, clock] = byRows ? [grid.rows, columns] : [columns, grid.rows];
  const ofVoltage = wordsOf(byRows ? ofRows : ofColumns);
  const voltageUnit = ofVoltage.includes("mv") ? "mv" : undefined;

  // A line that fixes one value, such as "strobe: 5 ns", is not about the axis.
  const captions = [...grid.below, ...grid.above.toReversed()].filter(
    (line) => !/[:=]\s*[\d.]+\s*\w*\s*$/.test(line),
  );
  const texts = [
    byRows ? ofColumns : ofRows,
    grid.corner,
    ...captions.filter((line) => kindIn(line) || !/\d/.test(line)),
  ];
  const clockKind = texts.map(kindIn).find(Boolean);
  const clockUnit = texts
    .map(unitIn)
    .find(
      (unit, at) =>
        unit &&
        (at < 2 || (unit !== "s" && (!clockKind || isFrequencyUnit(unit) === (clockKind === "frequency")))),
    );
  return {
    voltagesV: voltages.map(({ value, suffix }) =>
      toVolts(value, /mv/i.test(suffix) ? "mv" : suffix ? "v" : voltageUnit),
    ),
    clock: clock.map(({ value }) => value),
    marks: byRows ? grid.marks : columns.map((_, column) => grid.marks.map((row) => row[column])),
    clockUnit,
    clockKind,
    isVoltageGuessed: !voltageUnit && voltages[0].value > MOST_VOLTS,
  };
}

/** The unit of a clock axis that has none of its own, or why it cannot be told. */
export function assumeUnit(
  { clock }: Oriented,
  kind: "frequency" | "period",
  { timeUnit }: ReadOptions,
): MeasureUnit | Diagnostic {
  if (kind === "period" && timeUnit) return timeUnit;
  if (kind === "frequency" && clock.every((value) => value >= USUAL_MHZ.low && value <= USUAL_MHZ.high))
    return "mhz";
  return {
    code: "shmoo.no-unit",
    message: `Nothing says what unit the ${kind} axis (${clock[0]} to ${clock.at(-1)}) is in.`,
    hint: 'Write the unit beside the axis, or give a recipe with "unit".',
  };
}
