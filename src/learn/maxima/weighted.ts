import type { Maximum } from "./maximum.ts";

const PASSES = 200;
/** A reading is among the worst where its error is at least this share of the largest. */
const WORST_SHARE = 0.3;
const RAISE = 1.3;

function weightedMeans(readings: Maximum[], weights: Float64Array, count: number): Float64Array {
  const [sum, total] = [new Float64Array(count), new Float64Array(count)];
  readings.forEach(({ members, value }, k) => {
    for (const i of members) {
      sum[i] += weights[k] * value;
      total[i] += weights[k];
    }
  });
  return sum.map((value, i) => value / total[i]);
}

function errorOf({ members, value, side }: Maximum, estimate: Float64Array): number {
  let largest = 0;
  for (const i of members) if (estimate[i] > largest) largest = estimate[i];
  return side * (largest - value) > 0 ? 0 : Math.abs(largest - value);
}

/**
 * Ranking optimisation (Lee, Wang, Parvathala and Mak, "On Silicon-Based Speed Path Identification"). Each
 * unknown is the weighted mean of its readings, and each reading is predicted as its largest member. The
 * weights of the worst predicted are raised, and the pass with the least total error is kept. An unknown
 * without a reading is NaN.
 */
export function learnWeighted(readings: Maximum[], count: number): Float64Array {
  const weights = new Float64Array(readings.length).fill(1);
  const errors = new Float64Array(readings.length);
  let best = { estimate: weightedMeans(readings, weights, count), total: Infinity };
  for (let pass = 0; pass < PASSES && best.total > 0; pass++) {
    const estimate = weightedMeans(readings, weights, count);
    let [total, worst] = [0, 0];
    readings.forEach((reading, k) => {
      errors[k] = errorOf(reading, estimate);
      total += errors[k];
      worst = Math.max(worst, errors[k]);
    });
    if (total < best.total) best = { estimate, total };
    for (let k = 0; k < errors.length; k++) if (errors[k] >= WORST_SHARE * worst) weights[k] *= RAISE;
  }
  return best.estimate;
}
