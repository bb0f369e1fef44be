import { describe, expect, test } from "vitest";
import { findCauses } from "../../../src/analyses/causes/find-causes.ts";
import { familyOf } from "../../../src/features/families.ts";
import { couplingPushOutPs } from "../../../src/features/interconnect.ts";
import { layer } from "../../../src/features/layer.ts";
import { span } from "../../../src/features/location.ts";
import { weightAt } from "../../../src/features/regions.ts";
import { deviation, mean } from "../../../src/learn/statistics.ts";
import { skewPs } from "../../../src/model/design.ts";
import { analyseSimulated, expectSizes } from "../../support/cause-checks.js";
import { madeUpDesign, simulate, slowCells } from "../../support/cause-cases.js";

const design = madeUpDesign();
const PLANTED = { "cell:C1:rise": 0.2, "cell:C7:fall": -0.15 };
const slowdown = slowCells(PLANTED);

const analyse = (options, on = design, more = {}) => analyseSimulated(on, options, more);

const sumOver = (of) => (path) => path.stages.reduce((sum, stage) => sum + of(stage), 0);
const spot = (x, y, radius, size) => (stage) =>
  size * Math.exp(-((stage.xUm - x) ** 2 + (stage.yUm - y) ** 2) / (2 * radius ** 2));

describe("a slow and a fast cell edge", () => {
  const result = analyse({ slowdown });
  const slow = result.causes.find(({ id }) => id === "cell:C1:rise");

  test("are found at their planted sizes, apart from overall speed", () => {
    expectSizes(result, PLANTED, 0.08);
    expect(result.speed.relative).toBeCloseTo(mean(result.speeds) - 1, 2);
    expect(result.speed.dieSpread).toBeCloseTo(deviation(result.speeds) / mean(result.speeds), 2);
    expect(result.unexplained.gateSigma).toBeCloseTo(0.04 / Math.sqrt(12), 2);
    expect(result.warnings).toEqual([]);
  });

  test("come with their paths, instances and a sentence", () => {
    const stages = design.paths.flatMap((path) => path.stages).filter((stage) => slowdown(stage) > 0);
    expect(slow.paths).toBe(design.paths.filter((path) => path.stages.some((s) => slowdown(s) > 0)).length);
    expect(slow.instanceCount).toBe(new Set(stages.map(({ instance }) => instance)).size);
    expect(slow.psPerOccurrence).toBeCloseTo(slow.relative * mean(stages.map(({ cellPs }) => cellPs)));
    expect(slow.sentence).toMatch(
      /^C1 rising is \d+% slow: \+[\d.]+ ps each \([\d.]+ to [\d.]+\), on \d+ paths, through \d+ instances\.$/,
    );
    const sized = slow.instances.filter(({ relative }) => relative !== undefined);
    expect(sized.length).toBeGreaterThan(slow.instanceCount / 2);
    expect(
      mean(sized.map(({ relativeInterval: [low, high] }) => +(low < 0.2 && 0.2 < high))),
    ).toBeGreaterThan(0.85);
    expect(Math.abs(slow.otherEdge.relative)).toBeLessThan(0.02);
  });

  test("account for the whole difference between before and after", () => {
    const restored = [...result.mismatch.afterPs];
    for (const { relative, exposure } of result.significant) {
      exposure.path.forEach((path, k) => (restored[path - 1] += relative * exposure.exposurePs[k]));
    }
    expect(Math.max(...restored.map((ps, i) => Math.abs(ps - result.mismatch.beforePs[i])))).toBeLessThan(
      1e-6,
    );
    expect(result.heldOut.after.rmsPs).toBeLessThan(result.heldOut.before.rmsPs / 2);
  });

  test("are the same on a second run", () => {
    expect(analyse({ slowdown }).causes).toEqual(result.causes);
  });
});

