import { describe, expect, test } from "vitest";
import { Random } from "../../../src/learn/random.ts";
import { Covariance } from "../../../src/learn/regression/covariance.ts";
import { criticalT, inverseMills } from "../../../src/learn/regression/distributions.ts";
import { Gls } from "../../../src/learn/regression/gls.ts";
import { SparseMatrix } from "../../../src/learn/regression/matrix.ts";
import { NormalEquations } from "../../../src/learn/regression/normal-equations.ts";
import { dot, toDense, toSparse } from "../../../src/learn/regression/sparse.ts";
import { Stepwise } from "../../../src/learn/regression/stepwise.ts";
import { TwoWayFit } from "../../../src/learn/regression/two-way.ts";
import { estimateComponents, mixture } from "../../../src/learn/regression/variance-components.ts";

const vector = (length, value) => Float64Array.from({ length }, (_, i) => value(i));
const largestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

function model(seed, rowCount, effectCount, work) {
  const random = new Random(seed);
  const column = (entries) =>
    toSparse(vector(rowCount, () => (random.uniform() < entries / rowCount ? 1 + random.uniform() : 0)));
  const effects = Array.from({ length: effectCount }, () => column(1 + random.below(6)));
  const z = new NormalEquations(SparseMatrix.of(effects, rowCount), work);
  const variances = {
    effects: vector(effectCount, () => 0.1 + random.uniform()),
    rows: vector(rowCount, () => 0.1 + random.uniform()),
  };
  return { random, column, effects, z, variances, covariance: new Covariance(z, variances) };
}

describe.each([
  ["Cholesky", undefined],
  ["conjugate gradients", 0],
])("by %s", (_, work) => {
  test("a solve undoes the covariance written out in full", () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { random, effects, variances, covariance } = model(seed, 40, 4 * (seed - 1), work);
      const v = vector(40, () => random.normal());
      const solved = covariance.solve(v);
      const dense = effects.map((column) => toDense(column, 40));
      const image = vector(40, (i) =>
        dense.reduce(
          (sum, z, j) => sum + z[i] * variances.effects[j] * dot(z, solved),
          variances.rows[i] * solved[i],
        ),
      );
      expect(largestGap(image, v)).toBeLessThan(1e-5);
      expect(covariance.converged).toBe(true);
    }
  });

  test("several solves at once agree with one at a time", () => {
    const { random, covariance } = model(1, 40, 50, work);
    const vectors = Array.from({ length: 7 }, () => vector(40, () => random.normal()));
    covariance
      .solveEach(vectors)
      .forEach((solved, m) => expect(largestGap(solved, covariance.solve(vectors[m]))).toBeLessThan(1e-9));
  });
});

test("columns that are held back for being dense give the same solve", () => {
  const { random, column, effects, variances } = model(5, 60, 40);
  const columns = SparseMatrix.of([...effects.slice(0, 35), ...[50, 40, 30, 3, 1].map(column)], 60);
  const v = vector(60, () => random.normal());
  const [plain, held] = [0, 5].map((dense) =>
    new Covariance(new NormalEquations(columns, undefined, dense), variances).solve(v),
  );
  expect(largestGap(plain, held)).toBeLessThan(1e-9);
});

test("without shared effects, a constant's coefficient is the weighted mean of the rows in use", () => {
  const z = new NormalEquations(SparseMatrix.of([], 3));
  const covariance = new Covariance(z, { effects: vector(0), rows: Float64Array.of(1, 0.5, Infinity) });
  const fit = new Gls(covariance, [toSparse([1, 1, 1]), toSparse([2, 2, 2])], Float64Array.of(3, 6, 99));
  expect(fit.estimate(0)).toEqual({ coefficient: expect.closeTo(5), information: expect.closeTo(3) });
  expect(fit.estimate(1).information).toBe(0);
  expect([fit.misfit, fit.freedom]).toEqual([expect.closeTo(6), 1]);
});

test("trying a column agrees with fitting it", () => {
  const { random, column, covariance } = model(1, 60, 50);
  const [a, b, c] = [30, 20, 10].map(column);
  const fit = new Gls(
    covariance,
    [a, b],
    vector(60, () => random.normal()),
  );
  const { coefficient, information } = fit.refit([a, b, c]).estimate(2);
  expect(fit.tryColumn(c)).toEqual({
    coefficient: expect.closeTo(coefficient, 9),
    information: expect.closeTo(information, 9),
  });
});

