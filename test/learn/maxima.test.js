import { describe, expect, it } from "vitest";
import { LinearPrior } from "../../src/learn/maxima/linear-prior.ts";
import { boundsOf } from "../../src/learn/maxima/maximum.ts";
import { fitMaxima } from "../../src/learn/maxima/propagation.ts";
import { learnWeighted } from "../../src/learn/maxima/weighted.ts";
import { Random } from "../../src/learn/random.ts";
import { SparseMatrix } from "../../src/learn/regression/matrix.ts";
import { dot, toSparse } from "../../src/learn/regression/sparse.ts";
import { invertSymmetric, multiply } from "../../src/learn/regression/symmetric.ts";
import { deviation } from "../../src/learn/statistics.ts";

const reading = (members, value, side = 0) => ({ members, value, side, variance: 0 });

function priorOf(base, columns, families, mostWork = Infinity) {
  const matrix = SparseMatrix.of(columns.map(toSparse), base.length);
  return LinearPrior.within(
    mostWork,
    Float64Array.from(base),
    matrix,
    columns.map(() => 0),
    families,
  );
}

const independent = (base, sigma) =>
  priorOf(
    base,
    base.map((_, j) => base.map((_value, i) => Number(i === j))),
    [{ deviation: sigma, fixed: true }],
  );

describe("bounds", () => {
  it("come from the smallest reading, and from readings that one member must explain", () => {
    const agreeing = Array.from({ length: 8 }, () => reading([3], 70));
    const { upper, lower, unexplained } = boundsOf(
      [reading([0, 1], 100), reading([1], 80), reading([1, 3], 95), reading([2], 200, 1), ...agreeing],
      4,
    );
    expect([...upper]).toEqual([100, 80, Infinity, 70]);
    expect([...lower]).toEqual([97, 80, 200, 70]);
    expect(unexplained.slice(0, 4)).toEqual([false, false, true, false]);
  });
});

describe("the weighted learner", () => {
  it("moves from the plain means to values that reproduce the readings", () => {
    const [a, b] = learnWeighted([reading([0, 1], 100), reading([1], 60), reading([0], 100)], 2);
    expect(a).toBeCloseTo(100);
    expect(b).toBeCloseTo(60, 1);
  });
});

describe("the linear prior", () => {
  const random = new Random(3);
  const [count, effects] = [40, 60];
  const columns = Array.from({ length: effects }, (_, j) =>
    Float64Array.from({ length: count }, () => (random.uniform() < (j < 2 ? 1 : 0.06) ? random.normal() : 0)),
  );
  const base = Array.from({ length: count }, () => random.normal());

  it("gives the means, variances and draws of a dense inverse", () => {
    const precision = Float64Array.from(base, (_, i) => (i % 5 === 0 ? 0 : 1 + random.uniform()));
    const shift = precision.map((weight) => weight * random.normal());
    const weighted = columns.map((column) => column.map((value, i) => value * precision[i]));
    const inverse = invertSymmetric(
      weighted.map((a, j) => Float64Array.from(columns, (b, k) => dot(a, b) + (j === k ? 4 : 0))),
    );
    const pulls = shift.map((value, i) => value - precision[i] * base[i]);
    const solution = multiply(inverse, multiply(columns, pulls));

    const posterior = priorOf(base, columns, [{ deviation: 0.5 }]).given(precision, shift, [0.5]);
    const draws = Array.from({ length: 1500 }, () => posterior.drawErrors(random));
    solution.forEach((value, j) => expect(posterior.effects[j]).toBeCloseTo(value, 9));
    base.forEach((own, i) => {
      const row = Float64Array.from(columns, (column) => column[i]);
      const variance = dot(row, multiply(inverse, row));
      expect(posterior.mean[i]).toBeCloseTo(own + dot(row, solution), 9);
      expect(posterior.variance[i]).toBeCloseTo(variance, 9);
      expect(Math.abs(deviation(draws.map((draw) => draw[i])) / Math.sqrt(variance) - 1)).toBeLessThan(0.1);
    });
  });

  it("declines a problem that is too large", () => {
    expect(priorOf(base, columns, [{ deviation: 1 }], 10)).toBeUndefined();
  });
});

describe("expectation propagation", () => {
  it.each([
    ["a value", 0, (largest) => Math.abs(largest - 108) < 0.3],
    ["an upper bound", -1, (largest) => largest < 108],
    ["a lower bound", 1, (largest) => largest > 108],
  ])("agrees with rejection sampling on %s", (_, side, fits) => {
    const random = new Random(1);
    const kept = Array.from({ length: 200_000 }, () => [random.normal(105, 5), random.normal(98, 5)]).filter(
      (pair) => fits(Math.max(...pair)),
    );
    // Readings that agree exactly show that there is next to no noise.
    const quiet = Array.from({ length: 30 }, () => reading([2], 100));
    const { mean, converged } = fitMaxima(
      [reading([0, 1], 108, side), ...quiet],
      independent([105, 98, 100], 5),
    );
    expect(converged).toBe(true);
    for (const i of [0, 1])
      expect(Math.abs(mean[i] - kept.reduce((sum, pair) => sum + pair[i], 0) / kept.length)).toBeLessThan(
        0.25,
      );
  });

  it("gives a reading to the member that other readings leave able", () => {
    const { mean, shares } = fitMaxima([reading([0, 1], 110), reading([0], 95)], independent([105, 100], 8));
    expect(shares[0][1]).toBeGreaterThan(0.99);
    expect(Math.abs(mean[1] - 110)).toBeLessThan(0.5);
  });
});
