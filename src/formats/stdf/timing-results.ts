import type { ReadNotes } from "../../model/file-content.ts";
import type { Recipe } from "../../model/recipe.ts";
import { AT_LEAST, AT_MOST, EXACT, type Condition, type Die, type TesterData } from "../../model/silicon.ts";
import { countOf, listOf } from "../../model/words.ts";
import { countSkipped } from "../format.ts";
import { present } from "../present.ts";
import { TesterBuilder } from "../tester-builder.ts";
import { isFrequencyUnit } from "../tester-units.ts";
import { seriesName, type Series } from "./catalog.ts";
import { conditionInName } from "./conditions.ts";
import { ALARM, HIGH, LOW, NO_RESULT, SCALE_ERROR, UNTRUSTED } from "./flags.ts";
import { meaningOf, type Meaning } from "./meaning.ts";

/** Instruments log an overflow as 9.9e37 or as the largest float. */
const OVERFLOW = 1e30;
/** What test programs log for a search that failed. No timing test gives these in seconds or hertz. */
const SEARCH_CODES = new Set([-1, ...[999, 9999, 99999, 999999].flatMap((code) => [code, -code])]);

type Sentinel = NonNullable<Recipe["sentinels"]>[number]["means"];

/** Where a series' results go. */
interface Target extends Meaning {
  /** Whether the unit was settled on a result that shows its size. */
  settled: boolean;
  inBaseUnit: boolean;
  conditionInName: Condition;
  /** The builder's index, once there is a result to store. */
  test?: number;
  /** The builder's index for `stated` together with the name's condition. */
  condition: number;
  stated?: Condition;
}

/** Turns the results of tests in time or frequency units into `TesterData`. */
export class TimingResults {
  readonly #builder = new TesterBuilder();
  readonly #recipe: Recipe;
  readonly #notes: ReadNotes;
  readonly #sentinels: Map<number, Sentinel>;
  /** By series index; null for a test that is not about timing. */
  readonly #targets: (Target | null | undefined)[] = [];
  #part: Die = { id: "" };
  #die?: number;
  #attempt = 0;

  constructor(recipe: Recipe, notes: ReadNotes) {
    this.#recipe = recipe;
    this.#notes = notes;
    this.#sentinels = new Map(
      recipe.sentinels?.map(({ text, means }) => [Math.fround(parseFloat(text)), means]),
    );
    this.#sentinels.delete(NaN);
  }

  /** The results that follow are this die's, and replace those that it had before. */
  startPart(die: Die): void {
    this.#part = die;
    this.#die = undefined;
    if (this.#recipe.duplicates !== "repeat") this.#attempt++;
  }

  add(series: Series, value: number, flags: number, stated: Condition): void {
    let target = this.#targets[series.index];
    if (target === undefined || target?.settled === false) target = this.#retarget(series, value, flags);
    if (!target) return;
    const sentinel = this.#sentinels.size > 0 ? this.#sentinels.get(Math.fround(value)) : undefined;
    if (flags & NO_RESULT || Number.isNaN(value))
      return this.#skip("results that are invalid or were not executed");
    if (sentinel === "missing") return this.#skip("results that the recipe calls missing");

    let bound: number = EXACT;
    if (sentinel === "too-slow" || sentinel === "too-fast") {
      const slowIsHigh = !isFrequencyUnit(target.unit) && target.quantity !== "slack";
      bound = (sentinel === "too-slow") === slowIsHigh ? AT_LEAST : AT_MOST;
      value = NaN;
    } else if (flags & UNTRUSTED || !(Math.abs(value) < OVERFLOW)) {
      bound = rangeBound(value, flags);
      if (bound === EXACT) return this.#skip("results flagged with an alarm, a timeout or as unreliable");
      if (!(Math.abs(value) < OVERFLOW) || (target.quantity === "period" && value <= 0)) value = NaN;
    } else if (target.inBaseUnit && (value | 0) === value && !sentinel && SEARCH_CODES.has(value)) {
      return this.#skip("results that are codes for a failed search, such as -1 or 9999");
    } else if (value <= 0 && target.quantity === "period") {
      return this.#skip("periods and frequencies that are not positive");
    }

    if (target.stated !== stated) this.#locate(series, target, stated);
    if (this.#recipe.duplicates === "retest") this.#attempt++;
    this.#die ??= this.#storeDie();
    this.#builder.add(target.test!, this.#die, target.condition, value, target.unit, bound, this.#attempt);
  }

  finish(allSeries: Series[]): TesterData {
    const tester = this.#builder.finish(this.#notes);
    const namesByAssumption = new Map<string, string[]>();
    for (const series of allSeries) {
      const target = this.#targets[series.index];
      if (target === null) this.#skip("tests in other units than time or frequency");
      if (target?.test === undefined) continue;
      // Only now have the TSRs named the tests whose own records do not.
      const label = (tester.tests[target.test].label = seriesName(series));
      for (const assumption of target.assumed) {
        if (!namesByAssumption.has(assumption)) namesByAssumption.set(assumption, []);
        namesByAssumption.get(assumption)!.push(label || `${series.test.number.value}`);
      }
    }
    for (const [assumption, names] of namesByAssumption) {
      this.#notes.guesses.push(`For ${countOf(names.length, "test")} (${listOf(names)}) ${assumption}.`);
    }
    return tester;
  }

  #retarget(series: Series, value: number, flags: number): Target | null {
    const settled =
      !(flags & UNTRUSTED) && Math.abs(value) < OVERFLOW && value !== 0 && !SEARCH_CODES.has(value);
    const previous = this.#targets[series.index];
    if (previous && !settled) return previous;
    const meaning = meaningOf(series, settled ? value : NaN, this.#recipe);
    if (!meaning) return (this.#targets[series.index] = null);
    const { unit, quantity, assumed } = meaning;
    const inName = conditionInName(series.test.name);
    if (Object.keys(inName).length > 0) assumed.push("the voltage or temperature was taken from the name");
    return (this.#targets[series.index] = {
      unit,
      quantity,
      assumed,
      settled,
      inBaseUnit: unit === "s" || unit === "hz",
      conditionInName: inName,
      test: previous?.test,
      condition: 0,
      stated: undefined,
    });
  }

  #locate(series: Series, target: Target, stated: Condition): void {
    const { voltageV, temperatureC } = this.#recipe;
    const testNumber = series.test.number.value;
    target.test ??= this.#builder.test({ label: seriesName(series), testNumber, quantity: target.quantity });
    target.stated = stated;
    target.condition = this.#builder.condition({
      ...stated,
      ...target.conditionInName,
      ...present({ voltageV, temperatureC }),
    });
  }

  #storeDie(): number {
    const part = this.#part;
    const { lot = part.lot, wafer = part.wafer, die: id = part.id } = this.#recipe;
    return this.#builder.die(present({ ...part, lot, wafer, id }));
  }

  #skip(what: string): void {
    countSkipped(this.#notes, what);
  }
}

/** Which end of the measuring range a result ran off; `EXACT` where it is unusable for another reason. */
function rangeBound(value: number, flags: number): number {
  const faults = flags & UNTRUSTED;
  if (faults === 0) return value >= OVERFLOW ? AT_LEAST : value <= -OVERFLOW ? AT_MOST : EXACT;
  if (faults & ~(ALARM | SCALE_ERROR)) return EXACT;
  const side = flags & (HIGH | LOW);
  return side === HIGH ? AT_LEAST : side === LOW ? AT_MOST : EXACT;
}
