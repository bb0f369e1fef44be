// Simulated silicon that is not just the report plus a few causes.
import { describe, expect, test } from "vitest";
import { planDerates } from "../../../src/analyses/causes/derate-plan.ts";
import { studyOf } from "../../../src/analyses/causes/study.ts";
import { causeSections } from "../../../src/analyses/report/causes.ts";
import { Random } from "../../../src/learn/random.ts";
import { correlation, deviation, mean } from "../../../src/learn/statistics.ts";
import { calibrationRows } from "../../../src/model/calibration.ts";
import { sizeByVoltage } from "../../../src/model/cause-evidence.ts";
import { madeUpDesign, simulate, slowCells } from "../../support/cause-cases.js";
import { analyseSimulated, expectSizes } from "../../support/cause-checks.js";

const design = madeUpDesign();
const analyse = (options, more) => analyseSimulated(design, options, more);
const stages = design.paths.flatMap((path) => path.stages);
const cellIds = [...new Set(stages.map(({ cell, edge }) => `cell:${cell}:${edge}`))];
const crosses = (path, gate) => path.stages.some(({ instance }) => instance === gate);

function libraryErrors(spread, seed) {
  const random = new Random(seed);
  return Object.fromEntries(cellIds.map((id) => [id, random.normal(0, spread)]));
}

describe("a library whose cells are all a little off", () => {
  test.each([1, 2, 3])("gives no cause, and its spread is measured (seed %i)", (seed) => {
    const errors = libraryErrors(0.03, seed);
    const { ids, spread, calibration, heldOut } = analyse({
      seed,
      slowdown: slowCells(errors),
      staticSigma: 0.015,
    });
    expect(ids).toEqual([]);
    expect(spread.cell / deviation(Object.values(errors))).toBeCloseTo(1, 0.6);
    expect(spread.gate).toBeCloseTo(0.015, 2);
    expect(spread.local).toBeCloseTo(0.04, 2);
    const [estimated, planted] = [
      calibration.map(({ relative }) => relative),
      calibration.map(({ id }) => errors[id]),
    ];
    expect(correlation(estimated, planted)).toBeGreaterThan(0.95);
    expect(heldOut.after.rmsPs).toBeLessThan(0.8 * heldOut.before.rmsPs);
  });

  test("does not hide the cells that stand out, or widen their intervals", () => {
    const planted = { "cell:C1:rise": 0.3, "cell:C7:fall": 0.25, "cell:C9:fall": 0.35 };
    const result = analyse({ slowdown: slowCells({ ...libraryErrors(0.03, 1), ...planted }) });
    expectSizes(result, planted, 0.1);
    for (const {
      relativeInterval: [low, high],
    } of result.significant)
      expect(high - low).toBeLessThan(0.05);
    const rows = calibrationRows(result);
    expect(rows).toHaveLength(cellIds.length);
    expect(rows[0]).toMatchObject({ id: "cell:C9:fall", relative: 0, cause: expect.closeTo(0.35, 1) });
    expect(rows.filter(({ cause }) => cause !== undefined)).toHaveLength(3);
  });

  test("a third of all cells can be causes", () => {
    const planted = Object.fromEntries(
      cellIds.filter((id, k) => k % 3 === 0 && !id.includes("DFF")).map((id) => [id, 0.2]),
    );
    const result = analyse({ slowdown: slowCells(planted) });
    expectSizes(result, planted, 0.1);
    expect(result.spread.cell).toBeLessThan(0.01);
  });
});

