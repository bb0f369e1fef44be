import type { Scope } from "../../model/dataset.ts";
import type { Path } from "../../model/design.ts";
import { conditionName, dieName, type Condition, type Die } from "../../model/silicon.ts";
import { naturalOrder } from "../../model/words.ts";
import { inScope } from "./filters.ts";
import type { JoinedTester, Reading } from "./join-tester.ts";
import type { Readings } from "./observations.ts";

export const AT_OTHER_CONDITIONS = "results at other voltages or temperatures";

export interface Gathered {
  paths: Path[];
  dies: Die[];
  readings: Readings;
  /** Every result that is not in `readings`, counted by reason. */
  leftOut: Record<string, number>;
  /** The part of `leftOut` whose test should have found a path. */
  unmatched: number;
}

/** The conditions at which some path was measured, the one with the most results first. */
export function measuredConditions(testers: JoinedTester[]): Condition[] {
  const tallies = new Map<string, { condition: Condition; results: number }>();
  for (const { tester, readings } of testers) {
    const counts = new Float64Array(tester.conditions.length);
    tester.results.test.forEach((test, i) => {
      if (typeof readings[test] !== "string") counts[tester.results.condition[i]]++;
    });
    tester.conditions.forEach((condition, i) => {
      const name = conditionName(condition);
      if (counts[i] > 0)
        tallies.set(name, { condition, results: (tallies.get(name)?.results ?? 0) + counts[i] });
    });
  }
  return [...tallies]
    .sort(([nameA, a], [nameB, b]) => b.results - a.results || naturalOrder(nameA, nameB))
    .map(([, { condition }]) => condition);
}

/** Sorts `items`, and rewrites the indexes into it to match, so that file order cannot change a result. */
function sortWithIndexes<T>(items: T[], indexes: Int32Array, compare: (a: T, b: T) => number): T[] {
  const sorted = items.toSorted(compare);
  const positions = new Map(sorted.map((item, position) => [item, position]));
  const moved = items.map((item) => positions.get(item)!);
  for (let i = 0; i < indexes.length; i++) indexes[i] = moved[indexes[i]];
  return sorted;
}

/** Gives each distinct key an index, in order of first sight. */
function indexOf<Key, Item>(seen: Map<Key, number>, items: Item[], key: Key, item: Item): number {
  if (!seen.has(key)) seen.set(key, items.push(item) - 1);
  return seen.get(key)!;
}

/** Takes the results in scope from all tester files, as launch-to-capture times. */
export function gather(testers: JoinedTester[], scope: Scope, condition: string): Gathered {
  const total = testers.reduce((sum, { tester }) => sum + tester.results.test.length, 0);
  const [path, die] = [new Int32Array(total), new Int32Array(total)];
  const [measuredPs, bound] = [new Float64Array(total), new Int8Array(total)];
  const [paths, pathIndexes] = [[] as Path[], new Map<Path, number>()];
  const [dies, dieIndexes] = [[] as Die[], new Map<string, number>()];
  const leftOut: Record<string, number> = {};
  let [count, unmatched] = [0, 0];

  for (const { tester, readings, unmatched: isUnmatched } of testers) {
    const { results } = tester;
    const dieWanted = tester.dies.map((one) => inScope(one, scope));
    const conditionWanted = tester.conditions.map((one) => conditionName(one) === condition);
    const pathOfTest = new Int32Array(tester.tests.length).fill(-1);
    const dieOfDie = new Int32Array(tester.dies.length).fill(-1);
    const read = (i: number): Reading | string => {
      if (results.superseded[i]) return "results replaced by a retest";
      if (!dieWanted[results.die[i]]) return "results on dies that the filter leaves out";
      const reading = readings[results.test[i]];
      if (isUnmatched[results.test[i]]) unmatched++;
      if (typeof reading === "string") return reading;
      if (!conditionWanted[results.condition[i]]) return AT_OTHER_CONDITIONS;
      return Number.isNaN(results.valuePs[i])
        ? "searches that ran off an end that the file does not state"
        : reading;
    };
    for (let i = 0; i < results.test.length; i++) {
      const reading = read(i);
      if (typeof reading === "string") {
        leftOut[reading] = (leftOut[reading] ?? 0) + 1;
        continue;
      }
      const [test, own] = [results.test[i], results.die[i]];
      if (pathOfTest[test] < 0) pathOfTest[test] = indexOf(pathIndexes, paths, reading.path, reading.path);
      if (dieOfDie[own] < 0)
        dieOfDie[own] = indexOf(dieIndexes, dies, dieName(tester.dies[own]), tester.dies[own]);
      path[count] = pathOfTest[test];
      die[count] = dieOfDie[own];
      measuredPs[count] = reading.offsetPs + reading.scale * results.valuePs[i];
      bound[count++] = Math.sign(reading.scale) * results.bound[i];
    }
  }

  const readings = {
    path: path.subarray(0, count),
    die: die.subarray(0, count),
    measuredPs: measuredPs.subarray(0, count),
    bound: bound.subarray(0, count),
  };
  return {
    paths: sortWithIndexes(paths, readings.path, (a, b) => a.number - b.number),
    dies: sortWithIndexes(dies, readings.die, (a, b) => naturalOrder(dieName(a), dieName(b))),
    readings,
    leftOut,
    unmatched,
  };
}
