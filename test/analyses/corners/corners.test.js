import { describe, expect, it } from "vitest";
import { describeCorners } from "../../../src/analyses/corners/describe.ts";
import { fitOf } from "../../../src/app/overview.ts";
import { distinctStages } from "../../../src/model/design.ts";
import {
  libraryFiles,
  libraryName,
  libraryText,
  netlistText,
  NUMBERS,
  PERIOD_PS,
  projectOf,
  reportText,
  SIGN_OFF,
  testerText,
  timed,
  TYPICAL,
  UNCERTAINTY_PS,
} from "../../support/corner-designs.js";

const at = (voltageV, more = {}) => ({ ...SIGN_OFF, voltageV, ...more });
const codes = (warnings) => warnings.map(({ code }) => code);
const signOff = (files, options) => projectOf({ "timing.rpt": reportText(SIGN_OFF, options), ...files });
const typicalSilicon = (options) => ({ "tester.csv": testerText([TYPICAL], options) });

/** The mean error of a design's predictions at a corner, in per cent. */
function errorPercent({ paths }, corner, options) {
  const errors = NUMBERS.map((n) =>
    Math.abs(paths[n - 1].predictedPs / timed(n, corner, options).predictedPs - 1),
  );
  return (100 * errors.reduce((sum, error) => sum + error)) / errors.length;
}

describe("libraries as corners", () => {
  const corners = [SIGN_OFF, TYPICAL, at(1), at(0.8)];

  it.each([corners, corners.toReversed()].map((order) => [order]))(
    "finds the report's in any order: %#",
    async (order) => {
      const project = await signOff(libraryFiles(...order));
      const { libraries, reportLibraries, warnings } = describeCorners(project.corners);
      expect(libraries).toHaveLength(4);
      expect(reportLibraries).toMatchObject([
        { library: libraryName(SIGN_OFF), isKnown: true, isStated: false },
      ]);
      expect(warnings).toEqual([]);
      expect(project.linkable.flatMap(({ library }) => library?.name ?? [])).toEqual([libraryName(SIGN_OFF)]);
    },
  );

  it("takes the process from the name where an older project did not keep it", async () => {
    const { sources, constructor: Project } = await signOff(libraryFiles(SIGN_OFF, TYPICAL));
    for (const { library } of sources) delete library?.process;
    const { libraries } = describeCorners(new Project("old.slackscope", sources).corners);
    expect(libraries.map(({ process }) => process)).toEqual(["ss", "tt"]);
  });

  it("joins the files of one corner, and warns of a cell that two of them have", async () => {
    const part = (corner, cells, name) => libraryText(corner, { cells, name: `${name}_${corner.process}` });
    const project = await signOff({
      "a.lib": part(SIGN_OFF, ["BUF", "BUF_BIG", "SLOW"], "gates"),
      "b.lib": part(SIGN_OFF, ["DFF", "SLOW"], "flops"),
      "c.lib": part(TYPICAL, ["DFF"], "flops"),
      "d.lib": part(TYPICAL, ["BUF", "BUF_BIG", "SLOW"], "gates"),
    });
    const { libraries, warnings } = describeCorners(project.corners);
    expect(libraries.map(({ files }) => files)).toEqual([
      ["a.lib", "b.lib"],
      ["d.lib", "c.lib"],
    ]);
    expect(warnings).toMatchObject([{ code: "design.cells-twice", file: "b.lib" }]);
    expect(errorPercent(project.predictor.at({ library: "flops_tt" }).design, TYPICAL)).toBeLessThan(0.01);
  });

  it("warns where none reproduces the report, and moves nothing from it", async () => {
    const project = await signOff(libraryFiles(TYPICAL, at(0.8)));
    expect(codes(describeCorners(project.corners).warnings)).toEqual(["corner.unknown-library"]);
    expect(() => project.predictor.at({ library: "tt" })).toThrow(
      /No imported library reproduces timing.rpt/,
    );
  });

  it("sees through a derate that the report does not print, and carries it across", async () => {
    const options = { derate: 1.08 };
    // At 0.85 V the paths are about as much slower, but each cell by its own factor.
    const project = await signOff(libraryFiles(SIGN_OFF, at(0.85), TYPICAL), options);
    const [found] = describeCorners(project.corners).reportLibraries;
    expect(found).toMatchObject({ library: libraryName(SIGN_OFF), isKnown: true });
    expect(found.sentence).toContain("common factor of 1.08");
    expect(errorPercent(project.predictor.at({ library: "tt" }).design, TYPICAL, options)).toBeLessThan(0.01);
  });

  it("finds one by its name, its file's or a part, and never picks one of several", async () => {
    const { libraries } = (await signOff(libraryFiles(...corners))).corners;
    for (const name of [libraryName(TYPICAL), `libs/${libraryName(TYPICAL)}.lib`, "TT_1v"])
      expect(libraries.find(name).name).toBe(libraryName(TYPICAL));
    expect(() => libraries.find("ss")).toThrow(/Several libraries.*corner.ambiguous/);
    expect(() => libraries.find("ff")).toThrow(/No library.*cells_tt_1v_25c.*corner.unknown/);
  });
});

