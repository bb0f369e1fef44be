// The controlled experiments of Bastani, Callegari, Wang and Abadir (DAC 2008), from their description.
import { Random } from "../../src/learn/random.ts";
import { deviation, mean } from "../../src/learn/statistics.ts";

export const CELL_FEATURES = 260;

function standardised(values) {
  const [centre, scale] = [mean(values), deviation(values)];
  return Float64Array.from(values, (value) => (value - centre) / scale);
}

/**
 * Paths of 10 to 25 cell edges. Each occurrence adds its feature's systematic deviation and a random
 * one, both normal with 3σ at 20% of a cell's delay of 100 ps.
 */
export function cellProblem(seed, pathCount = 5000) {
  const random = new Random(seed);
  const sigmaPs = 20 / 3;
  const deviationsPs = Array.from({ length: CELL_FEATURES }, () => random.normal(0, sigmaPs));
  const counts = Array.from({ length: pathCount }, () => new Map());
  const mismatchPs = counts.map((row) => {
    let sum = 0;
    for (let stages = 10 + random.below(16); stages > 0; stages--) {
      const feature = random.below(CELL_FEATURES);
      row.set(feature, (row.get(feature) ?? 0) + 1);
      sum += random.normal(deviationsPs[feature], sigmaPs);
    }
    return sum;
  });
  return { counts, mismatchPs, targets: standardised(mismatchPs), deviationsPs };
}
