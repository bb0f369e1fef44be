import { countsIn, type CoverProblem } from "./problem.ts";

/** What one more set adds for an element that `count` chosen sets hold. It must not grow with the count. */
type Worth = (element: number, count: number) => number;

/** Adds the best set again and again. Gains only fall, so one is recomputed only while it could still win. */
function addBest({ sets, weights }: CoverProblem, start: number[], count: number, worth: Worth): number[] {
  const chosen = [...start];
  const counts = countsIn(
    start.map((set) => sets[set]),
    weights.length,
  );
  const ceilings = new Float64Array(sets.length).fill(Infinity);
  for (const set of start) ceilings[set] = -Infinity;
  while (chosen.length < Math.min(count, sets.length)) {
    let [best, bestGain] = [-1, -1];
    for (let set = 0; set < sets.length; set++) {
      if (ceilings[set] <= bestGain) continue;
      let gain = 0;
      for (const element of sets[set]) gain += worth(element, counts[element]);
      ceilings[set] = gain;
      if (gain > bestGain) [best, bestGain] = [set, gain];
    }
    chosen.push(best);
    ceilings[best] = -Infinity;
    for (const element of sets[best]) counts[element]++;
  }
  return chosen;
}

/**
 * The greedy choice, in the order in which it was made. It reaches at least 1 - 1/e of the optimum (Nemhauser,
 * Wolsey and Fisher, "An Analysis of Approximations for Maximizing Submodular Set Functions", 1978).
 */
export function greedyCover(problem: CoverProblem, count: number): number[] {
  const { weights, needs } = problem;
  return addBest(problem, [], count, (element, held) => (held < needs[element] ? weights[element] : 0));
}

/** Brings a choice up to `count` sets, with those that hold the elements seen least so far. */
export function fillEvenly(problem: CoverProblem, start: number[], count: number): number[] {
  return addBest(problem, start, count, (element, held) => problem.weights[element] / (1 + held) ** 2);
}
