// The controlled experiments of Bastani, Callegari, Wang and Abadir (DAC 2008), from their description.
import { Random } from "../../src/learn/random.ts";
import { invertSymmetric, multiply } from "../../src/learn/regression/symmetric.ts";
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

/** Every path on every die, less those for which `measurePs(path, die)` gives nothing. */
export function simulatedDataset(paths, dieCount, measurePs, dieOf = (die) => ({ id: `${die}` })) {
  const rows = paths
    .flatMap((_, path) => Array.from({ length: dieCount }, (_, die) => [path, die, measurePs(path, die)]))
    .filter(([, , measuredPs]) => measuredPs !== undefined);
  const whole = paths.map((path, i) => ({
    number: i + 1,
    type: "max",
    stages: [],
    predictedPs: 1000,
    ...path,
  }));
  return {
    design: { paths: whole },
    paths: whole,
    predictedPs: Float64Array.from(whole, ({ predictedPs }) => predictedPs),
    hasPrediction: true,
    withoutMargin: false,
    dies: Array.from({ length: dieCount }, (_, die) => dieOf(die)),
    condition: {},
    observations: {
      path: Int32Array.from(rows, (row) => row[0]),
      die: Int32Array.from(rows, (row) => row[1]),
      measuredPs: Float64Array.from(rows, (row) => row[2]),
      bound: new Int8Array(rows.length),
      repeats: new Uint32Array(rows.length).fill(1),
    },
  };
}

const stageOf = (feature) => ({ cell: `C${feature >> 1}`, edge: feature % 2 ? "fall" : "rise", cellPs: 100 });

export function cellDataset({ counts, mismatchPs }) {
  const paths = counts.map((row) => {
    const stages = [...row].flatMap(([feature, count]) => Array(count).fill(stageOf(feature)));
    return { stages, predictedPs: 100 * stages.length };
  });
  return simulatedDataset(paths, 1, (path) => paths[path].predictedPs + mismatchPs[path]);
}

/** The ids of the ten cell features with the largest magnitude. */
export function topTen(values) {
  const order = [...values.keys()].sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
  return order
    .slice(0, 10)
    .map(stageOf)
    .map(({ cell, edge }) => `cell:${cell}:${edge}`);
}

export function leastSquaresSlopes({ counts, mismatchPs }) {
  const products = Array.from({ length: CELL_FEATURES }, () => new Float64Array(CELL_FEATURES));
  const moments = new Float64Array(CELL_FEATURES);
  counts.forEach((row, path) => {
    for (const [a, count] of row) {
      moments[a] += count * mismatchPs[path];
      for (const [b, other] of row) products[a][b] += count * other;
    }
  });
  return multiply(invertSymmetric(products), moments);
}

/** A map of two Gaussians over the columns x and y, among 20 columns of noise. */
export function twoGaussiansDataset(seed, pathCount = 2500) {
  const random = new Random(seed);
  const names = ["x", "y", ...Array.from({ length: 20 }, (_, k) => `noise${k}`)];
  const paths = Array.from({ length: pathCount }, () => ({
    columns: Object.fromEntries(names.map((name) => [name, random.uniform()])),
  }));
  const bump = ({ x, y }, centreX, centreY) => Math.exp(-((x - centreX) ** 2 + (y - centreY) ** 2) / 0.05);
  const mapPs = (place) => 50 * (bump(place, 0.3, 0.3) + bump(place, 0.7, 0.7));
  return simulatedDataset(paths, 1, (path) => 1000 + mapPs(paths[path].columns) + random.normal(0, 2));
}

/** Twenty dies, and ten columns of which the first three each have an effect of `effectPs`. */
export function dieDataset(seed, { dieSigmaPs, effectPs, pathCount = 200, dieOf, shiftPs = () => 0 }) {
  const random = new Random(seed);
  const offsetsPs = Array.from({ length: 20 }, (_, die) => random.normal(shiftPs(die), dieSigmaPs));
  const paths = Array.from({ length: pathCount }, () => ({
    columns: Object.fromEntries(Array.from({ length: 10 }, (_, k) => [`f${k}`, random.normal()])),
  }));
  const measurePs = (path, die) => {
    const { f0, f1, f2 } = paths[path].columns;
    return random.normal(1000 + offsetsPs[die] + effectPs * (f0 + f1 + f2), 5);
  };
  return simulatedDataset(paths, 20, measurePs, dieOf);
}
