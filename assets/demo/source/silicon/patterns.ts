import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import { NOMINAL } from "../design/corners.ts";
import { OUTLIER_ID, periodOn, sample, type SimulatedDie } from "./dies.ts";
import { CONDITION_HEADER, conditionCells, searchPs, simulatedCsv, type Silicon } from "./tester.ts";

const PATTERNS = 600;
const DIES = 20;
const MOST_BYSTANDERS = 6;

/** A pattern's target, some paths that the same register launches, and as many from anywhere. */
function sensitizedWith(target: Path, paths: Path[], random: Random): number[] {
  const count = 1 + random.below(MOST_BYSTANDERS);
  const siblings = paths.filter(({ startpoint }) => startpoint === target.startpoint);
  const sensitized = new Set([target, ...sample(siblings, count, random), ...sample(paths, count, random)]);
  return [...sensitized].map(({ number }) => number).sort((a, b) => a - b);
}

/** One pattern for each of the report's worst paths. The tester sees only a pattern's slowest path. */
export function patternFiles(
  paths: Path[],
  silicon: Silicon,
  dies: SimulatedDie[],
  random: Random,
): Record<string, string> {
  const patterns = paths.slice(0, PATTERNS).map((target, i) => ({
    name: `pat${String(i + 1).padStart(3, "0")}`,
    numbers: sensitizedWith(target, paths, random),
  }));
  const ordinary = dies.filter(({ id }) => id !== OUTLIER_ID);
  const timed = silicon(NOMINAL);
  const results = sample(ordinary, DIES, random).flatMap((die) =>
    patterns.map(({ name, numbers }) => {
      const slowestPs = Math.max(...numbers.map((number) => periodOn(die, timed[number - 1])));
      return [die.id, ...conditionCells(NOMINAL), name, searchPs(slowestPs, random)];
    }),
  );
  return {
    "patterns.csv": simulatedCsv("pattern tests of the Slackscope demo", [
      ["die", ...CONDITION_HEADER, "pattern", "min_period_ps"],
      ...results,
    ]),
    "sensitized.csv": simulatedCsv("the paths that each pattern sensitizes", [
      ["pattern", "path"],
      ...patterns.flatMap(({ name, numbers }) => numbers.map((number) => [name, number])),
    ]),
  };
}
