import { describe, expect, it } from "vitest";
import { findCauses } from "../../../src/analyses/causes/find-causes.ts";
import { effectSpace } from "../../../src/analyses/monitors/effects.ts";
import { pathKernel } from "../../../src/analyses/monitors/path-kernel.ts";
import { studyMonitors } from "../../../src/analyses/monitors/study-monitors.ts";
import { Gram } from "../../../src/learn/kernels/gram.ts";
import { Workspace } from "../../../src/learn/kernels/workspace.ts";
import { Random } from "../../../src/learn/random.ts";
import { KERNELS, METHODS, monitorSettingsSchema } from "../../../src/model/monitors.ts";
import { scoreCauses } from "../../support/cause-cases.js";
import { plantedDataset } from "../../support/datasets.js";
import {
  coverageBy,
  meanRandomCoverage,
  reportedPaths,
  riskyCoverage,
  selectFrom,
} from "../../support/monitors.js";
import { hasShared } from "../../support/shared.js";

/** A path for each word, with a cell for each letter. The first is the most critical. */
const pathsOf = (...words) =>
  words.map((word, i) => ({
    number: i + 1,
    name: `P${i + 1}`,
    slackPs: 10 * i,
    predictedPs: 500 - i,
    stages: [...word].map((cell, s) => ({
      cell,
      instance: `u${i}_${s}`,
      edge: "rise",
      cellPs: 20 + s,
      xUm: i,
      yUm: 0,
    })),
  }));
const listOf = (...numbers) => ({
  source: "list",
  names: numbers.map((number) => `P${number}`),
  entries: numbers.length,
  unmatched: [],
});
const chosenFrom = async (...args) => (await selectFrom(...args)).monitors.map(({ path }) => path);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const random = new Random(5);
const varied = pathsOf(
  ...Array.from({ length: 120 }, () =>
    Array.from({ length: 5 }, () => "ABCDEFGHIJKL"[random.below(12)]).join(""),
  ),
);

describe("the spectrum kernel", () => {
  function similarity(given) {
    const [paths, settings] = [pathsOf("ABACCEA", "CBACD"), monitorSettingsSchema.parse(given)];
    return new Gram(new Workspace(), pathKernel(paths, effectSpace(paths, settings), settings)).row(0)[1];
  }

  it("gives 5 on the paper's example, and 11 with its weights", () => {
    expect(similarity({})).toBe(5);
    expect(
      similarity({
        weights: [
          ["A", 2],
          ["B", 2],
        ],
      }),
    ).toBeCloseTo(11, 5);
  });

  it("takes any order", () => {
    expect([1, 3, 9].map((order) => similarity({ order }))).toEqual([3, 6, 6]);
  });
});

