import type { DieFamily } from "../../features/family.ts";
import { mean } from "../../learn/statistics.ts";
import { dieName, type Die } from "../../model/silicon.ts";
import type { DieOffset } from "./split-mismatch.ts";

export interface DieComponent {
  id: string;
  /** The part of the variance of the dies' speed that arises at this level. */
  variancePs2: number;
  /** The standard error of that, as a share of it. */
  relativeError: number;
}

interface Level {
  groups: number;
  /** The sum over dies of the squared mean of each die's group, about the grand mean. */
  squaresPs2: number;
}

/** A level counts when its mean square lies this many standard errors above what chance gives. */
const CHANCE_SIGMAS = 3;

/**
 * Divides the variance of the dies' speed among lot, wafer and die, by nested analysis of variance.
 * Two wafers always differ a little because their dies do, and two dies because their measurements are
 * noisy, so a level gets only what the one below it cannot account for.
 */
export function dieComponents(
  families: DieFamily[],
  dies: Die[],
  offsets: DieOffset[],
  noisePs2: number,
): { components: DieComponent[]; totalPs2: number } {
  const grandMeanPs = mean(offsets.map(({ offsetPs }) => offsetPs));
  const levelOf = (categoryOf: (die: Die) => string | undefined): Level => {
    const groups = [...Map.groupBy(offsets, ({ die }) => categoryOf(dies[die])).values()];
    const squares = groups.map(
      (group) => group.length * (mean(group.map(({ offsetPs }) => offsetPs)) - grandMeanPs) ** 2,
    );
    return { groups: groups.length, squaresPs2: squares.reduce((sum, value) => sum + value, 0) };
  };
  const beyondChance = (level: Level, chancePs2: number): number => {
    const freedom = level.groups - 1;
    const excess = level.squaresPs2 - freedom * chancePs2;
    return freedom > 0 && excess > CHANCE_SIGMAS * Math.sqrt(2 * freedom) * chancePs2
      ? excess / offsets.length
      : 0;
  };

  const single = levelOf(dieName);
  const totalPs2 = beyondChance(single, noisePs2 * mean(offsets.map(({ measurements }) => 1 / measurements)));
  const levels = families
    .map(({ id, categoryOf }) => ({ id, ...levelOf(categoryOf) }))
    .sort((a, b) => b.groups - a.groups);

  // What arises at each level or above. Levels that group the dies alike cannot be told apart: the finer wins.
  let finer = single;
  const fromHerePs2 = levels.map((level, k) => {
    if (level.groups === finer.groups) return k === 0 ? totalPs2 : 0;
    const chancePs2 = Math.max(0, finer.squaresPs2 - level.squaresPs2) / (finer.groups - level.groups);
    finer = level;
    return Math.min(totalPs2, beyondChance(level, chancePs2));
  });
  const components = levels.map(({ id, groups }, k) => ({
    id,
    variancePs2: Math.max(0, fromHerePs2[k] - Math.max(0, ...fromHerePs2.slice(k + 1))),
    relativeError: Math.sqrt(2 / Math.max(groups - 1, 1)),
  }));
  return { components, totalPs2 };
}