describe("every family", () => {
  const routed = (test) => sumOver((stage) => (test(stage.route) ? 0.1 * (stage.cellPs + stage.wirePs) : 0));
  const busy = design.paths[0].stages[3].instance;
  test.each([
    ["vt:LVT", 0.1, { slowdown: (stage) => (stage.vt === "LVT" ? 0.1 : 0) }],
    [
      "load:C3:rise:heavy",
      0.3,
      { slowdown: (s) => (s.edge === "rise" && s.loadFf >= s.maxLoadFf ? 0.3 : 0) },
    ],
    [
      "pair:DFF>C5",
      0.3,
      { slowdown: (stage, driver) => (driver?.cell === "DFF" && stage.cell === "C5" ? 0.3 : 0) },
    ],
    [`instance:${busy}`, 0.6, { slowdown: ({ instance }) => (instance === busy ? 0.6 : 0) }],
    ["metal:3", 0.1, { extraPs: routed((route) => "m3" in route.lengthUmByLayer) }],
    ["via:5", 0.1, { extraPs: routed(({ vias }) => vias === 5) }],
    ["layer:m2", 0.3, { extraPs: (path) => 0.3 * (layer.valuesOf(path)["layer:m2"] ?? 0) }],
    ["wire", 0.5, { extraPs: sumOver(({ wirePs }) => 0.5 * wirePs) }],
    ["coupling", 0.3, { extraPs: sumOver((stage) => 0.3 * couplingPushOutPs(stage)) }],
    ["clock:skew", 0.4, { extraPs: (path) => -0.4 * skewPs(path) }],
    ["margin", -1, { extraPs: (path) => -path.uncertaintyPs }],
    ["user:droop", 0.01, { extraPs: (path) => 0.001 * path.columns.droop * path.predictedPs }],
  ])("%s", (id, size, options) => {
    const result = analyse(options);
    expectSizes(result, { [id]: size }, 0.12);
    expect(result.causes.map((cause) => familyOf(cause.id).describe(cause.id))).not.toContain("");
  });

  test("a value is sized in picoseconds for each step of it", () => {
    const { significant } = analyse({ extraPs: (path) => 0.5 * span.valuesOf(path).span });
    expect(significant).toMatchObject([{ id: "span", occurrence: "10 µm" }]);
    expect(significant[0].psPerOccurrence).toBeCloseTo(5, 0);
  });

  test("a cell that is off by a flat delay is one cause", () => {
    const { significant } = analyse({ slowdown: (stage) => (slowdown(stage) > 0 ? 12 / stage.cellPs : 0) });
    expect(significant).toMatchObject([
      { id: "cell:C1:rise", flat: true, psPerOccurrence: expect.closeTo(12, 0) },
    ]);
  });

  test("only the families asked for take part", () => {
    const { causes } = analyse({ slowdown }, design, { features: ["cell", "die"] });
    expect(new Set(causes.map(({ family }) => family))).toEqual(new Set(["cell"]));
    expect(() => analyse({}, design, { features: ["cells"] })).toThrow(/features\.unknown/);
  });

  test("a cell that is slow on both edges reads as one finding", () => {
    const result = analyse({ slowdown: ({ cell }) => (cell === "C2" ? 0.2 : 0) });
    expectSizes(result, { "cell:C2:rise": 0.2, "cell:C2:fall": 0.2 }, 0.1);
    expect(result.headline).toMatch(/^C2 is slow on both edges: \d+% rising and \d+% falling\./);
  });
});

describe("regions", () => {
  test("two spots are two causes, each with its place and extent", () => {
    const [hot, cold] = [spot(27, 22, 12, 0.15), spot(80, 55, 8, -0.1)];
    const result = analyse({ slowdown: (stage) => hot(stage) + cold(stage) });
    expectSizes(result, { location: 0.15, "location:2": -0.1 }, 0.15);
    const { xUm, yUm, radiusUm } = result.causes[0].region;
    expect(Math.hypot(xUm - 27, yUm - 22, radiusUm - 12)).toBeLessThan(1.5);
  });

  test("a gradient has its direction", () => {
    const { significant } = analyse({
      slowdown: ({ xUm, yUm }) => 0.001 * (xUm * Math.cos(1) + yUm * Math.sin(1)),
    });
    expect(significant).toMatchObject([{ id: "location", region: { shape: "gradient" } }]);
    expect(Math.abs(significant[0].region.directionDeg - 180 / Math.PI)).toBeLessThan(5);
  });

  test("a bowl is one cause, and a hot spot on it another", () => {
    const bowl = ({ xUm, yUm }) => (0.06 * ((xUm - 50) ** 2 + 2 * (yUm - 35) ** 2)) / 5000;
    const alone = analyse({ slowdown: bowl });
    expect(alone.significant).toMatchObject([{ id: "location", region: { shape: "surface" } }]);
    const [{ region, relative }] = alone.significant;
    const gates = design.paths.flatMap(({ stages }) => stages);
    const fitted = gates.map(({ xUm, yUm }) => relative * weightAt(region, xUm, yUm));
    expect(deviation(gates.map((gate, k) => bowl(gate) - fitted[k]))).toBeLessThan(0.003);

    const hot = spot(60, 40, 6, 0.25);
    const { significant } = analyse({ slowdown: (stage) => bowl(stage) + hot(stage) });
    expect(significant.map((cause) => cause.region.shape).sort()).toEqual(["spot", "surface"]);
  });

  test("ring oscillators need only a place", () => {
    const paths = design.paths.map(({ number, name, xUm, yUm }) => ({
      number,
      name,
      xUm,
      yUm,
      endpoint: "",
      stages: [],
      predictedPs: 5000,
    }));
    const { dataset } = simulate({ paths }, { testerPs: 30, extraPs: spot(40, 40, 15, 100) });
    const result = findCauses({ ...dataset, design: { paths: [] }, hasPrediction: false }, { seed: 1 });
    expectSizes({ significant: result.causes.filter((cause) => cause.significant) }, { location: 0.02 }, 0.1);
    expect(result.speed).toBeUndefined();
    expect(result.heldOut.after.rmsPs).toBeLessThan(result.heldOut.before.rmsPs / 2);
  });
});