describe("selection", () => {
  const paths = pathsOf("AB", "ABC", "DE", "F", "ABCD");

  it("says what is covered, what is not, and what each path stands for", async () => {
    const { monitors, coverage, uncovered, proof, clusters, headline } = await selectFrom(paths, {
      count: 2,
    });
    expect(monitors).toMatchObject([
      { path: 3, onlyHere: ["D → E", "E"] },
      { path: 5, standsFor: 3 },
    ]);
    expect([coverage, proof]).toEqual([0.9, { bound: 0.9, gap: 0, timedOut: false }]);
    expect(uncovered).toMatchObject([{ id: "cell:F", paths: [4] }]);
    expect(clusters.monitor.slice(0, 2)).toEqual([5, 5]);
    expect(headline).toBe(
      "2 paths cover 90.0% of the 10 features on 5 candidate paths. No other choice does better.",
    );
  });

  it("follows weights by cell name or feature id", async () => {
    for (const key of ["F", "cell:F", "cell:F:rise", "instance:u3_0"]) {
      expect(await chosenFrom(paths, { count: 1, weights: [[key, 10]] })).toEqual([4]);
    }
    expect(await chosenFrom(paths, { count: 1, weights: [["pair:D>E", 10]] })).toEqual([3]);
  });

  it("warns of a weight that matches nothing, and refuses where none matches", async () => {
    const { warnings } = await selectFrom(paths, {
      count: 1,
      weights: [
        ["F", 2],
        ["__proto__", 2],
      ],
    });
    expect(warnings).toMatchObject([
      { code: "weights.unmatched", message: expect.stringContaining("__proto__") },
    ]);
    await expect(selectFrom(paths, { weights: [["Z", 2]] })).rejects.toThrow("weights.unmatched");
  });

  it("leaves out false, excluded, untestable, slack and hold paths, and counts them", async () => {
    const withHold = [
      ...pathsOf("A", "B", "C", "D", "E"),
      { ...paths[0], number: 6, name: "P6", exclusion: "hold" },
    ];
    const settings = { count: 3, exclude: listOf(2), testable: listOf(1, 2, 4, 5), maxSlackPs: 35 };
    const selection = await selectFrom(withHold, settings, [1]);
    expect(selection.monitors).toMatchObject([{ path: 4 }]);
    expect(Object.values(selection.leftOut)).toEqual([1, 1, 1, 1, 1]);
    expect(codesOf(selection)).toEqual(["monitors.few-candidates"]);
    await expect(selectFrom(paths, { maxSlackPs: -1 })).rejects.toThrow("monitors.no-candidates");
  });

  it("takes one copy of a path that several corners report, the most critical", async () => {
    const corners = [
      ...paths,
      ...paths.map((path) => ({ ...path, number: path.number + 5, slackPs: path.slackPs - 1 })),
    ];
    expect(await chosenFrom(corners, { count: 2, method: "critical" })).toEqual([6, 7]);
  });

  it("adds to the paths on the tester, and counts those that must be taken", async () => {
    expect(await chosenFrom(paths, { count: 2, existing: listOf(5) })).toEqual([3, 4, 5]);
    const selection = await selectFrom(paths, { count: 2, include: listOf(4) }, [4]);
    expect(selection.monitors).toMatchObject([{ path: 4, role: "required" }, { path: 5 }]);
    expect(codesOf(selection)).toEqual(["monitors.overruled"]);
    await expect(selectFrom(paths, { count: 1, include: listOf(1, 2) })).rejects.toThrow("too-many-required");
    await expect(selectFrom(paths, { include: listOf(1), exclude: listOf(1) })).rejects.toThrow(
      "contradiction",
    );
    await expect(selectFrom(paths, { include: listOf(9) })).rejects.toThrow("unknown-path");
  });

  it("covers effects several times, or as often as any paths cross them", async () => {
    const twice = await selectFrom(pathsOf("AB", "AB", "AB", "C", "A"), { count: 3, repeats: 2 });
    expect([twice.monitors.map(({ path }) => path), twice.coverage]).toEqual([[1, 2, 4], 1]);
  });

  it("covers die regions and the quarters of a value, and says when a family is absent", async () => {
    const alike = pathsOf(...Array(8).fill("A")).map((path) => ({
      ...path,
      columns: { droop: path.number },
    }));
    for (const family of ["location", "user"]) {
      const selection = await selectFrom(alike, { count: 4, features: [family, "via"] });
      expect(selection.monitors.map(({ path }) => path)).toEqual([1, 3, 5, 7]);
      expect(codesOf(selection)).toEqual(["monitors.family-absent"]);
    }
  });

  it.each(METHODS)("by %s gives the count, honours the lists, and repeats with the seed", async (method) => {
    const settings = { count: 12, method, include: listOf(90), existing: listOf(7), exclude: listOf(1) };
    const selection = await selectFrom(varied, settings);
    const chosen = selection.monitors.map(({ path }) => path);
    expect([new Set(chosen).size, ...[90, 7, 1].map((path) => chosen.includes(path))]).toEqual([
      13,
      true,
      true,
      false,
    ]);
    expect(selection.coverage).toBe(coverageBy(selection.paths, varied.slice(1)));
    expect(selection.monitors.reduce((sum, { standsFor }) => sum + standsFor, 0)).toBe(119);
    expect(await selectFrom(varied, settings)).toEqual(selection);
    expect(await chosenFrom(pathsOf("A", "A", "A", "A"), { count: 3, method })).toHaveLength(3);
  });

  it.each(KERNELS)("takes one path from each family under the %s kernel", async (kernel) => {
    const families = pathsOf("ABC", "ABCC", "ABC", "DEF", "DEFF", "DEF", "GHI", "GHII", "GHI");
    const chosen = await chosenFrom(families, { count: 3, method: "fcm", kernel });
    expect(chosen.map((path) => Math.ceil(path / 3))).toEqual([1, 2, 3]);
  });

  it("warns where the clusters collapse, which by default they do not", async () => {
    expect(codesOf(await selectFrom(varied, { count: 10, method: "fcm", fuzziness: 2 }))).toContain(
      "clusters.collapsed",
    );
    expect(codesOf(await selectFrom(varied, { count: 10, method: "fcm" }))).toEqual([]);
  });

  it("is set beside the other methods, and injected errors are seen as often as effects are covered", async () => {
    const selection = await selectFrom(varied, { count: 15 });
    const study = await studyMonitors(varied, monitorSettingsSchema.parse({ count: 15 }), selection);
    const { curves, counts, injection, countForAll, elbow } = study;
    const [cover, ...others] = curves.map(({ coverage }) => coverage[counts.indexOf(15)]);
    expect(cover).toBe(selection.coverage);
    expect(cover).toBeGreaterThan(Math.max(...others));
    [cover, ...others].forEach((share, i) =>
      expect(Math.abs(injection.plain[i].mean - share)).toBeLessThan(0.02),
    );
    expect(injection.weighted[0].mean).toBeGreaterThan(injection.plain[0].mean + 0.1);
    expect(elbow).toEqual(elbow.toSorted((a, b) => b - a));
    expect((await selectFrom(varied, { count: countForAll })).coverage).toBe(1);
  });
});

describe.skipIf(!hasShared)("on the reference designs", () => {
  it.each([
    ["aes", 715, 0.93],
    ["cora16", 882, 0.98],
  ])("150 paths cover %s", async (name, effects, least) => {
    const paths = await reportedPaths(name);
    const selection = await selectFrom(paths, { count: 150 });
    expect(selection).toMatchObject({ effects, coverage: coverageBy(selection.paths, paths) });
    expect(selection.coverage).toBeGreaterThanOrEqual(least);
    expect(await riskyCoverage(paths, 1)).toBeGreaterThanOrEqual(0.985);
  });

  it("fuzzy c-means beats chance with 150 different paths", async () => {
    const paths = await reportedPaths("cora16");
    const selection = await selectFrom(paths, { count: 150, method: "fcm" });
    expect(new Set(selection.paths).size).toBe(150);
    expect(selection.coverage).toBeGreaterThan(meanRandomCoverage(paths, 150));
  });

  it("paths selected for diagnosis find more planted causes than critical or random ones", async () => {
    const paths = await reportedPaths("cora16");
    const found = {};
    for (const method of ["diagnosis", "critical", "random"]) {
      const measured = new Set(await chosenFrom(paths, { count: 300, method }));
      const { dataset, causes } = await plantedDataset("cora16", "cells", 1, {
        keepRow: ({ path }) => measured.has(path),
      });
      found[method] = scoreCauses(findCauses(dataset, { seed: 1 }), causes).found;
    }
    expect(found.diagnosis).toBeGreaterThan(Math.max(found.critical, found.random));
  });
});
