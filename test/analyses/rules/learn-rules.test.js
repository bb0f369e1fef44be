import { expect, test } from "vitest";
import { findCauses } from "../../../src/analyses/causes/find-causes.ts";
import { learnRules } from "../../../src/analyses/rules/learn-rules.ts";
import { madeUpDesign, simulate } from "../../support/cause-cases.js";

const design = madeUpDesign({ pathsPerBlock: 80 });
const clausesMet = (path) =>
  path.stages.some(({ cell, edge }) => cell === "C1" && edge === "rise") + (path.columns.droop > 20);
const planted = {
  extraPs: (path) => (clausesMet(path) === 2 ? 25 : 0),
  isMeasured: ({ number }) => number % 4 > 0,
};

test("a planted conjunction is found, scored on held-out endpoints, with paths to test it", () => {
  const { rules, heldOutPaths, paths } = learnRules(simulate(design, planted).dataset, { seed: 1 });
  const [rule] = rules;
  expect(rule.clauses.map(({ feature, test }) => `${feature} ${test}`).sort()).toEqual([
    "cell:C1:rise above",
    "user:droop above",
  ]);
  expect(rule.sentence).toMatch(
    /^Paths that cross C1 rising and have your column droop above (19|20)[\d.]* are slow: /,
  );
  expect(rule.heldOut.precision).toBeGreaterThan(0.95);
  expect(rule.heldOut.support + rule.training.support).toBe(rule.paths.length);
  expect(Math.abs(rule.excessPs - 26)).toBeLessThan(3);
  expect(heldOutPaths / paths).toBeCloseTo(1 / 3, 1);
  for (const [numbers, met] of [
    [rule.confirmingPaths, 2],
    [rule.refutingPaths, 1],
  ]) {
    expect(numbers.length).toBeGreaterThan(10);
    expect(numbers.filter((n) => n % 4 > 0)).toEqual([]);
    expect(numbers.filter((n) => clausesMet(design.paths[n - 1]) !== met).length).toBeLessThan(2);
  }
});

test("the rules do not depend on whether causes were found first", () => {
  const [alone, after] = [0, 1].map(() => simulate(design, planted).dataset);
  findCauses(after, { seed: 1 });
  expect(learnRules(after, { seed: 1 })).toEqual(learnRules(alone, { seed: 1 }));
});

test("nothing is claimed on noise, even where gates have fixed offsets", () => {
  for (const seed of [1, 2, 3, 4]) {
    const { rules, rejected } = learnRules(simulate(design, { seed, staticSigma: 0.05 }).dataset, { seed });
    expect(rules).toEqual([]);
    expect(rejected).toBeGreaterThan(0);
  }
});

test.each([0, 12])("%i paths are too few to tell", (count) => {
  const { dataset } = simulate(design, { isMeasured: ({ number }) => number <= count });
  expect(learnRules(dataset, { seed: 1 })).toMatchObject({
    rules: [],
    warnings: [{ code: "rules.cannot-tell" }],
  });
});