describe("a prediction for another corner", () => {
  const otherCorner = { code: "corner.other", message: "Silicon is at another corner." };
  const prediction = { method: "report", libraries: [], sentence: "", otherCorner };
  const atCorner = (errors) => ({
    prediction,
    slowdown: (stage) => 0.6 * (1 + slowCells(errors)(stage)) - 1,
    extraPs: (path) =>
      -0.4 * (path.predictedPs - path.stages.reduce((sum, stage) => sum + stage.cellPs + stage.wirePs, 0)),
  });

  test("says so first, and withholds what the corner could give", () => {
    const result = analyse(atCorner(libraryErrors(0.1, 1)));
    expect([result.verdict, result.ids, result.codes[0]]).toEqual(["cannot-tell", [], "corner.other"]);
    expect(result.headline).toMatch(/^Silicon is at another corner\. No cause can be told/);
    expect(result.causes[0]).toMatchObject({ id: "wire", doubt: "corner" });
  });

  test("is no longer suspected once the causes account for the speed", () => {
    const suspected = { ...prediction, otherCorner: { ...otherCorner, code: "corner.other-speed" } };
    const result = analyse({ prediction: suspected, slowdown: ({ vt }) => (vt === "LVT" ? 0.25 : 0) });
    expect([result.ids, result.codes, result.prediction.otherCorner]).toEqual([["vt:LVT"], [], undefined]);
    expect(analyse({ ...atCorner({}), prediction: suspected }).codes[0]).toBe("corner.other-speed");
  });

  test("still finds a cause where all else moved alike", () => {
    expect(analyse(atCorner({ "cell:C1:rise": 0.3 })).ids).toContain("cell:C1:rise");
  });
});

describe("physical causes", () => {
  const random = new Random(3);
  const buffers = Array.from({ length: 12 }, (_, k) => ({
    instance: `clk${k}`,
    cell: "CKBUF",
    edge: "rise",
    cellPs: 60,
  }));
  const root = { instance: "root", cell: "CKROOT", edge: "rise", cellPs: 80 };
  const clockOf = new Map();
  const tree = (flop) => [root, clockOf.get(flop) ?? clockOf.set(flop, buffers[random.below(12)]).get(flop)];
  const sensitivities = new Map();
  const sensitivityOf = ({ instance, cellPs }) =>
    sensitivities.get(instance) ??
    sensitivities
      .set(instance, {
        slewPs: 0.6 * cellPs * random.uniform(),
        wireCapacitancePs: 0.5 * cellPs * random.uniform(),
      })
      .get(instance);
  const physical = {
    paths: design.paths.map((path) => ({
      ...path,
      stages: path.stages.map((stage) => ({ ...stage, sensitivity: sensitivityOf(stage) })),
      launch: { ...path.launch, stages: tree(path.startpoint) },
      capture: { ...path.capture, stages: tree(path.endpoint) },
      endCell: path.endpoint.at(-5) < "3" ? "DFFR" : "DFF",
      endEdge: path.stages.at(-1).edge,
      setupPs: 30,
    })),
  };

  test("a clock buffer delays the paths that it launches, and helps those that it captures", () => {
    const side = ({ stages: gates }) => Number(gates.includes(buffers[4]));
    const result = analyseSimulated(physical, {
      extraPs: ({ launch, capture }) => 24 * (side(launch) - side(capture)),
    });
    expectSizes(result, { "instance:clk4": 0.4 }, 0.08);
    expect(result.significant[0]).toMatchObject({
      inClockTree: true,
      title: "Instance clk4 in the clock tree",
    });
    expect(new Set(result.significant[0].exposure.exposurePs)).toEqual(new Set([60, -60]));
  });

  test("setup is by flop type and data edge", () => {
    const extraPs = ({ endCell, endEdge }) => (endCell === "DFFR" && endEdge === "fall" ? 15 : 0);
    const { significant } = analyseSimulated(physical, { extraPs });
    expect(significant).toMatchObject([{ id: "setup:DFFR:fall", psPerOccurrence: expect.closeTo(15, 0) }]);
    expect(significant[0].sentence).toMatch(
      /^Setup of DFFR for falling data is 1\d\.\d ps longer than predicted/,
    );
  });

  test("wire capacitance acts through the cells", () => {
    const slowdown = ({ sensitivity, cellPs }) => (0.25 * sensitivity.wireCapacitancePs) / cellPs;
    const result = analyseSimulated(physical, { slowdown });
    expectSizes(result, { "wire-capacitance": 0.25 }, 0.08);
    expect(result.headline).toMatch(/^Wire capacitance is 2\d% higher than extracted/);
  });

  test("a weak cell slows the next stage, which is not blamed", () => {
    const planted = { "cell:C1:rise": 0.3, "cell:C7:fall": 0.25 };
    const own = slowCells(planted);
    const slowdown = (stage, driver) =>
      own(stage) + (driver ? (own(driver) * stage.sensitivity.slewPs) / stage.cellPs : 0);
    const result = analyseSimulated(physical, { slowdown });
    expectSizes(result, planted, 0.05);
    expect(result.significant.map(({ slewShare }) => slewShare > 0.1)).toEqual([true, true]);
    const plain = analyseSimulated(physical, { slowdown: own });
    expectSizes(plain, planted, 0.05);
    expect(plain.significant.map(({ slewShare }) => slewShare)).toEqual([undefined, undefined]);
  });
});

