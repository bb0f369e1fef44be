import { countsIn, type CoverProblem } from "./problem.ts";

const ITERATIONS = 200;
const STEP_DECAY = 0.98;

/**
 * An upper bound for problems too large for a linear program. For any prices 0 ≤ λₑ ≤ weightₑ, no choice is worth
 * more than Σₑ needₑ (weightₑ - λₑ) plus the prices of the `count` most expensive sets. Subgradient steps lower
 * that bound, and take the `known` value of some choice as their target.
 *
 * See Held, Wolfe and Crowder, "Validation of Subgradient Optimization", 1974.
 */
export function lagrangianBound(
  { sets, weights, needs }: CoverProblem,
  count: number,
  known: number,
): number {
  const holders = countsIn(sets, weights.length);
  const prices = weights.map((weight, e) => weight / Math.max(1, (holders[e] * count) / sets.length));
  const setPrices = new Float64Array(sets.length);
  let best = Infinity;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    sets.forEach((elements, set) => {
      setPrices[set] = 0;
      for (const element of elements) setPrices[set] += prices[element];
    });
    const cut = setPrices.toSorted()[Math.max(0, sets.length - count)];
    const dearest = [...setPrices.keys()]
      .filter((set) => setPrices[set] >= cut)
      .sort((a, b) => setPrices[b] - setPrices[a])
      .slice(0, count);
    const held = countsIn(
      dearest.map((set) => sets[set]),
      weights.length,
    );
    const bound = prices.reduce(
      (sum, price, e) => sum + needs[e] * (weights[e] - price) + held[e] * price,
      0,
    );
    best = Math.min(best, bound);

    const canMove = (e: number): boolean => (held[e] > needs[e] ? prices[e] > 0 : prices[e] < weights[e]);
    const slopes = prices.map((_, e) => (canMove(e) ? held[e] - needs[e] : 0));
    const length2 = slopes.reduce((sum, slope) => sum + slope * slope, 0);
    if (length2 === 0) break;
    const step = (STEP_DECAY ** iteration * (bound - known)) / length2;
    prices.forEach((price, e) => (prices[e] = Math.min(weights[e], Math.max(0, price - step * slopes[e]))));
  }
  return best;
}
