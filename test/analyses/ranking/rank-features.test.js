import { describe, expect, it } from "vitest";
import { Random } from "../../../src/learn/random.ts";
import { AT_LEAST } from "../../../src/model/silicon.ts";
import { cellDataset, cellProblem, dieDataset, simulatedDataset } from "../../support/paper-problems.js";
import { codesOf, idsOf, rank } from "../../support/ranking.js";

/** Droop slows a path by 10 ps for each deviation; activity does nothing. */
function droopDataset({ pathCount = 150, dieCount = 4, alter = (measuredPs) => measuredPs } = {}) {
  const random = new Random(3);
  const paths = Array.from({ length: pathCount }, () => ({
    columns: { droop: random.normal(), activity: random.normal(500, 100) },
    predictedPs: random.normal(1000, 150),
  }));
  const exactPs = ({ predictedPs, columns }) => predictedPs + 10 * columns.droop;
  return simulatedDataset(paths, dieCount, (path, die) =>
    alter(random.normal(exactPs(paths[path]), 1), path, die),
  );
}

function expectDroop({ ranking, heldOutR2 }) {
  expect(ranking[0].id).toBe("user:droop");
  expect(Math.abs(ranking[0].effectPs - 10)).toBeLessThan(2);
  expect(heldOutR2).toBeGreaterThan(0.85);
}

describe("the result", () => {
  it("is sorted, survives JSON, and depends only on the seed", async () => {
    const dataset = droopDataset();
    const steps = new Set();
    const result = await rank(dataset, {}, (step) => steps.add(step));
    expectDroop(result);
    expect(result.ranking).toEqual(result.ranking.toSorted((a, b) => b.importance - a.importance));
    expect(result.ranking[0].spread).toBeGreaterThan(0);
    expect(result).toMatchObject({
      warnings: [],
      sample: { paths: 150, fittedPaths: 150, dies: 4, measurements: 600 },
    });
    expect(steps.size).toBe(4);
    expect(JSON.parse(JSON.stringify(await rank(dataset)))).toEqual(result);
    expect(await rank(dataset, { seed: 2 })).not.toEqual(result);
  });

  it("warns when nothing predicts held-out paths, even with a feature for every eight paths", async () => {
    const [{ counts }, { mismatchPs }] = [cellProblem(1, 2100), cellProblem(2, 2100)];
    expect(codesOf(await rank(cellDataset({ counts, mismatchPs })))).toEqual(["ranking.poor-fit"]);
  });

  it("has no R² where silicon is the prediction times a speed", async () => {
    const { paths } = droopDataset();
    const result = await rank(
      simulatedDataset(paths, 3, (path, die) => paths[path].predictedPs * (1 + die / 10)),
    );
    expect(result).toMatchObject({ heldOutR2: null, parameters: null, ranking: [{ id: "die" }] });
    expect(codesOf(result)).toEqual(["ranking.paths-alike"]);
  });

  it("says when it worked on a sample", async () => {
    const settings = { kernels: { user: { type: "linear" } }, c: 0.1, epsilonPs: 3 };
    const result = await rank(droopDataset({ pathCount: 9000, dieCount: 1 }), settings);
    expectDroop(result);
    expect(result).toMatchObject({ repeatability: null, sample: { paths: 9000, fittedPaths: 8000 } });
    expect(result.ranking[0].paths).toBe(9000);
    expect(codesOf(result)).toEqual(["ranking.sampled"]);
  });
});

