import { describe, expect, it } from "vitest";
import { Gram } from "../../../src/learn/kernels/gram.ts";
import { Workspace } from "../../../src/learn/kernels/workspace.ts";
import { Random } from "../../../src/learn/random.ts";
import { GAUSSIAN, LINEAR, plainGram, POLYNOMIAL, randomTerm } from "../../support/kernels.js";

const largestDifference = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

describe("Gram", () => {
  it.each([
    ["linear", [LINEAR]],
    ["polynomial", [POLYNOMIAL]],
    ["Gaussian", [GAUSSIAN]],
    ["narrow Gaussian", [{ type: "gaussian", width: 0.3 }]],
    ["summed", [LINEAR, POLYNOMIAL, GAUSSIAN]],
  ])("gives the %s kernel of its definition, at sizes that do not fill a register", (_, kernels) => {
    for (const size of [1, 2, 7, 40, 61]) {
      const random = new Random(size);
      const terms = kernels.map((kernel, k) => randomTerm(random, size, kernel, 0.5 + k));
      const gram = new Gram(new Workspace(), terms);
      plainGram(terms).forEach((expected, i) => {
        expect(largestDifference(expected, gram.row(i))).toBeLessThan(2e-5);
        expect(gram.diagonal[i]).toBeCloseTo(expected[i], 9);
      });
    }
  });

  it.each([2, 5])("keeps the last two rows valid in a cache of %i rows", (rows) => {
    const random = new Random(1);
    const terms = [randomTerm(random, 20, GAUSSIAN)];
    const expected = plainGram(terms);
    const gram = new Gram(new Workspace(), terms, rows * 20 * 4);
    for (let trial = 0; trial < 300; trial++) {
      const pair = [random.below(20), random.below(20)];
      const views = pair.map((i) => gram.row(i));
      pair.forEach((i, k) => expect(largestDifference(expected[i], views[k])).toBeLessThan(1e-5));
    }
  });
});

describe("Workspace", () => {
  it("keeps vectors valid as it grows, and gives a scope's memory out again, zeroed", () => {
    const workspace = new Workspace();
    const early = workspace.floats(3).fill(7);
    const address = workspace.scoped(() => workspace.floats(10_000_000).fill(1, 0, 9).byteOffset);
    const again = workspace.floats(2);
    expect([...early, ...again, again.byteOffset]).toEqual([7, 7, 7, 0, 0, address]);
  });
});
