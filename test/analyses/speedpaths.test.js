import { describe, expect, it } from "vitest";
import { findCauses } from "../../src/analyses/causes/find-causes.ts";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { advise, changeBetween } from "../../src/analyses/speedpaths/closure.ts";
import { findSpeedpaths } from "../../src/analyses/speedpaths/find-speedpaths.ts";
import { pinnedDataset } from "../../src/analyses/speedpaths/pinned-dataset.ts";
import { Random } from "../../src/learn/random.ts";
import { AT_LEAST } from "../../src/model/silicon.ts";
import { speedpathSettingsSchema } from "../../src/model/speedpaths.ts";
import { textSource } from "../support/datasets.js";
import { countFound, mappingText, PatternSilicon } from "../support/pattern-silicon.js";
import { reportText, smallCase } from "../support/samples.js";

const load = (texts) =>
  Promise.all(texts.map((text, i) => (text.notes ? text : textSource(text, `file${i}`))));

async function learn(texts, settings = {}, scope = {}) {
  const sources = await load(texts);
  return findSpeedpaths(assembleDesign(sources), sources, scope, speedpathSettingsSchema.parse(settings));
}

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const rowOf = ({ ranking }, number) => ranking.find(({ path }) => path === number);
const table = (...rows) => `die,pattern,min_period_ps\n${rows.join("\n")}\n`;
const MAPPED_ALONE = mappingText([
  ["a", [1]],
  ["b", [2]],
  ["c", [3]],
]);
/** Paths with these predictions, which share no gate. */
const report = (...paths) =>
  reportText(
    paths.map((one, i) => {
      const { ps = one, ...rest } = typeof one === "number" ? {} : one;
      return { start: `a${i}`, end: `z${i}`, gates: [[`g${i}`, `CELL${i}`, ps - 70]], ...rest };
    }),
  );

const small = smallCase();
const design = assembleDesign(await load([small.report]));
const numbers = design.paths.map(({ number }) => number);
function patternsFor(targets, prefix, random) {
  return targets.map((path) => [
    `${prefix}${path}`,
    [path, ...Array.from({ length: 3 }, () => 1 + random.below(120))],
  ]);
}