describe("moving the paths", () => {
  it.each([[{}], [{ "chip.v": netlistText() }]])(
    "times gates, clock tree and setup again: %#",
    async (netlist) => {
      const project = await signOff({ ...libraryFiles(SIGN_OFF, TYPICAL), ...netlist });
      const { design, basis, warnings } = project.predictor.at({ voltageV: 1, temperatureC: 25 });
      expect(basis).toMatchObject({ method: "library", libraries: [libraryName(TYPICAL)] });
      expect(warnings).toEqual([]);
      for (const path of design.paths) {
        const truth = timed(path.number, TYPICAL);
        expect(path).toMatchObject({
          name: project.design.paths[path.number - 1].name,
          predictedPs: expect.closeTo(truth.predictedPs, 2),
          slackPs: expect.closeTo(PERIOD_PS - truth.predictedPs, 2),
          setupPs: expect.closeTo(truth.setupPs, 2),
          uncertaintyPs: UNCERTAINTY_PS,
          launch: { latencyPs: expect.closeTo(truth.launchPs, 2) },
          capture: { latencyPs: expect.closeTo(truth.capturePs, 2) },
          stages: truth.data.map(({ cellPs, slewPs }) => ({
            cellPs: expect.closeTo(cellPs, 2),
            slewPs: expect.closeTo(slewPs, 2),
          })),
        });
      }
      expect(distinctStages(design.paths).size).toBe(distinctStages(project.design.paths).size);
    },
  );

  it("changes nothing at the report's own corner, with or without sensitivities", async () => {
    const project = await signOff({
      ...libraryFiles(SIGN_OFF, TYPICAL),
      "tester.csv": testerText([SIGN_OFF]),
    });
    expect(project.select({}).dataset.design).toBe(project.design);
    const [{ dataset }] = project.selectEveryCondition({});
    expect(dataset.prediction).toMatchObject({ method: "report", libraries: [libraryName(SIGN_OFF)] });
    expect([...dataset.predictedPs]).toEqual(project.design.paths.map(({ predictedPs }) => predictedPs));
  });

  it("scales a clock tree that the report does not expand, says so, and allows for it", async () => {
    const project = await signOff(libraryFiles(SIGN_OFF, TYPICAL), { withoutTree: true });
    const { design, basis, warnings } = project.predictor.at({ library: "tt" });
    expect(codes(warnings)).toEqual(["corner.clock-scaled"]);
    expect(errorPercent(design, TYPICAL)).toBeLessThan(Math.min(1, 2 * basis.errorPercent));
  });

  describe("through a memory with a supply of its own", () => {
    const options = { withRam: true };
    const ram = (corner) =>
      libraryText(corner, { cells: ["RAM"], name: `ram_${corner.process}`, supplyV: 1.8 });
    const files = {
      ...libraryFiles(SIGN_OFF, TYPICAL),
      "ram_ss.lib": ram(SIGN_OFF),
      ...typicalSilicon(options),
    };

    it("takes its library of the same process and temperature", async () => {
      const project = await signOff({ ...files, "ram_tt.lib": ram(TYPICAL) }, options);
      expect(describeCorners(project.corners)).toMatchObject({ otherLibraries: { length: 2 }, warnings: [] });
      expect(errorPercent(project.select({}).dataset.design, TYPICAL, options)).toBeLessThan(0.01);
    });

    it("leaves out and counts the paths that it has no such library for", async () => {
      const { dataset, leftOut, warnings } = (await signOff(files, options)).select({});
      expect(dataset.paths.map(({ number }) => number)).toEqual(NUMBERS.filter((number) => number % 8 !== 0));
      expect(dataset.design.paths[7]).toMatchObject({ exclusion: "other-corner", predictedPs: undefined });
      expect(leftOut).toEqual({ "results of paths that cannot be timed at the tester's condition": 9 });
      expect(codes(warnings)).toEqual(["corner.paths-left-out"]);
    });
  });

  it("prefers the user's own report for the corner, and re-times the paths that it lacks", async () => {
    const own = { paths: NUMBERS.slice(4).toReversed(), derate: 1.02 };
    const project = await signOff({
      "tt.rpt": reportText(TYPICAL, own),
      ...libraryFiles(SIGN_OFF, TYPICAL),
      ...typicalSilicon(),
    });
    const { dataset, warnings } = project.select({});
    expect([...dataset.predictedPs]).toEqual(
      NUMBERS.map((number) => expect.closeTo(timed(number, TYPICAL, number > 4 ? own : {}).predictedPs, 2)),
    );
    expect(dataset.prediction.sentence).toContain("For 20 paths it is that of tt.rpt");
    expect(warnings).toEqual([]);
  });

  it("takes the user's own report even where the other one's library is missing", async () => {
    const project = await signOff({
      "tt.rpt": reportText(TYPICAL),
      ...libraryFiles(TYPICAL),
      ...typicalSilicon(),
    });
    const { dataset } = project.select({});
    expect(dataset.prediction).toMatchObject({
      method: "report",
      sentence: expect.stringContaining("that of tt.rpt"),
    });
    expect(errorPercent(dataset.design, TYPICAL)).toBeLessThan(0.001);
  });
});