describe("one bad die", () => {
  const { instance: gate } = design.paths[0].stages[3];
  const defect = (stage, _, { id }) => (id === "5" && stage.instance === gate ? 60 / stage.cellPs : 0);
  const namesOf = ({ id, confoundedWith }) => [id, ...confoundedWith];

  test.each([
    ["whole data", {}],
    ["two dies", { dieCount: 2, slowdown: (stage, _, { id }) => defect(stage, _, { id: `${+id + 4}` }) }],
    ["a tenth missing", { read: (ps, { random }) => (random.uniform() < 0.1 ? undefined : ps) }],
    ["stray readings", { read: (ps, { random }) => (random.uniform() < 0.01 ? 2 * ps : ps) }],
  ])("is named with its gate and delay, from %s", (_, options) => {
    const { dieDefects, ids, headline } = analyse({ slowdown: defect, ...options });
    expect(ids).toEqual([]);
    expect(dieDefects).toMatchObject([{ die: options.dieCount ? "L0/1/1" : "L0/1/5" }]);
    expect(namesOf(dieDefects[0])).toContain(`instance:${gate}`);
    expect(Math.abs(dieDefects[0].extraPs / 1.05 - 60)).toBeLessThan(10);
    expect(headline).toMatch(/Die L0\/1\/\d has a defect of its own\.$/);
  });

  test("is told from a cause on every die", () => {
    const planted = { "cell:C1:rise": 0.2 };
    const result = analyse({ slowdown: (...args) => defect(...args) + slowCells(planted)(...args) });
    expectSizes(result, planted, 0.08);
    expect(result.dieDefects).toHaveLength(1);
    const { headline } = causeSections(result).find(({ id }) => id === "die-defects");
    expect(headline).toMatch(/^Die L0\/1\/5 has a defect of \d+ ps at or beside gate b0\//);
  });

  test("whose paths ran off the tester's range gets a least size", () => {
    const read = (ps, { path, die }) => (die === 5 && crosses(path, gate) ? [ps - 15, 1] : ps);
    const { dieDefects } = analyse({ slowdown: defect, read });
    expect(dieDefects).toMatchObject([{ fromBounds: true, sentence: expect.stringContaining("at least") }]);
  });

  test("on several dies is called a weak spot", () => {
    const slowdown = (stage, _, { id }) => defect(stage, _, { id: id === "8" ? "5" : id });
    expect(analyse({ slowdown }).codes).toContain("causes.repeated-defect");
  });

  test("is seen in noise no more often than the one run in a hundred that is allowed", () => {
    const studies = Array.from({ length: 30 }, (_, seed) =>
      studyOf(simulate(design, { seed, dieCount: 40 }).dataset),
    );
    expect(studies.flatMap(({ defects }) => defects).length).toBeLessThanOrEqual(1);
  });
});

describe("a bad fit", () => {
  test("gives no size that is impossible", () => {
    const { instance: gate } = design.paths[0].stages[3];
    const result = analyse({ slowdown: ({ instance }) => (instance === gate ? -2.69 : 0) });
    const sizes = result.causes.flatMap((cause) => [cause, ...cause.alternatives, ...cause.instances]);
    expect(sizes.filter(({ relative }) => relative < -1)).toEqual([]);
    expect(result.ids).toEqual([]);
    expect(result.codes).toContain("causes.bad-fit");
  });

  test.each([1, 2, 3, 4])("from misjoined paths makes no cause (seed %i)", (seed) => {
    const random = new Random(seed);
    const offsetsPs = design.paths.map(() => (random.uniform() < 0.02 ? random.normal(0, 120) : 0));
    expect(analyse({ seed, extraPs: ({ number }) => offsetsPs[number - 1] }).ids).toEqual([]);
  });
});

describe("several conditions", () => {
  const at = (voltageV, sizes) => ({
    seed: 10 * voltageV,
    condition: { voltageV },
    slowdown: slowCells(sizes),
  });
  const everywhere = { "cell:C7:fall": 0.2 };
  const otherConditions = [at(0.8, everywhere), at(0.7, { ...everywhere, "cell:C1:rise": 0.3 })].map(
    (options) => simulate(design, options).dataset,
  );

  test("a cause that acts only at low voltage is found, and says so", () => {
    const result = analyse(at(0.9, everywhere), { otherConditions });
    expectSizes(result, { ...everywhere, "cell:C1:rise": 0.3 }, 0.08);
    const [low, steady] = ["cell:C1:rise", "cell:C7:fall"].map((id) =>
      result.causes.find((one) => one.id === id),
    );
    expect(steady).toMatchObject({ condition: "0.9 V", absentAt: [] });
    expect(low).toMatchObject({ condition: "0.7 V", absentAt: ["0.9 V", "0.8 V"] });
    expect(low.sentence).toContain("It acts only at low voltage.");
    const [{ points }] = sizeByVoltage(low.consistency.at(-1));
    expect(points.map(({ voltageV, relative }) => [voltageV, relative])).toEqual([
      [0.7, expect.closeTo(0.3, 1)],
      [0.8, expect.closeTo(0, 1)],
      [0.9, expect.closeTo(0, 1)],
    ]);
  });

  test("the report charts that cause against voltage, and derates leave it out", () => {
    const result = analyse(at(0.9, everywhere), { otherConditions });
    const section = causeSections(result).find(({ id }) => id === "cause/cell:C1:rise");
    expect(section.headline).toMatch(/^C1 rising is \d+% slow at 0\.7 V\.$/);
    expect(section.charts[1]).toMatchObject({ title: "Against voltage", optional: false });
    expect(section.charts[1].series[0].x).toEqual([0.7, 0.8, 0.9]);
    const { cells, inexpressible } = planDerates(result, design);
    expect([cells.map(({ name }) => name), inexpressible.map(({ id }) => id)]).toEqual([
      ["C7"],
      ["cell:C1:rise"],
    ]);
  });

  test("one that is asked for by name gives only its own causes", () => {
    expect(analyse(at(0.9, everywhere), { otherConditions, ownConditionOnly: true }).ids).toEqual([
      "cell:C7:fall",
    ]);
  });
});

test("a slow lot is not pooled in silence", () => {
  const read = (ps, { die }) => ((die >> 1) % 2 === 1 ? 1.06 * ps : ps);
  const { speedComparisons, warnings, speeds, ids } = analyse({ dieCount: 40, read });
  const speedOf = (lot) => mean(speeds.filter((_, die) => (die >> 1) % 2 === lot));
  const [{ groups, differs }, wafers] = speedComparisons;
  expect([differs, wafers.differs, ids]).toEqual([true, false, []]);
  expect((1 + groups[1].relative) / (1 + groups[0].relative)).toBeCloseTo(
    (1.06 * speedOf(1)) / speedOf(0),
    2,
  );
  expect(warnings).toMatchObject([
    { code: "data.lots-differ", message: expect.stringMatching(/lot L1 is [\d.]+% slower than lot L0/) },
  ]);
});