test("variance components are recovered from a wrong start", () => {
  const { random, covariance } = model(2, 2000, 600);
  const components = [
    { effects: vector(600, () => 0), rows: vector(2000, () => 1) },
    { effects: vector(600, () => 1), rows: vector(2000, () => 0) },
  ];
  const [{ noise }] = covariance.draws(1, random, mixture(components, [2, 5]));
  const sizes = estimateComponents(
    new Gls(covariance, [], noise),
    components,
    mixture(components, [0.5, 0]),
    random,
  );
  expect(largestGap([sizes[0] / 1.5, sizes[1] / 5], [1, 1])).toBeLessThan(0.12);
});

test("the search drops a decoy that it took first, and its simulated information stays true", () => {
  const { random, column, covariance } = model(3, 300, 100);
  const columns = Array.from({ length: 40 }, () => column(40));
  const [a, b] = columns.map((one) => toDense(one, 300));
  const decoy = toSparse(vector(300, (i) => a[i] + b[i] + random.normal(0, 0.2)));
  const candidates = [...columns, decoy].map((one) => ({ column: one, threshold: 4 }));
  const y = covariance.draws(1, random)[0].noise.map((noise, i) => noise + 8 * a[i] + 7 * b[i]);
  const draws = covariance.draws(400, random);
  const options = { mostChosen: 10, leastScale: 0, implausibility: () => 0 };
  const search = new Stepwise(new Gls(covariance, [], y), candidates, [], draws, options);
  expect(search.runnersUp(1, 1)[0].candidate.column).toBe(decoy);
  expect(search.run()).toBe(true);
  expect(search.chosen.map((one) => candidates.indexOf(one)).sort()).toEqual([0, 1]);
  for (const j of [2, 20, 40]) {
    const ratio = search.standing().information[j] / search.fit.tryColumn(candidates[j].column).information;
    expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
  }
});

test("a two-way fit recovers factors and levels with half the values censored", () => {
  const random = new Random(4);
  const [levels, factors] = [vector(200, (i) => 98 + i / 50), vector(20, (j) => 0.981 + j / 500)];
  const exact = vector(4000, (k) => factors[k % 20] * random.normal(levels[Math.floor(k / 20)], 2));
  const cells = {
    row: Int32Array.from(exact, (_, k) => k / 20),
    column: Int32Array.from(exact, (_, k) => k % 20),
    value: exact.map((value) => Math.min(value, 100)),
    side: Int8Array.from(exact, (value) => value > 100),
  };
  const fit = new TwoWayFit(
    cells,
    20,
    vector(200, () => 90),
    vector(200, () => 1),
  );
  expect(largestGap(fit.factor, factors)).toBeLessThan(0.006);
  expect(Math.abs(fit.spread[0] - 2)).toBeLessThan(0.15);
  expect(Math.abs(fit.levels.reduce((sum, { value }, i) => sum + value - levels[i], 0) / 200)).toBeLessThan(
    0.12,
  );
});

function fitTable(rows, columns, valueAt) {
  const filled = Array.from({ length: rows * columns }, (_, k) => [Math.floor(k / columns), k % columns])
    .map(([row, column]) => ({ row, column, value: valueAt(row, column) }))
    .filter(({ value }) => value !== undefined);
  const cells = {
    row: Int32Array.from(filled, ({ row }) => row),
    column: Int32Array.from(filled, ({ column }) => column),
    value: Float64Array.from(filled, ({ value }) => value),
    side: new Int8Array(filled.length),
  };
  const alike = vector(rows, () => 100);
  return new TwoWayFit(cells, columns, alike, alike);
}

test("a column that lacks a row keeps its factor, however unlike the rows are", () => {
  const random = new Random(1);
  const fit = fitTable(2, 30, (row, column) =>
    row === 1 && column === 0 ? undefined : [170, 30][row] * random.normal(1, 0.001),
  );
  expect(fit.converged).toBe(true);
  expect(Math.abs(fit.factor[0] - 1)).toBeLessThan(0.005);
});

test("a two-way fit says when it has not settled", () => {
  // Each column overlaps only its neighbours, so a correction takes many passes to travel along the chain.
  const random = new Random(1);
  const fit = fitTable(200, 40, (row, column) =>
    Math.abs(row / 5 - column) <= 1 ? (100 + row / 5) * random.normal(1, 0.002) : undefined,
  );
  expect(fit.converged).toBe(false);
});

test("distributions match their tables", () => {
  expect([criticalT(0.05, 10), criticalT(1e-6, 1e6)]).toEqual([
    expect.closeTo(2.228, 3),
    expect.closeTo(4.892, 3),
  ]);
  expect([0, -5.0001, -4.9999].map(inverseMills)).toEqual(
    [0.7979, 5.1866, 5.1864].map((value) => expect.closeTo(value, 3)),
  );
});