describe("between libraries", () => {
  const warm = (voltageV) => at(voltageV, { temperatureC: 0 });
  const otherProcess = (corner) => ({ ...corner, process: "ff" });

  it.each([
    ["a cubic in voltage", [0.7, 0.8, 1, 1.1].map((v) => at(v)), at(0.85), "interpolated", 0.2],
    ["two voltages", [at(1.1)], at(1), "interpolated", 1],
    [
      "voltage and temperature",
      [at(1), warm(0.9), warm(1)],
      at(0.95, { temperatureC: 60 }),
      "interpolated",
      0.5,
    ],
    ["a little beyond the last", [at(1), at(1.1)], at(0.87), "extrapolated", 0.5],
    ["another process's trend", [0.9, 1].map((v) => otherProcess(at(v))), at(0.93), "extrapolated", 3],
    ["a few degrees from a lone one", [], at(0.9, { temperatureC: 120 }), "report", 1],
  ])("%s is within twice its estimated error", async (_, corners, target, method, mostPercent) => {
    const { design, basis } = (await signOff(libraryFiles(SIGN_OFF, ...corners))).predictor.at(target);
    expect(basis.method).toBe(method);
    expect(errorPercent(design, target)).toBeLessThan(Math.min(mostPercent, 2 * basis.errorPercent));
  });

  it("refuses to go far, or where the libraries are too far apart to tell", async () => {
    const { predictor } = await signOff(libraryFiles(SIGN_OFF, at(1)));
    for (const target of [at(0.75), at(1.2), warm(0.95)])
      expect(() => predictor.at(target)).toThrow(/Import the Liberty library for.*corner.out-of-reach/);
    const wide = await signOff(libraryFiles(at(0.56), SIGN_OFF));
    expect(() => wide.predictor.at(at(0.7))).toThrow(/corner.too-uncertain/);
  });

  describe("of several processes", () => {
    const files = libraryFiles(...[SIGN_OFF, at(1)].flatMap((corner) => [corner, otherProcess(corner)]));
    const condition = { voltageV: 0.95, temperatureC: 125 };

    it("does not pick one without silicon", async () => {
      const { predictor } = await signOff(files);
      expect(() => predictor.at(condition)).toThrow(/Several processes fit 0.95 V, 125 °C: ss and ff/);
      expect(
        errorPercent(predictor.at({ ...condition, process: "ff" }).design, otherProcess(at(0.95))),
      ).toBeLessThan(0.2);
    });

    it("takes the only library for the condition itself, and warns of the others", async () => {
      const { predictor } = await signOff({ ...files, ...libraryFiles(at(0.95)) });
      const { basis, warnings } = predictor.at(condition);
      expect(basis.libraries).toEqual([libraryName(at(0.95))]);
      expect(codes(warnings)).toEqual(["corner.other-processes"]);
    });

    it("takes the one that silicon is nearest, unless the user names another", async () => {
      const project = await signOff({ ...files, "tester.csv": testerText([otherProcess(at(0.95))]) });
      const { prediction } = project.select({}).dataset;
      expect(prediction.sentence).toContain("silicon is nearer to ff than to ss");
      expect(prediction.otherCorner).toBeUndefined();
      expect(project.select({ process: "ss" }).dataset.prediction.otherCorner).toMatchObject({
        code: "corner.other-speed",
      });
      expect(codes(project.select({ library: "ff_1v" }).warnings)).toEqual(["corner.forced"]);
    });
  });
});

