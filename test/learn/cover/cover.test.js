import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lagrangianBound } from "../../../src/learn/cover/lagrangian.ts";
import { optimalDesign } from "../../../src/learn/cover/optimal-design.ts";
import { presolve } from "../../../src/learn/cover/problem.ts";
import { solveCover } from "../../../src/learn/cover/solve.ts";
import { sparseRows } from "../../../src/learn/kernels/sparse-rows.ts";
import { Random } from "../../../src/learn/random.ts";

const problemOf = (sets, weights, need = 1) => ({
  sets: sets.map((set) => Int32Array.from(set)),
  weights: Float64Array.from(weights),
  needs: new Int32Array(weights.length).fill(need),
});

const worth = ({ sets, weights, needs }, chosen) =>
  weights.reduce(
    (sum, weight, e) =>
      sum + weight * Math.min(needs[e], chosen.filter((set) => sets[set].includes(e)).length),
    0,
  );

function bruteForce(problem, count, from = 0, chosen = []) {
  if (count === 0 || from === problem.sets.length) return worth(problem, chosen);
  return Math.max(
    bruteForce(problem, count - 1, from + 1, [...chosen, from]),
    bruteForce(problem, count, from + 1, chosen),
  );
}

const smallProblems = fc
  .tuple(
    fc.array(fc.uniqueArray(fc.nat(11), { maxLength: 5 }), { minLength: 1, maxLength: 11, size: "max" }),
    fc.array(fc.constantFrom(0, 0.3, 1, 1, 1, 10), { minLength: 12, maxLength: 12 }),
    fc.integer({ min: 1, max: 3 }),
  )
  .map((parts) => problemOf(...parts));

describe("maximum coverage", () => {
  it("finds and proves the optimum of small problems, with as many sets as asked", async () => {
    const property = fc.asyncProperty(
      smallProblems,
      fc.integer({ min: 1, max: 5 }),
      async (problem, count) => {
        const best = bruteForce(problem, count);
        expect(bruteForce(presolve(problem).core, count)).toBeCloseTo(best, 9);
        expect(lagrangianBound(problem, count, 0.9 * best)).toBeGreaterThanOrEqual(best - 1e-9);
        const { chosen, value, bound } = await solveCover(problem, count, { seed: 1 });
        expect(new Set(chosen).size).toBe(Math.min(count, problem.sets.length));
        for (const claimed of [worth(problem, chosen), value, bound]) expect(claimed).toBeCloseTo(best, 5);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("passes over the largest set where greedy choice would lose by it", async () => {
    const problem = problemOf(
      [
        [1, 2, 3, 4],
        [0, 1, 2],
        [3, 4, 5],
      ],
      Array(6).fill(1),
    );
    expect((await solveCover(problem, 2, { seed: 1 })).chosen.sort()).toEqual([1, 2]);
  });

  it("takes the earliest of the sets that do as well", async () => {
    const problem = problemOf([[3], [0, 1, 2, 4], [3, 0], [3, 1, 2]], Array(5).fill(1));
    expect((await solveCover(problem, 2, { seed: 1 })).chosen.sort()).toEqual([0, 1]);
  });

  it("says when the clock ended the search, and still gives a choice and a bound", async () => {
    const random = new Random(1);
    const sets = Array.from({ length: 400 }, () => random.permutation(300).slice(0, 12));
    const { chosen, value, bound, timedOut } = await solveCover(problemOf(sets, Array(300).fill(1)), 20, {
      seed: 1,
      seconds: 0.01,
    });
    expect([chosen.length, timedOut]).toEqual([20, true]);
    expect(bound).toBeGreaterThan(value);
  });
});

describe("optimal design", () => {
  const designOf = (x, z, noise) => ({
    x: sparseRows(
      x.map((row) => row.entries()),
      x[0].length,
    ),
    z: sparseRows(
      z.map((row) => row.entries()),
      z[0].length,
    ),
    noiseVariances: Float64Array.from(x, () => noise),
    importances: new Float64Array(x[0].length).fill(1),
  });

  it("gives the posterior variances of the closed form", () => {
    // (I + XᵀX / 0.5)⁻¹ is the inverse of [[5, 2], [2, 3]].
    const { variances } = optimalDesign(
      designOf(
        [
          [1, 0],
          [1, 1],
        ],
        [[0], [0]],
        0.5,
      ),
      [0],
      1,
    );
    expect(variances[0]).toBeCloseTo(3 / 11, 5);
    expect(variances[1]).toBeCloseTo(5 / 11, 5);
  });

  it("prefers a row whose noise is not shared with one already taken", () => {
    const design = designOf(
      [[1], [1], [1]],
      [
        [1, 0],
        [1, 0],
        [0, 1],
      ],
      0.01,
    );
    expect(optimalDesign(design, [0], 1).chosen).toEqual([0, 2]);
  });

  it("takes the row that separates two features that so far came together", () => {
    const design = designOf(
      [
        [3, 3],
        [4, 4],
        [1, 0],
      ],
      [[0], [0], [0]],
      0.01,
    );
    expect(optimalDesign(design, [0], 1).chosen).toEqual([0, 2]);
  });
});
