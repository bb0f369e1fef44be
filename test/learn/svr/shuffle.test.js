import { describe, expect, it } from "vitest";
import { Gram } from "../../../src/learn/kernels/gram.ts";
import { Workspace } from "../../../src/learn/kernels/workspace.ts";
import { Random } from "../../../src/learn/random.ts";
import { randomFolds } from "../../../src/learn/svr/cross-validate.ts";
import { fitSvr } from "../../../src/learn/svr/fit.ts";
import { shuffleGrowth } from "../../../src/learn/svr/shuffle.ts";
import { GAUSSIAN, LINEAR, plainKernel, POLYNOMIAL, randomTerm } from "../../support/kernels.js";

describe.each([LINEAR, POLYNOMIAL, GAUSSIAN])("shuffleGrowth with a $type kernel", (kernel) => {
  it.each([false, true])("equals predicting again (joint: %s)", (joint) => {
    const random = new Random(5);
    const term = { ...randomTerm(random, 90, kernel, 0.7), joint };
    const other = randomTerm(random, 90, GAUSSIAN);
    const targets = Float64Array.from(term.rows, (x, i) => x[1] + x[4] * x[5] + other.rows[i][5]);
    const [{ training, heldOut }] = randomFolds(90, 2, random);
    const workspace = new Workspace();
    const fit = fitSvr(new Gram(workspace, [term, other]), targets, { c: 3, epsilon: 0.1, training });
    const shuffles = [1, 2, 3].map(() => random.permutation(90));

    const similarity = (x, i, s) =>
      term.weight * plainKernel(kernel, x, term.rows[s]) +
      plainKernel(GAUSSIAN, other.rows[i], other.rows[s]);
    const squaredError = (rowOf) =>
      [...heldOut].reduce((sum, i) => {
        const predicted = fit.beta.reduce(
          (part, beta, s) => part + beta * similarity(rowOf(i), i, s),
          fit.bias,
        );
        return sum + (targets[i] - predicted) ** 2;
      }, 0);
    const before = squaredError((i) => term.rows[i]);

    const growth = shuffleGrowth(workspace, term, fit, heldOut, shuffles);
    expect(growth).toHaveLength(joint ? 1 : 6);
    growth.forEach((byShuffle, column) =>
      shuffles.forEach((donors, shuffle) => {
        const shuffled = (i) =>
          joint ? term.rows[donors[i]] : term.rows[i].with(column, term.rows[donors[i]][column]);
        expect(byShuffle[shuffle]).toBeCloseTo(squaredError(shuffled) - before, 2);
      }),
    );
  });
});