describe("a dataset's prediction", () => {
  const both = libraryFiles(SIGN_OFF, TYPICAL);

  it("says how much of the gap was only the corner, and stays as reported if asked", async () => {
    const project = await signOff({ ...both, ...typicalSilicon() });
    const gaps = NUMBERS.map((n) => timed(n, TYPICAL).predictedPs - timed(n, SIGN_OFF).predictedPs);
    const gapPs = expect.closeTo(gaps.reduce((sum, ps) => sum + ps) / gaps.length, 1);
    expect(project.select({}).dataset.prediction.gap).toEqual({ reportedPs: gapPs, cornerPs: gapPs });
    const { dataset, warnings } = project.select({ asReported: true });
    expect(dataset.design).toBe(project.design);
    expect(dataset.prediction.otherCorner).toBeUndefined();
    expect(codes(warnings)).toEqual(["corner.as-reported"]);
  });

  it("says first where nothing bridges the condition, and names the library that would", async () => {
    const project = await signOff({
      ...libraryFiles(SIGN_OFF),
      "tester.csv": testerText([TYPICAL, at(1.1)]),
    });
    const { dataset, warnings } = project.select({ condition: "1 V, 25 °C" });
    expect(warnings[0]).toBe(dataset.prediction.otherCorner);
    expect(warnings[0].message).toMatch(
      /^Silicon was tested at 1 V, 25 °C, but the report was timed at ss, 0.9 V/,
    );
    expect(warnings[0].hint).toContain(
      `library for 1 V, 25 °C (the counterpart of ${libraryName(SIGN_OFF)})`,
    );
  });

  it("does not guess an unstated condition, but names the nearest library", async () => {
    const project = await signOff({ ...both, ...libraryFiles(at(1)), ...typicalSilicon({ states: [] }) });
    const { design, prediction } = project.select({}).dataset;
    expect(design).toBe(project.design);
    expect(prediction.otherCorner.hint).toContain(`--library ${libraryName(TYPICAL)}`);
    expect(project.select({ library: "tt" })).toMatchObject({
      warnings: [],
      dataset: { prediction: { method: "library" } },
    });
  });

  it("doubts the corner by speed alone where there is no library", async () => {
    const doubt = async (corner) =>
      (await signOff({ "tester.csv": testerText([corner]) })).select({}).dataset.prediction.otherCorner?.code;
    expect(await doubt(TYPICAL)).toBe("corner.other-speed");
    expect(await doubt(at(0.92))).toBeUndefined();
  });

  it("keeps the report's temperature where the tester gives only a voltage, and says so", async () => {
    const tester = testerText([at(1)], { states: ["voltageV"] });
    const { dataset } = (await signOff({ ...libraryFiles(SIGN_OFF, at(1)), "tester.csv": tester })).select(
      {},
    );
    expect(errorPercent(dataset.design, at(1))).toBeLessThan(0.01);
    expect(dataset.prediction.sentence).toContain("gives no temperature, so the report's is kept");
  });

  it("takes a wide gap for a wrong unit only where no library tells otherwise", async () => {
    const [slow, warned] = [
      at(0.55),
      async (files) => {
        const { design, sources } = await signOff(files);
        return codes(fitOf(design, sources).warnings).includes("join.units");
      },
    ];
    const [stated, unstated] = [testerText([slow]), testerText([slow], { states: [] })];
    expect(await warned({ "tester.csv": stated })).toBe(true);
    expect(await warned({ ...libraryFiles(SIGN_OFF), "tester.csv": stated })).toBe(false);
    expect(await warned({ ...libraryFiles(SIGN_OFF, slow), "tester.csv": unstated })).toBe(false);
    expect(
      await warned({ ...libraryFiles(SIGN_OFF, slow), "tester.csv": stated.replace("_ps", "_ns") }),
    ).toBe(true);
  });

  it("is moved for pattern results too", async () => {
    const pairs = [...NUMBERS.slice(0, 12).map((number) => [number]), [13, 15], [19, 20], [21, 24]];
    const periodPs = (pair) => Math.max(...pair.map((number) => timed(number, TYPICAL).predictedPs));
    const project = await signOff({
      ...both,
      "paths.csv": ["pattern,path", ...pairs.flatMap((pair, i) => pair.map((path) => `p${i},${path}`))].join(
        "\n",
      ),
      "results.csv": [
        "die,vdd_v,temp_c,pattern,min_period_ps",
        ...pairs.map((pair, i) => `1,1,25,p${i},${periodPs(pair)}`),
      ].join("\n"),
    });
    const [{ dataset }] = project.selectEveryCondition({}, true);
    expect(dataset.prediction).toMatchObject({
      method: "library",
      gap: { cornerPs: expect.closeTo(dataset.prediction.gap.reportedPs, 1) },
    });
    expect([...dataset.predictedPs]).toEqual(
      Array.from(dataset.observations.measuredPs, (ps) => expect.closeTo(ps, 1)),
    );
  });
});

