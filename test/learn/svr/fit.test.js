import { describe, expect, it } from "vitest";
import { Gram } from "../../../src/learn/kernels/gram.ts";
import { selectRows, sparseRows } from "../../../src/learn/kernels/sparse-rows.ts";
import { Workspace } from "../../../src/learn/kernels/workspace.ts";
import { Random } from "../../../src/learn/random.ts";
import { fitSvr } from "../../../src/learn/svr/fit.ts";
import { GAUSSIAN, LINEAR, plainGram, POLYNOMIAL, randomTerm } from "../../support/kernels.js";
import { hasLibsvm, svmTrain, writeSvmProblem } from "../../support/libsvm.js";

function problem(kernels, size = 203) {
  const random = new Random(size);
  const terms = kernels.map((kernel, k) => randomTerm(random, size, kernel, 1 + k));
  const targets = Float64Array.from(terms[0].rows, (x) => random.normal(3 + Math.sin(2 * x[5]) + x[2], 0.3));
  return { terms, targets, gram: new Gram(new Workspace(), terms) };
}

describe.skipIf(!hasLibsvm)("beside LIBSVM", () => {
  const parameters = [
    [0.05, 0.1],
    [1, 0],
    [20, 0.3],
  ];

  it.each([
    ["linear", LINEAR, "-t 0"],
    ["Gaussian", GAUSSIAN, `-t 2 -g ${0.5 / GAUSSIAN.width ** 2}`],
  ])("reaches the same objective with its %s kernel", (_, kernel, options) => {
    const { terms, targets, gram } = problem([kernel]);
    const file = writeSvmProblem(
      terms[0].rows.map((row) => row.entries()),
      targets,
    );
    for (const [c, epsilon] of parameters) {
      const peer = svmTrain(file, `${options} -c ${c} -p ${epsilon}`);
      expect(fitSvr(gram, targets, { c, epsilon }).objective / peer.objective).toBeCloseTo(1, 4);
    }
  });

  it("reaches the same objective and bias with a precomputed sum of kernels", () => {
    const { terms, targets, gram } = problem([POLYNOMIAL, GAUSSIAN, LINEAR]);
    const file = writeSvmProblem(
      plainGram(terms).map((row, i) => [i + 1, ...row].entries()),
      targets,
      0,
    );
    for (const [c, epsilon] of parameters) {
      const peer = svmTrain(file, `-t 4 -c ${c} -p ${epsilon}`);
      const fit = fitSvr(gram, targets, { c, epsilon });
      expect(fit.objective / peer.objective).toBeCloseTo(1, 4);
      expect(fit.bias).toBeCloseTo(peer.bias, 1);
    }
  });
});

describe("fitSvr", () => {
  const options = { c: 2, epsilon: 0.2 };

  it("finds the flattest line through the tubes of two points", () => {
    const points = sparseRows([[], [[0, 1]]], 1);
    const gram = new Gram(new Workspace(), [{ points, kernel: LINEAR, weight: 1 }]);
    const { beta, bias } = fitSvr(gram, Float64Array.of(0, 3), { c: 10, epsilon: 0.5 });
    expect([...beta, bias]).toEqual([-2, 2, 0.5]);
  });

  it("meets the conditions of optimality", () => {
    const { terms, targets, gram } = problem([GAUSSIAN, POLYNOMIAL]);
    const { beta, bias, errors, converged } = fitSvr(gram, targets, options);
    expect(converged).toBe(true);
    expect(beta.reduce((sum, value) => sum + value)).toBeCloseTo(0, 9);
    plainGram(terms).forEach((row, i) => {
      const error = targets[i] - row.reduce((sum, k, j) => sum + k * beta[j], bias);
      expect(errors[i]).toBeCloseTo(error, 3);
      const beyond = Math.abs(error) - options.epsilon;
      expect(beyond).toBeLessThan(Math.abs(beta[i]) < options.c ? 1e-3 : Infinity);
      expect(beyond).toBeGreaterThan(beta[i] === 0 ? -Infinity : -1e-3);
    });
  });

  it("learns nothing from held-out points", () => {
    const { terms, targets, gram } = problem([GAUSSIAN]);
    const training = Int32Array.from({ length: 100 }, (_, k) => 2 * k);
    const alone = new Gram(new Workspace(), [{ ...terms[0], points: selectRows(terms[0].points, training) }]);
    const expected = fitSvr(
      alone,
      Float64Array.from(training, (i) => targets[i]),
      options,
    );
    const spoiled = targets.map((target, i) => (i % 2 ? 1e6 : target));
    expect(fitSvr(gram, spoiled, { ...options, training }).objective).toBeCloseTo(expected.objective, 3);
  });

  it("gives the same fit from a small cache, and needs no step from its own solution", () => {
    const { terms, targets, gram } = problem([GAUSSIAN]);
    const { beta } = fitSvr(gram, targets, options);
    expect(fitSvr(new Gram(new Workspace(), terms, 3000), targets, options).beta).toEqual(beta);
    expect(fitSvr(gram, targets, { ...options, start: beta }).steps).toBe(0);
  });

  it("copes with identical points", () => {
    const points = sparseRows(
      Array.from({ length: 5 }, () => [[0, 1]]),
      1,
    );
    const gram = new Gram(new Workspace(), [{ points, kernel: GAUSSIAN, weight: 1 }]);
    const fit = fitSvr(gram, Float64Array.of(1, 2, 3, 4, 50), { c: 1, epsilon: 0 });
    expect(fit).toMatchObject({ converged: true, bias: 3 });
  });

  it("says when it has not converged", () => {
    const { targets, gram } = problem([LINEAR]);
    expect(fitSvr(gram, targets, { c: 1000, epsilon: 0, mostStepsEach: 1 }).converged).toBe(false);
  });
});