describe("hard data", () => {
  test("fixed gate offsets are noise, and are measured", () => {
    const results = [1, 2, 3, 4].map((seed) => analyse({ seed, staticSigma: 0.05 }));
    // One run in a hundred has a false cause by design. Ignoring the offsets would give dozens in each.
    expect(results.flatMap(({ ids }) => ids).length).toBeLessThanOrEqual(1);
    for (const { unexplained } of results) expect(unexplained.gateSigma).toBeCloseTo(0.051, 2);
  });

  test("with nothing found, a cause of twice the stated limit is found", () => {
    const { headline, limits } = analyse({});
    expect(headline).toMatch(/^No systematic cause found\. This data would have shown/);
    expect(analyse({ slowdown: slowCells({ "cell:C4:rise": 2 * limits[0].relative }) }).ids).toEqual([
      "cell:C4:rise",
    ]);
    expect(analyse({ slowdown: slowCells({ "cell:C4:rise": limits[0].relative / 3 }) }).ids).toEqual([]);
  });

  test.each([1, 2, 12])("outliers and missing values on %i dies", (dieCount) => {
    const read = (ps, { random }) => {
      const luck = random.uniform();
      return luck < 0.25 ? undefined : luck < 0.28 ? ps * (0.3 + 3 * random.uniform()) : ps;
    };
    const result = analyse({ slowdown, dieCount, read });
    expectSizes(result, PLANTED, 0.25);
    expect(result.codes).toContain(dieCount === 1 ? "causes.lone-paths" : "causes.outliers");
  });

  test.each([1, -1])("bounds on side %i do not bias sizes", (side) => {
    const planted = { "cell:C1:rise": side * 0.5, "cell:DFF:fall": side * 0.3 };
    const limitPs = side > 0 ? 470 : 400;
    const read = (ps) => (side * (ps - limitPs) > 0 ? [limitPs, side] : ps);
    const result = analyse({ slowdown: slowCells(planted), read });
    expectSizes(result, planted, 0.05);
    expect(result.codes).toEqual(["causes.bounds"]);
  });

  test("a dead die is named and left out", () => {
    const result = analyse({ slowdown, read: (ps, { die }) => (die === 3 ? [2000, 1] : ps) });
    expectSizes(result, PLANTED, 0.08);
    expect(result).toMatchObject({ dies: 11, codes: ["causes.untimed-dies"] });
  });

  test("data without noise gives exact sizes", () => {
    expectSizes(analyse({ slowdown, localSigma: 0, testerPs: 0 }), PLANTED, 1e-3);
    expect(analyse({ localSigma: 0, testerPs: 0 }).verdict).toBe("none");
  });

  test.each([
    ["no paths", { isMeasured: () => false }, design],
    ["five paths", { isMeasured: ({ number }) => number <= 5 }, design],
    ["only bounds", { read: () => [100, 1] }, design],
    [
      "no features",
      {},
      { paths: design.paths.map(({ number, predictedPs }) => ({ number, predictedPs, stages: [] })) },
    ],
    [
      "one path many times",
      {},
      { paths: design.paths.map(({ number }) => ({ ...design.paths[0], number })) },
    ],
  ])("cannot tell from %s", (_, options, on) => {
    const { verdict, codes } = analyse(options, on);
    expect([verdict, codes[0]]).toEqual(["cannot-tell", "causes.cannot-tell"]);
  });

  test("several causes on few paths come with a warning", () => {
    const onFew = analyse({
      slowdown: slowCells({ "cell:C1:rise": 1, "cell:DFF:fall": 1 }),
      isMeasured: ({ number }) => number % 21 === 0,
    });
    expect(onFew.ids.length).toBeGreaterThan(1);
    expect(onFew.codes).toContain("causes.few-paths");
    expect(analyse({ slowdown }).codes).not.toContain("causes.few-paths");
  });

  test.each([8, 12, 30])("%i paths of noise give no cause", (count) => {
    expect(analyse({ isMeasured: ({ number }) => number <= count }).ids).toEqual([]);
  });
});

