/** A stray fail is far likelier than a stray pass: noise breaks a test more easily than it mends one. */
const STRAY_PASS_COST = 2;
/** A floor is at least this many points, all below this share of the row's highest count. */
const SHORTEST_FLOOR = 3;
const FLOOR_SHARE = 0.05;
/** On the cliff each step multiplies the count by this, and two steps multiply the floor by that. */
const CLIFF_STEP = 1.5;
const CLIFF_HEIGHT = 5;

/** The step from fail to pass that contradicts the fewest points. */
function bestStep(passes: (boolean | null)[]): number {
  let [best, leastCost, cost] = [0, 0, 0];
  for (const [index, passed] of passes.entries()) {
    if (passed !== null) cost += passed ? STRAY_PASS_COST : -1;
    if (cost < leastCost) [best, leastCost] = [index + 1, cost];
  }
  return best;
}

/**
 * A few weak bits can fail at any speed, which puts a low, flat floor under the counts. The timing
 * wall is then where the count takes off from that floor. Returns the floor's fastest point, or `step`.
 */
function footOfCliff(counts: number[], step: number): number {
  const ceiling = FLOOR_SHARE * counts.reduce((most, count) => Math.max(most, count), 0);
  let foot = counts.findIndex((count) => count < ceiling);
  if (foot < 1) return step;
  while (foot < step && counts[foot] >= CLIFF_STEP * counts[foot + 1] && counts[foot] > counts[foot + 1] + 1)
    foot++;
  const isCliff = counts[Math.max(0, foot - 2)] >= CLIFF_HEIGHT * counts[foot];
  return step - foot >= SHORTEST_FLOOR && isCliff ? foot : step;
}

export interface Wall {
  /** The fastest point of the passing region; the row's length where there is none. */
  index: number;
  holes: number;
  strayPasses: number;
}

/** Finds the timing wall in one voltage's points, which run from the shortest period to the longest. */
export function findWall(passes: (boolean | null)[], failCounts?: number[]): Wall {
  const step = bestStep(passes);
  let index = failCounts ? footOfCliff(failCounts, step) : step;
  while (passes[index] === null) index++;
  return {
    index,
    holes: passes.slice(index).filter((passed) => passed === false).length,
    strayPasses: passes.slice(0, index).filter((passed) => passed === true).length,
  };
}