describe("on simulated silicon", () => {
  const [silicon, random] = [new PatternSilicon(design.paths, 2, 12), new Random(5)];
  const tested = numbers.slice(0, 120);
  const first = patternsFor(tested, "p", random);
  const files = [small.report, silicon.results(first), mappingText(first)];
  const truth = silicon.slowest(tested, 20);

  it("the model beats the report and the weighted learner, and its delays keep to their bounds", async () => {
    const [model, weighted] = [
      await learn(files, { top: 20 }),
      await learn(files, { top: 20, method: "weighted" }),
    ];
    const byReport = countFound(
      { ranking: model.ranking.toSorted((a, b) => a.reportRank - b.reportRank) },
      truth,
    );
    expect(countFound(model, truth)).toBeGreaterThanOrEqual(17);
    expect(countFound(model, truth)).toBeGreaterThan(Math.max(byReport, countFound(weighted, truth)));
    for (const { path, delayPs } of weighted.ranking) {
      const own = weighted.patterns.flatMap(({ paths, periodPs }) => (paths.includes(path) ? periodPs : []));
      expect(Math.min(...own) - 1e-6 < delayPs && delayPs < Math.max(...own) + 1e-6).toBe(true);
    }
    expect(model.ranking.reduce((sum, { chance }) => sum + chance, 0)).toBeCloseTo(20, 0);
    for (const { path, delayPs, lowerPs = 0, upperPs } of model.ranking) {
      expect(lowerPs <= delayPs && delayPs <= upperPs).toBe(true);
      expect(lowerPs <= silicon.meanPs(path) && silicon.meanPs(path) <= upperPs).toBe(true);
    }
    expect(model.warnings).toEqual([]);
    expect(model.advice).toMatchObject({ verdict: "first-round", anotherRound: true });
    expect(model.untested.length).toBeGreaterThan(0);
    expect(model.untested.every(({ path }) => path > 120)).toBe(true);
  });

  it("flags a pattern that is slower than its paths can be, and learns without it", async () => {
    const odd = [
      table(...silicon.dies.map((_, die) => `${die + 1},odd,900`)),
      mappingText([["odd", [1, 2]]]),
    ];
    const [plain, flagged] = [await learn(files, { top: 20 }), await learn([...files, ...odd], { top: 20 })];
    expect(flagged.patterns.flatMap(({ name, unexplained }) => (unexplained ? name : []))).toEqual(["odd"]);
    expect(flagged.headline).toContain("But pattern odd needs 900 ps");
    expect(codes(flagged)).toEqual(["speedpaths.unexplained"]);
    expect(rowOf(flagged, 1).delayPs).toBeCloseTo(rowOf(plain, 1).delayPs, 0);
    expect(flagged.advice.verdict).toBe("untargeted");
  });

  it("reaches closure over rounds, and takes a file of more dies for no round", async () => {
    const all = await load(files);
    let analysis = await learn(all, { top: 20 });
    for (let round = 2; analysis.advice.anotherRound && round < 8; round++) {
      const patterns = patternsFor(
        analysis.ranking.slice(0, 60).map(({ path }) => path),
        `r${round}_`,
        random,
      );
      all.push(...(await load([silicon.results(patterns), mappingText(patterns)])));
      analysis = await learn(all, { top: 20 });
    }
    expect(analysis.advice.anotherRound).toBe(false);
    expect(countFound(analysis, truth)).toBeGreaterThanOrEqual(19);
    const more = await learn([...all, files[1].replace(/^\d/gm, "x$&")], { top: 20 });
    expect([more.rounds.length, more.dies, more.rounds.at(-1).files.length]).toEqual([
      analysis.rounds.length,
      24,
      2,
    ]);
  });

  it("gives the diagnosis the tester's own results, in which it finds the planted cell", async () => {
    const periodOf = (die, path) =>
      small.measurements.find((one) => one.die === die && one.path === path).periodPs;
    const rows = first.flatMap(([name, paths]) =>
      [..."123456"].map((die) => `${die},${name},${Math.max(...paths.map((path) => periodOf(die, path)))}`),
    );
    const { dataset } = pinnedDataset(
      design,
      await load([small.report, table(...rows), mappingText(first)]),
      {},
    );
    expect(
      dataset.observations.measuredPs.every(
        (ps, i) => dataset.observations.repeats[i] > 1 || Number.isInteger(ps),
      ),
    ).toBe(true);
    const found = findCauses(dataset, { seed: 1 }).causes.filter(({ significant }) => significant);
    expect(found.map(({ id }) => id)).toEqual(["cell:NAND2:rise"]);
    expect(Math.abs(found[0].relative - 0.3)).toBeLessThan(0.04);
  });
});