test("gates in series are one finding, with the unmeasured paths that would separate them", () => {
  const [first, second] = design.paths[0].stages.slice(2, 4).map(({ instance }) => instance);
  const crossings = (path) =>
    path.stages.filter(({ instance }) => instance === first || instance === second).length;
  const copies = [601, 602, 603].map((number) => ({ ...design.paths[0], number }));
  const dense = { paths: [...design.paths, ...copies] };
  const { significant } = analyse(
    {
      slowdown: ({ instance }) => (instance === first ? 0.6 : 0),
      isMeasured: (path) => crossings(path) !== 1,
    },
    dense,
  );
  expect(significant).toHaveLength(1);
  const [{ id, confoundedWith, alternatives }] = significant;
  expect([id, ...confoundedWith.slice(0, 3)]).toEqual(
    expect.arrayContaining([`instance:${first}`, `instance:${second}`]),
  );
  const { separatingPaths } = alternatives.find((other) =>
    [`instance:${first}`, `instance:${second}`].includes(other.id),
  );
  expect(new Set(separatingPaths.map((number) => crossings(dense.paths[number - 1])))).toEqual(new Set([1]));
});

test("a cause is compared across wafers, lots and conditions", () => {
  const at = (voltageV, size) => ({
    seed: 10 * voltageV,
    condition: { voltageV },
    slowdown: (stage, _, { lot }) =>
      slowCells({ "cell:C1:rise": size, "cell:C7:fall": lot === "L0" ? 0.3 : 0.05 })(stage),
  });
  const otherConditions = [simulate(design, at(0.7, 0.4)).dataset];
  const { causes } = analyse(at(0.9, 0.2), design, { otherConditions });
  const [steady, byLot] = Object.keys(PLANTED).map(
    (id) => causes.find((cause) => cause.id === id).consistency,
  );
  expect(steady.map(({ across, verdict }) => `${across} ${verdict}`)).toEqual([
    "wafer holds",
    "lot holds",
    "condition varies",
  ]);
  expect(byLot.map(({ verdict }) => verdict)).toEqual(["varies", "varies", "holds"]);
  expect(steady[2].groups[1]).toMatchObject({ name: "0.7 V", relative: expect.closeTo(0.4, 1) });
  expect(byLot[1].groups.map(({ relative }) => relative)).toEqual([
    expect.closeTo(0.3, 1),
    expect.closeTo(0.05, 1),
  ]);
});

test("unmeasured paths get intervals that hold, and those that will fail are listed", () => {
  const tight = { paths: design.paths.map((path) => ({ ...path, slackPs: 500 - path.predictedPs })) };
  const isMeasured = ({ number }) => number % 2 === 0 && number < 500;
  const { predictions, atRisk, truthPs } = analyse({ slowdown, staticSigma: 0.02, isMeasured }, tight);
  expect(predictions.path).toEqual(
    design.paths.filter((path) => !isMeasured(path)).map(({ number }) => number),
  );
  const inside = predictions.path.map(
    (n, i) => +(predictions.lowPs[i] < truthPs[n - 1] && truthPs[n - 1] < predictions.highPs[i]),
  );
  expect(mean(inside)).toBeGreaterThan(0.9);
  expect(mean(inside)).toBeLessThan(0.995);

  const failing = predictions.path.filter((n) => tight.paths[n - 1].slackPs >= 0 && truthPs[n - 1] > 500);
  const hits = atRisk.filter(({ path }) => failing.includes(path)).length;
  expect(hits / Math.max(failing.length, atRisk.length)).toBeGreaterThan(0.8);
});
