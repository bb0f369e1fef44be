import { Random } from "../../learn/random.ts";
import { deviation, mean } from "../../learn/statistics.ts";
import type { InjectionResult, Method } from "../../model/monitors.ts";
import { crossings, type EffectSpace } from "./effects.ts";

export const ERRORS = 100;
export const TRIALS = 100;
/** The user's idea of the risks is taken to be roughly right, not exactly. */
const RISK_NOISE = 0.1;

/** Effects drawn in proportion to their weights, each of which is first disturbed by `noise` of itself. */
function drawErrors(weights: Float64Array, noise: number, random: Random): number[] {
  let total = 0;
  const cumulative = weights.map((weight) => (total += weight * Math.max(0, random.normal(1, noise))));
  return Array.from({ length: ERRORS }, () => {
    const target = random.uniform() * total;
    return cumulative.findIndex((sum) => sum > target);
  });
}

/**
 * The paper's experiment: put timing errors on effects drawn by lot, and count those that some chosen path
 * crosses. Every method faces the same errors. Each gives its paths anew for each trial, so chance can vary.
 */
export function injectErrors(
  space: EffectSpace,
  choices: [Method, (random: Random) => number[]][],
  seed: number,
): InjectionResult {
  const random = new Random(seed);
  const noise = space.weights.every((weight) => weight === 1) ? 0 : RISK_NOISE;
  const trials = Array.from({ length: TRIALS }, () => drawErrors(space.weights, noise, random));
  return choices.map(([method, choose]) => {
    const shares = trials.map((errors) => {
      const seen = crossings(space, choose(random));
      return errors.filter((effect) => seen[effect] > 0).length / ERRORS;
    });
    return { method, mean: mean(shares), deviation: deviation(shares) };
  });
}