describe("reading results", () => {
  it("ranks direct measurements as they are", async () => {
    const analysis = await learn(
      [report(500, 600, 700), "die,path,min_period_ps\n1,1,750\n1,2,610\n1,3,705\n"],
      { top: 1 },
    );
    expect(analysis.ranking.map(({ path, delayPs }) => [path, Math.round(delayPs)])).toEqual([
      [1, 750],
      [3, 705],
      [2, 610],
    ]);
    expect(analysis.advice.verdict).toBe("measured");
  });

  it("ranks by the mean, the worst or the 3σ die", async () => {
    const files = [
      report(500, 500, 500),
      MAPPED_ALONE,
      table("1,a,490", "2,a,500", "3,a,510", "1,b,503", "2,b,504", "3,b,505"),
    ];
    const slowest = async (statistic) => (await learn(files, { statistic })).ranking[0];
    expect(await slowest("mean")).toMatchObject({ path: 2, delayPs: expect.closeTo(504) });
    expect(await slowest("worst")).toMatchObject({ path: 1, delayPs: expect.closeTo(510) });
    expect(await slowest("mean-3-sigma")).toMatchObject({ path: 1, delayPs: expect.closeTo(530) });
    await expect(learn(files, { statistic: "mean-3-sigma" }, { excludeDies: ["1", "2"] })).rejects.toThrow(
      "speedpaths.one-die",
    );
  });

  it("does not take a pattern that missed the slow die for a fast one", async () => {
    const files = [
      report(500, 500, 500),
      MAPPED_ALONE,
      table("1,a,500", "2,a,600", "1,b,510", "1,c,400", "2,c,480"),
    ];
    expect(rowOf(await learn(files), 2).delayPs).toBeCloseTo(561, 0);
  });

  it("scales a half-cycle path, and ranks it by the period that it needs", async () => {
    const paths = report(800, { ps: 450, capturePs: 500, captureEdge: "fall" });
    const { ranking } = await learn([
      paths,
      mappingText([
        ["a", [1]],
        ["b", [1, 2]],
      ]),
      table("1,a,800", "1,b,920"),
    ]);
    expect(ranking[0]).toMatchObject({ path: 2, upperPs: expect.closeTo(460), pinned: true });
    expect(ranking[0].periodPs).toBe(2 * ranking[0].delayPs);
  });

  it("keeps a search that ran off its end as a bound", async () => {
    const analysis = await learn([
      report(500, 500, 500),
      MAPPED_ALONE,
      table("1,a,500", "1,b,>700", "1,c,510"),
    ]);
    expect(analysis.ranking[0]).toMatchObject({
      path: 2,
      lowerPs: expect.closeTo(700),
      upperPs: undefined,
      pinned: false,
    });
    expect(analysis.patterns[1].bound).toBe(AT_LEAST);
  });

  it("groups paths that the same patterns sensitize, whatever the results' column is called", async () => {
    const results = "die,test,min_period_ps\n1,a,520\n1,b,480\n";
    const { groups } = await learn([
      report(500, 490, 470),
      mappingText([
        ["a", [1, 2, 3]],
        ["b", [3]],
      ]),
      results,
    ]);
    expect(groups).toEqual([[1, 2]]);
  });

  it("takes path tests on the patterns' dies as a round, and accounts for those on other dies", async () => {
    const files = [report(500, 490), mappingText([["a", [1, 2]]]), table("1,a,520")];
    const direct = (die) => `die,path,min_period_ps\n${die},1,470\n`;
    expect((await learn([...files, direct(1)])).ranking[0].path).toBe(2);
    expect((await learn([...files, direct(9)])).leftOut).toEqual({
      "results of single paths on dies that no pattern ran on": 1,
    });
  });

  it.each([
    ["speedpaths.unknown-paths", [mappingText([["b", [2, 99]]]), table("1,b,500")]],
    ["speedpaths.reused-names", [mappingText([["a", [2]]])]],
    ["speedpaths.other-dies", [mappingText([["b", [2]]]), table("7,b,500")]],
    ["join.unmatched", [table("1,stranger,500")]],
  ])("warns of %s", async (code, more) => {
    expect(
      codes(await learn([report(500, 490), mappingText([["a", [1]]]), table("1,a,520"), ...more])),
    ).toEqual([code]);
  });

  it("says what to import where patterns have no paths", async () => {
    await expect(learn([report(500), table("1,a,520")])).rejects.toThrow("pattern,path");
  });
});

describe("closure", () => {
  const periodsPs = Float64Array.of(900, 800, 700, 699, 500);
  const settings = speedpathSettingsSchema.parse({ top: 3 });
  it.each([
    [[0, 1, 2, 3, 4], { entered: 0, rankingError: 0 }, "ranking-closure"],
    [[2, 1, 0, 3, 4], { entered: 0, rankingError: 4 }, "set-closure"],
    [[0, 1, 3, 2, 4], { entered: 1, rankingError: undefined }, "settled"],
    [[0, 1, 4, 2, 3], { entered: 1, beyondNoise: 1 }, "open"],
  ])("after the order %j", (order, expected, verdict) => {
    const change = changeBetween(
      { order, periodsPs },
      { order: [0, 1, 2, 3, 4], periodsPs },
      new Set(order),
      3,
      0.003,
    );
    expect(change).toMatchObject(expected);
    expect(advise({ round: 2, paths: 5, change }, settings, 3, false).verdict).toBe(verdict);
  });
});