describe("imperfect measurements", () => {
  it.each([
    ["an overall gain", 4, (ps) => 1.1 * ps],
    ["a tester's offset", 4, (ps) => ps + 200],
    [
      "paths measured on different dies",
      6,
      (ps, path, die) => ((path + die) % 3 ? undefined : ps * (0.9 + die / 25)),
    ],
    ["each path on one die", 3, (ps, path, die) => (path % 3 === die ? ps * (0.9 + die / 10) : undefined)],
    ["a die for each measurement", 150, (ps, path, die) => (path === die ? ps : undefined)],
  ])("sees through %s", async (_, dieCount, alter) => {
    const { ranking } = await rank(droopDataset({ dieCount, alter }));
    expect(ranking[0].id).toBe("user:droop");
    expect(Math.abs(ranking[0].effectPs - 10)).toBeLessThan(2);
  });

  it("leaves out outliers and bounds, and says so", async () => {
    const dataset = droopDataset({
      dieCount: 6,
      alter: (ps, path, die) => (die === 2 && path % 10 === 0 ? 9 * ps : ps),
    });
    dataset.observations.bound.fill(AT_LEAST, 6, 14);
    dataset.observations.measuredPs.fill(5000, 6, 14);
    const result = await rank(dataset);
    expectDroop(result);
    expect(result.sample).toMatchObject({ paths: 149, measurements: 900 - 8 });
    expect(codesOf(result)).toEqual(["ranking.bounds-left-out", "ranking.outliers-left-out"]);
  });

  it("sides with the prediction where two dies disagree wildly", async () => {
    const alter = (ps, path, die) => (path === 7 && die === 1 ? 1e6 : ps);
    const result = await rank(droopDataset({ dieCount: 2, alter }));
    expectDroop(result);
    expect(codesOf(result)).toEqual(["ranking.outliers-left-out"]);
  });

  it("limits a wild reading on a single die", async () => {
    const result = await rank(droopDataset({ dieCount: 1, alter: (ps, path) => (path === 7 ? 1e6 : ps) }));
    expect(result.ranking[0].id).toBe("user:droop");
    expect(codesOf(result)).toEqual(["ranking.extreme-paths"]);
  });

  it("takes columns with gaps, constant columns and awkward names", async () => {
    const dataset = droopDataset();
    dataset.paths.forEach((path, i) => {
      const extra = [["__proto__", 7], ...(i % 3 ? [] : [["rare", i]])];
      path.columns = Object.fromEntries([...Object.entries(path.columns), ...extra]);
    });
    const result = await rank(dataset);
    expectDroop(result);
    expect(result.ranking.find(({ id }) => id === "user:rare").paths).toBe(50);
    expect(result.ranking.find(({ id }) => id === "user:__proto__").importance).toBe(0);
  });
});

describe("dies, wafers and lots", () => {
  const dieOf = (die) => ({ lot: `L${Math.floor(die / 10)}`, wafer: `${Math.floor(die / 5)}`, id: `${die}` });

  it.each([
    ["die", () => 0],
    ["wafer", (die) => (Math.floor(die / 5) % 2) * 60],
    ["lot", (die) => Math.floor(die / 10) * 60],
  ])("blames the %s where the difference arises there", async (id, shiftPs) => {
    const dataset = dieDataset(1, { dieSigmaPs: 8, effectPs: 0, pathCount: 5, dieOf, shiftPs });
    const { ranking, heldOutR2 } = await rank(dataset, { features: ["die", "wafer", "lot"] });
    expect(heldOutR2).toBeNull();
    expect(ranking[0].id).toBe(id);
    expect(ranking[0].importance).toBeGreaterThan(3 * ranking[1].importance);
  });

  it("puts a design feature ahead of dies that differ ten times as much", async () => {
    const { ranking } = await rank(dieDataset(1, { dieSigmaPs: 50, effectPs: 5 }));
    expect(idsOf(ranking, 4).at(-1)).toBe("die");
    expect(ranking[3].effectPs).toBeGreaterThan(30);
  });
});

describe("settings", () => {
  it("keeps what the user fixed", async () => {
    const settings = { kernels: { user: { weight: 2, width: 3 }, die: { weight: 0 } }, c: 5, epsilonPs: 0.4 };
    const result = await rank(droopDataset(), settings);
    expect(result.kernels).toEqual([{ family: "user", weight: 2, type: "gaussian", width: 3 }]);
    expect(result.parameters).toMatchObject({ c: 5, epsilonPs: 0.4 });
    expect(idsOf(result.ranking)).toEqual(["user:droop", "user:activity"]);
  });

  it("narrows a Gaussian for a fine pattern", async () => {
    const paths = Array.from({ length: 400 }, (_, i) => ({ xUm: i % 20, yUm: Math.floor(i / 20) }));
    const result = await rank(simulatedDataset(paths, 1, (path) => 1000 + 9 * Math.sin(paths[path].xUm)));
    expect(result.kernels[0].width).toBeLessThanOrEqual(0.25);
    expect(result.heldOutR2).toBeGreaterThan(0.9);
  });

  it("warns of a family that the data lacks, and of a fit that did not converge", async () => {
    const settings = {
      features: ["user", "via"],
      kernels: { user: { type: "linear" } },
      c: 1e6,
      epsilonPs: 0,
    };
    expect(codesOf(await rank(droopDataset(), settings))).toEqual([
      "ranking.family-unavailable",
      "ranking.not-converged",
    ]);
  });

  it.each([
    ["ranking.unknown-family", { features: ["cells"] }],
    ["ranking.unknown-family", { kernels: { colour: { weight: 1 } } }],
    ["ranking.no-features", { features: ["cell"] }],
    ["ranking.kernel-conflict", { kernels: { user: { type: "linear", width: 1 } } }],
    ["ranking.too-few-paths", {}, 9],
    ["ranking.too-few-paths", {}, 0],
  ])("refuses with %s", async (code, settings, pathCount = 20) => {
    await expect(rank(droopDataset({ pathCount }), settings)).rejects.toMatchObject({ diagnostic: { code } });
  });
});
