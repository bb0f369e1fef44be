import { describe, expect, it } from "vitest";
import { findCauses } from "../../src/analyses/causes/find-causes.ts";
import { correlate } from "../../src/analyses/correlate/correlate.ts";
import { selectDataset } from "../../src/analyses/dataset/select.ts";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { deviation, mean } from "../../src/learn/statistics.ts";
import { sourcesOf, textSource } from "../support/datasets.js";
import { reportText } from "../support/samples.js";
import { hasShared, sharedFile } from "../support/shared.js";

const path = (n, delayPs, more) => ({
  start: `a${n}`,
  end: `z${n}`,
  gates: [[`g${n}`, "INV", delayPs - 70]],
  ...more,
});
const REPORT = reportText([
  path(1, 800),
  path(2, 400, { capturePs: 500, captureEdge: "fall" }),
  path(3, 1700, { capturePs: 2000 }),
]);

async function select(texts, scope) {
  const sources = await Promise.all(texts.map((text, i) => textSource(text, `file${i}`)));
  const selection = selectDataset(assembleDesign(sources), sources, scope);
  const { measuredPs, bound } = selection.dataset.observations;
  return {
    ...selection,
    measuredPs: [...measuredPs],
    bound: [...bound],
    codes: selection.warnings.map(({ code }) => code),
  };
}

describe("a measurement becomes a launch-to-capture time", () => {
  it("by scaling a period on half-cycle and multicycle paths", async () => {
    const tester = "die,path,min_period_ps\n1,1,820\n1,2,820\n1,3,820\n";
    expect((await select([REPORT, tester])).measuredPs).toEqual([820, 410, 1640]);
    expect((await select([REPORT, tester], { periodsPs: { clk: 500 } })).measuredPs).toEqual([
      1640, 820, 3280,
    ]);
  });

  it("by taking a slack from the window, and a delay as it is", async () => {
    const slacks = await select([REPORT, "die,path,slack_ps\n1,1,150\n1,2,>60\n"]);
    expect([slacks.measuredPs, slacks.bound]).toEqual([
      [850, 440],
      [0, -1],
    ]);
    expect((await select([REPORT, "die,path,delay_ps\n1,2,410\n"])).measuredPs).toEqual([410]);
  });

  it("with a warning where no path shows a whole cycle", async () => {
    const report = reportText([path(1, 400, { capturePs: 500, captureEdge: "fall" })]);
    expect(await select([report, "die,path,min_period_ps\n1,1,820\n"])).toMatchObject({
      measuredPs: [410],
      codes: ["data.assumed-period"],
    });
  });
});

describe("every result is used or accounted for", () => {
  it("averages repeats across files, and prefers values to bounds", async () => {
    const first = "die,path,min_period_ps\n1,1,810\n2,1,>900\n3,1,>900\n1,9,800\n";
    const result = await select([REPORT, first, "die,path,min_period_ps\n1,1,830\n2,1,910\n3,1,>950\n"]);
    expect(result).toMatchObject({
      measuredPs: [820, 910, 950],
      bound: [0, 0, 1],
      unmatched: 1,
      codes: ["join.unmatched"],
    });
    expect(Object.values(result.leftOut)).toEqual([1, 2]);
    expect(correlate(result.dataset).figures).toMatchObject({
      measurements: 3,
      bounds: 1,
      meanMismatchPs: 50,
    });
  });

  it("never mixes voltages", async () => {
    const tester = "die,path,voltage_v,min_period_ps\n1,1,0.8,990\n1,1,0.9,810\n2,1,0.9,820\n";
    expect(await select([REPORT, tester])).toMatchObject({
      measuredPs: [810, 820],
      codes: ["data.several-conditions"],
    });
    expect((await select([REPORT, tester], { condition: "0.8 V" })).measuredPs).toEqual([990]);
  });

  it("filters by lot, wafer and die, and refuses a name that matches nothing", async () => {
    const tester = "lot,wafer,die,path,min_period_ps\nA,1,1,1,801\nA,2,1,1,802\nB,1,1,1,803\nB,1,2,1,804\n";
    const within = async (scope) => (await select([REPORT, tester], scope)).measuredPs;
    expect(await within({ lots: ["B"], excludeDies: ["B/1/1"] })).toEqual([804]);
    expect(await within({ wafers: ["A/2"] })).toEqual([802]);
    await expect(within({ lots: ["b"] })).rejects.toThrow('no lot "b". It has "A" and "B"');
  });

  it("warns of measurements that are a thousand times the prediction", async () => {
    const { warnings } = await select([REPORT, "die,path,min_period_ns\n1,1,800\n2,1,810\n"]);
    expect(warnings).toMatchObject([
      { code: "join.units", file: "file1", message: expect.stringContaining("1,000 times") },
    ]);
  });

  it("says why nothing can be analysed", async () => {
    await expect(select([REPORT])).rejects.toThrow("no measurements yet");
    await expect(select([REPORT, "die,test,min_period_ps\n1,iddq,800\n"])).rejects.toThrow(
      "1 results of tests that match no path",
    );
  });
});

