import type { ReadNotes } from "../model/file-content.ts";
import { EXACT, type Condition, type Die, type Test, type TesterData } from "../model/silicon.ts";
import { HZ_PER, PS_PER } from "../model/units.ts";
import { countOf } from "../model/words.ts";
import { isFrequencyUnit, type MeasureUnit } from "./tester-units.ts";

/** Picoseconds per unit of time; for a frequency, the negated period of one unit. */
const SCALES = new Map<string, number>([
  ...Object.entries(PS_PER),
  ...Object.entries(HZ_PER).map(([unit, hz]): [string, number] => [unit, -PS_PER.s / hz]),
]);

/** A time in ps, or the period of a frequency. */
export function toPs(value: number, unit: MeasureUnit): number {
  const scale = SCALES.get(unit)!;
  return scale > 0 ? value * scale : -scale / value;
}

class Interned<T> {
  readonly items: T[] = [];
  readonly #indexes = new Map<string, number>();

  indexOf(item: T, identity: unknown[]): number {
    const key = JSON.stringify(identity);
    let index = this.#indexes.get(key);
    if (index === undefined) {
      // The clone's strings no longer keep alive the block of text that they were cut from.
      index = this.items.push(structuredClone(item)) - 1;
      this.#indexes.set(key, index);
    }
    return index;
  }
}

function resized<T extends Int32Array | Float64Array | Int8Array>(array: T, length: number): T {
  const Type = array.constructor as new (buffer: ArrayBuffer) => T;
  return new Type((array.buffer as ArrayBuffer).transfer(length * array.BYTES_PER_ELEMENT));
}

/** A stable counting sort of `order` by `keys`, which lie below `keyCount`. */
function sortedBy(order: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  if (keyCount < 2) return order;
  const next = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 1; key < keyCount; key++) next[key] += next[key - 1];
  const sorted = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[next[keys[order[i]]]++] = order[i];
  return sorted;
}

/**
 * Collects a file's results. `test`, `die` and `condition` return indexes for `add`; they cost far
 * more than `add` does, so a reader remembers what they returned.
 */
export class TesterBuilder {
  readonly #tests = new Interned<Test>();
  readonly #dies = new Interned<Die>();
  readonly #conditions = new Interned<Condition>();
  #test = new Int32Array(1024);
  #die = new Int32Array(1024);
  #condition = new Int32Array(1024);
  #attempt = new Int32Array(1024);
  #valuePs = new Float64Array(1024);
  #bound = new Int8Array(1024);
  #count = 0;
  /** After `finish`: how many results repeat an earlier one and are going to be averaged with it. */
  repeats = 0;

  get count(): number {
    return this.#count;
  }

  /** A test that measures a frequency has the quantity `period`. */
  test(test: Test): number {
    const { label, testNumber, startpoint, endpoint, quantity, isPattern } = test;
    return this.#tests.indexOf(test, [label, testNumber, startpoint, endpoint, quantity, isPattern]);
  }

  /** Lot, wafer and id identify a die. It keeps the x, y and site that it first came with. */
  die(die: Die): number {
    return this.#dies.indexOf(die, [die.lot, die.wafer, die.id]);
  }

  condition(condition: Condition): number {
    return this.#conditions.indexOf(condition, [condition.voltageV, condition.temperatureC]);
  }

  /**
   * `value` and `bound` are in the file's terms: at least 500 MHz is stored as at most 2000 ps.
   * A frequency must be positive. Among the results of one test, die and condition, those with the
   * highest `attempt` supersede the rest, and are repeats of each other.
   */
  add(
    test: number,
    die: number,
    condition: number,
    value: number,
    unit: MeasureUnit,
    bound: number = EXACT,
    attempt = 0,
  ): void {
    const at = this.#count++;
    if (at === this.#test.length) this.#resize(Math.ceil(at * 1.5));
    this.#test[at] = test;
    this.#die[at] = die;
    this.#condition[at] = condition;
    this.#attempt[at] = attempt;
    this.#valuePs[at] = toPs(value, unit);
    this.#bound[at] = bound !== EXACT && isFrequencyUnit(unit) ? -bound : bound;
  }

  /** Ends the builder's life, and says in `notes` how many results were retested or repeated. */
  finish(notes: ReadNotes): TesterData {
    this.#resize(this.#count);
    const { superseded, retests, repeats } = this.#findRetests();
    this.repeats = repeats;
    if (retests > 0) {
      notes.guesses.push(`Retests replace ${countOf(retests, "earlier result")}: the last test counts.`);
    }
    if (repeats > 0) {
      notes.guesses.push(
        `Taken as repeats, to be averaged: ${countOf(repeats, "further result")} of the same test, die and condition.`,
      );
    }
    return {
      tests: this.#tests.items,
      dies: this.#dies.items,
      conditions: this.#conditions.items,
      results: {
        test: this.#test,
        die: this.#die,
        condition: this.#condition,
        valuePs: this.#valuePs,
        bound: this.#bound,
        superseded,
      },
    };
  }

  #resize(length: number): void {
    this.#test = resized(this.#test, length);
    this.#die = resized(this.#die, length);
    this.#condition = resized(this.#condition, length);
    this.#attempt = resized(this.#attempt, length);
    this.#valuePs = resized(this.#valuePs, length);
    this.#bound = resized(this.#bound, length);
  }

  /** Visits the results a die and condition at a time, so that one array over the tests finds the duplicates. */
  #findRetests(): { superseded: Uint8Array; retests: number; repeats: number } {
    const [test, die, condition, attempt] = [this.#test, this.#die, this.#condition, this.#attempt];
    let order: Int32Array = new Int32Array(this.#count);
    for (let i = 0; i < order.length; i++) order[i] = i;
    order = sortedBy(sortedBy(order, condition, this.#conditions.items.length), die, this.#dies.items.length);

    const superseded = new Uint8Array(this.#count);
    const seenInGroup = new Int32Array(this.#tests.items.length).fill(-1);
    const lastAttempt = new Int32Array(this.#tests.items.length);
    let retests = 0;
    let distinct = 0;
    for (let start = 0, end = 0; start < order.length; start = end) {
      const first = order[start];
      for (; end < order.length; end++) {
        const at = order[end];
        if (die[at] !== die[first] || condition[at] !== condition[first]) break;
        const isNew = seenInGroup[test[at]] !== start;
        if (isNew) distinct++;
        if (isNew || attempt[at] > lastAttempt[test[at]]) lastAttempt[test[at]] = attempt[at];
        seenInGroup[test[at]] = start;
      }
      for (let i = start; i < end; i++) {
        if (attempt[order[i]] === lastAttempt[test[order[i]]]) continue;
        superseded[order[i]] = 1;
        retests++;
      }
    }
    return { superseded, retests, repeats: this.#count - retests - distinct };
  }
}
