import type { ReadNotes } from "../../model/file-content.ts";
import { EXACT, type TesterData } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped } from "../format.ts";
import { TesterBuilder, toPs } from "../tester-builder.ts";
import type { MeasureUnit } from "../tester-units.ts";

/** One result in the file's own terms. */
export interface Result {
  test: number;
  die: number;
  condition: number;
  value: number;
  unit: MeasureUnit;
  bound: number;
  attempt: number;
  isSlack: boolean;
}

/** How far beyond the other values, as a share of their size, a measurement is still believed. */
const FILE_MARGIN = 0.25;
const TEST_MARGIN = 0.5;
/** No test measures exactly the same on this many dies. */
const TOO_MANY_ALIKE = 3;
const SENTINEL_HINT = 'A recipe\'s "sentinels" can say what it means.';

/** -1, 999, -9999, 9999.99 and the like: what test programs log for a search that found no edge. */
export function looksLikeCode(value: number): boolean {
  const size = Math.abs(value);
  if (size < 999) return value === -1;
  return size >= 1e30 || (Math.floor(size) % 1000 === 999 && /^9+(\.9+)?$/.test(String(size)));
}

class Range {
  low = Infinity;
  high = -Infinity;

  include(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  reaches(value: number, margin: number, leastSlack = 0): boolean {
    const reach = (edge: number): number => Math.max(margin * Math.abs(edge), leastSlack);
    return value >= this.low - reach(this.low) && value <= this.high + reach(this.high);
  }
}

/**
 * Passes results to a `TesterBuilder`, but holds back those that look like codes until the others
 * show whether they are: 9999 ps is a code among periods of 1 ns and a measurement among those of 9 ns.
 */
export class ResultSink {
  readonly builder = new TesterBuilder();
  readonly #fileRange = new Range();
  readonly #testRanges: Range[] = [];
  readonly #suspects: Result[] = [];

  add(result: Result, mayBeCode: boolean): void {
    const { test, value, unit, bound } = result;
    if (bound === EXACT) {
      if (mayBeCode && looksLikeCode(value)) return void this.#suspects.push({ ...result });
      const valuePs = toPs(value, unit);
      this.#fileRange.include(valuePs);
      (this.#testRanges[test] ??= new Range()).include(valuePs);
    }
    this.#store(result);
  }

  finish(file: string, notes: ReadNotes): TesterData {
    for (const [value, suspects] of Map.groupBy(this.#suspects, ({ value }) => value)) {
      const believed = [...Map.groupBy(suspects, ({ test }) => test).values()]
        .filter((alike) => this.#believes(alike))
        .flat();
      for (const result of believed) this.#store(result);
      countSkipped(notes, `results logged as ${value}`, suspects.length - believed.length);
      if (believed.length < suspects.length) {
        notes.guesses.push(
          `Far from the other results, ${value} was taken for the code of a failed search. ${SENTINEL_HINT}`,
        );
      }
      if (believed.some(({ unit }) => !this.#fileRange.reaches(toPs(value, unit), 0))) {
        notes.warnings.push({
          code: "table.possible-code",
          file,
          message: `${value} (${countOf(believed.length, "result")}) is close to the other results and was kept, but it may be the code of a failed search.`,
          hint: SENTINEL_HINT,
        });
      }
    }
    return this.builder.finish(notes);
  }

  /** Judges the results of one test that all have the same suspect value. */
  #believes(alike: Result[]): boolean {
    const [{ test, value, unit, isSlack }] = alike;
    const valuePs = toPs(value, unit);
    // Slacks lie around zero, where a share of their size says nothing.
    const leastSlack = isSlack ? (this.#fileRange.high - this.#fileRange.low) / 2 : 0;
    const isLikeItsTest = this.#testRanges[test]?.reaches(valuePs, TEST_MARGIN, leastSlack);
    return (
      this.#fileRange.reaches(valuePs, FILE_MARGIN, leastSlack) &&
      (isLikeItsTest ?? alike.length < TOO_MANY_ALIKE)
    );
  }

  #store({ test, die, condition, value, unit, bound, attempt }: Result): void {
    this.builder.add(test, die, condition, value, unit, bound, attempt);
  }
}