it("takes margin out of the prediction on request", async () => {
  const texts = [reportText([path(1, 800, { uncertaintyPs: 30 })]), "die,path,min_period_ps\n1,1,820\n"];
  expect([...(await select(texts)).dataset.predictedPs]).toEqual([830]);
  expect([...(await select(texts, { withoutMargin: true })).dataset.predictedPs]).toEqual([800]);
});

it("treats a second report of the same paths as another corner", async () => {
  const texts = [reportText([path(1, 800)]), reportText([path(1, 600)]), "die,path,min_period_ps\n1,1,700\n"];
  expect((await select(texts)).codes).toEqual(["data.several-corners"]);
  expect([...(await select(texts, { corner: "file1" })).dataset.predictedPs]).toEqual([600]);
});

describe("correlation", () => {
  const report = reportText([500, 600, 700, 900].map((delayPs, i) => path(i, delayPs)));

  it("gives the closed-form line and correlations", async () => {
    const { dataset } = await select([
      report,
      "die,path,min_period_ps\n1,1,520\n1,2,700\n1,3,680\n1,4,1000\n",
    ]);
    // About their means, Σx² = 87,500, Σxy = 98,500 and Σy² = 120,300. Two ranks are swapped.
    expect(correlate(dataset).figures).toMatchObject({
      meanMismatchPs: 50,
      slope: expect.closeTo(98_500 / 87_500, 9),
      r: expect.closeTo(98_500 / Math.sqrt(87_500 * 120_300), 9),
      rankCorrelation: expect.closeTo(0.8, 9),
      dieDeviationPs: null,
    });
  });

  it("flags the one die that stands out", async () => {
    const speeds = [1, 1.01, 0.99, 1.02, 0.98, 1.005, 0.995, 1.015, 1.25];
    const rows = speeds.flatMap((speed, die) =>
      [500, 600, 700, 900].map((ps, i) => `${die},${i + 1},${(ps * speed + ((die + i) % 3)).toFixed(1)}\n`),
    );
    const { byDie } = correlate((await select([report, `die,path,min_period_ps\n${rows.join("")}`])).dataset);
    expect(byDie.filter(({ outlier }) => outlier).map(({ name }) => name)).toEqual(["8"]);
  });
});

describe.skipIf(!hasShared)("real files", () => {
  it("reproduces the published figures of the ring oscillators", async () => {
    const sources = await sourcesOf([sharedFile("formats/silicon/ring-oscillators-mhz.csv")]);
    expect(correlate(selectDataset(assembleDesign(sources), sources).dataset).figures).toMatchObject({
      paths: 512,
      dies: 193,
      meanMismatchPs: null,
      meanMeasuredPs: expect.closeTo(4879.7, 1),
      dieDeviationPs: expect.closeTo(309.5, 1),
      pathDeviationPs: expect.closeTo(21.3, 1),
      locationR2: expect.closeTo(0.57, 2),
    });
  });

  it("takes the ring oscillators' bowl for one cause", async () => {
    const sources = await sourcesOf([sharedFile("formats/silicon/ring-oscillators-mhz.csv")]);
    const { causes } = findCauses(selectDataset(assembleDesign(sources), sources).dataset, { seed: 1 });
    expect(causes.filter(({ significant }) => significant)).toMatchObject([{ region: { shape: "surface" } }]);
  });

  it("does not let a die that lacks a test inflate the deviation of dies", async () => {
    const sources = await sourcesOf([sharedFile("formats/stdf/teradyne_a530_lot2.stdf.gz")]);
    const { dataset } = selectDataset(assembleDesign(sources), sources);
    const { die, measuredPs } = dataset.observations;
    const whole = [...Map.groupBy(measuredPs, (_, i) => die[i]).values()].filter(
      ({ length }) => length === 2,
    );
    expect(whole).toHaveLength(dataset.dies.length - 1);
    expect(correlate(dataset).figures.dieDeviationPs / deviation(whole.map(mean))).toBeCloseTo(1, 1);
  });
});