describe("every condition", () => {
  const corners = [at(0.8), SIGN_OFF, at(1)];
  const files = { ...libraryFiles(...corners), "tester.csv": testerText(corners) };
  const total = (stages) => stages.reduce((sum, { sensitivity }) => sum + sensitivity.wireCapacitancePs, 0);

  it("comes with the scope's own first, each at its own corner, with sensitivities", async () => {
    const all = (await signOff({ ...files, "chip.v": netlistText() })).selectEveryCondition({
      condition: "1 V, 125 °C",
    });
    expect(all.map(({ dataset }) => dataset.condition.voltageV)).toEqual([1, 0.8, 0.9]);
    for (const { dataset } of all) {
      const corner = at(dataset.condition.voltageV);
      expect(errorPercent(dataset.design, corner)).toBeLessThan(0.01);
      for (const { number, stages, launch, capture, setupSensitivity, endSlewPs } of dataset.paths) {
        const wirePs =
          total(launch.stages) + total(stages) + setupSensitivity.wireCapacitancePs - total(capture.stages);
        const [before, after] = [1, 1.25].map(
          (wireScale) => timed(number, corner, { wireScale }).predictedPs,
        );
        expect(0.25 * wirePs).toBeCloseTo(after - before, 1);
        expect(stages[1].sensitivity.slewPs / stages[1].inputSlewPs).toBeCloseTo(0.2, 2);
        expect(setupSensitivity.slewPs / endSlewPs).toBeCloseTo(0.3, 2);
      }
    }
  });

  it("keeps to the process of a library that the user names, and doubts the conditions that it lacks", async () => {
    const project = await signOff({
      ...libraryFiles(SIGN_OFF, TYPICAL),
      "tester.csv": testerText([TYPICAL, SIGN_OFF]),
    });
    const all = project.selectEveryCondition({ condition: "1 V, 25 °C", library: "tt" });
    expect(all.map(({ dataset }) => dataset.prediction.otherCorner?.message)).toEqual([
      undefined,
      "No imported tt library reaches 0.9 V, 125 °C.",
    ]);
  });

  it("gives wires no effect where no file tells them from the pins", async () => {
    const [{ dataset }] = (await signOff(files)).selectEveryCondition({});
    expect(total(dataset.paths.flatMap(({ stages }) => stages))).toBe(0);
  });
});
