import { expect } from "vitest";
import { findCauses } from "../../src/analyses/causes/find-causes.ts";
import { simulate } from "./cause-cases.js";

/** The diagnosis of simulated silicon with its truth. It throws if any number or sentence is not fit to store. */
export function analyseSimulated(design, { prediction, ...options }, more = {}) {
  const { dataset, ...truth } = simulate(design, options);
  const analysis = findCauses({ ...dataset, prediction }, { seed: 1, ...more });
  JSON.stringify(analysis, (key, value) => {
    if (
      typeof value === "number"
        ? !Number.isFinite(value)
        : /NaN|undefined|Infinity/.test(typeof value === "string" ? value : "")
    ) {
      throw new Error(`${key} is ${value}`);
    }
    return value;
  });
  const significant = analysis.causes.filter((cause) => cause.significant);
  const codes = analysis.warnings.map(({ code }) => code);
  return { ...analysis, ...truth, significant, ids: significant.map(({ id }) => id), codes };
}

export function expectSizes({ significant }, planted, tolerance) {
  expect(significant.map(({ id }) => id).sort()).toEqual(Object.keys(planted).sort());
  for (const { id, relative } of significant)
    expect(Math.abs(relative / planted[id] - 1)).toBeLessThan(tolerance);
}
