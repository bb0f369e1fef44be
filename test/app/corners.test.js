import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { importFiles, removeImport } from "../../src/app/import.ts";
import { pathBreakdown } from "../../src/app/path-causes.ts";
import { listPaths, pathDetail } from "../../src/app/paths.ts";
import { listCorners, predict, stateLibrary } from "../../src/app/predict.ts";
import { retime } from "../../src/app/retime.ts";
import { getSpeedpaths, speedpaths } from "../../src/app/speedpaths.ts";
import { slackscope, slackscopeJson } from "../support/cli.js";
import {
  libraryFiles,
  libraryName,
  netlistText,
  NUMBERS,
  reportText,
  SIGN_OFF,
  testerText,
  timed,
  TYPICAL,
} from "../support/corner-designs.js";
import { scratchFolder } from "../support/shared.js";

/** Imports each group of texts in turn, so that later ones meet the earlier ones as the project keeps them. */
async function imported(...groups) {
  const folder = scratchFolder();
  const project = join(folder, "chip.slackscope");
  for (const group of groups) {
    const files = Object.entries(group).map(([name, text]) => {
      writeFileSync(join(folder, name), text);
      return { path: join(folder, name) };
    });
    await importFiles.run({ project, files });
  }
  return project;
}

const REPORT = { "timing.rpt": reportText(SIGN_OFF), "chip.v": netlistText() };
const truthAt = (corner, digits = 2) =>
  NUMBERS.map((n) => expect.closeTo(timed(n, corner).predictedPs, digits));

describe("a slow-corner report and typical silicon", () => {
  let project;
  beforeAll(async () => {
    const silicon = { "tester.csv": testerText([TYPICAL]) };
    project = await imported(libraryFiles(SIGN_OFF), REPORT, silicon, libraryFiles(TYPICAL));
  });

  it("correlate and the paths use the moved prediction, unless asked not to", async () => {
    const { figures, prediction } = await correlate.run({ project });
    expect(figures.meanMismatchPs).toBeCloseTo(0, 1);
    const reported = await correlate.run({ project, scope: { asReported: true } });
    expect(reported.figures.meanMismatchPs).toBeCloseTo(prediction.gap.reportedPs, 6);
    expect((await listPaths.run({ project })).map(({ predictedPs }) => predictedPs)).toEqual(
      truthAt(TYPICAL),
    );
    const detail = await pathDetail.run({ project, path: 2 });
    expect(detail).toMatchObject({ predictedPs: truthAt(TYPICAL)[1], dies: { length: 3 } });
  });

  it("puts a path's gap down to the corner", async () => {
    expect(await pathBreakdown.run({ project, path: 1 })).toMatchObject({
      reportedPs: truthAt(SIGN_OFF, 1)[0],
      cornerPs: expect.closeTo(timed(1, TYPICAL).predictedPs - timed(1, SIGN_OFF).predictedPs, 1),
      unexplainedPs: expect.closeTo(0, 1),
    });
  });

  it("re-times against the report's library, and tries a change at the tester's corner", async () => {
    const swaps = { g1_0: "BUF_BIG" };
    const result = await retime.run({ project, whatIf: { swaps: [{ instance: "g1_0", cell: "BUF_BIG" }] } });
    expect(result.agreement.error99).toBeLessThan(1e-4);
    const afterPs = expect.closeTo(timed(1, TYPICAL, { swaps }).predictedPs, 1);
    expect(result.changed).toMatchObject([{ path: 1, afterPs }]);
  });

  it("predicts on the command line, and refuses what it cannot know", async () => {
    const result = await slackscopeJson("predict", project, "--voltage", "1", "--temperature", "25");
    expect(result).toMatchObject({
      method: "library",
      libraries: [libraryName(TYPICAL)],
      errorPercent: expect.any(Number),
    });
    expect(result.paths.map(({ predictedPs }) => predictedPs)).toEqual(truthAt(TYPICAL));
    const [far, half] = await Promise.all([
      slackscope("predict", project, "--voltage", "0.6", "--temperature", "-40"),
      slackscope("predict", project, "--voltage", "1"),
    ]);
    expect(far).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("No imported library reaches 0.6 V, -40 °C"),
    });
    expect(half).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("both --voltage and --temperature"),
    });
  });

  it("writes the report either way, whichever was written before", async () => {
    const out = join(scratchFolder(), "report.html");
    const written = async (...options) => {
      await slackscopeJson("report", project, "--out", out, ...options);
      return readFileSync(out, "utf8");
    };
    expect(await written("--as-reported")).not.toContain("The prediction is moved");
    expect(await written()).toContain("The prediction is moved");
  });
});

it("scales a change to a condition between libraries", async () => {
  const at = (voltageV) => ({ ...SIGN_OFF, voltageV });
  const project = await imported({
    ...REPORT,
    ...libraryFiles(SIGN_OFF, at(0.8)),
    "tester.csv": testerText([at(0.85)]),
  });
  const { changed } = await retime.run({
    project,
    whatIf: { swaps: [{ instance: "g1_0", cell: "BUF_BIG" }] },
  });
  const truthPs =
    timed(1, at(0.85), { swaps: { g1_0: "BUF_BIG" } }).predictedPs - timed(1, at(0.85)).predictedPs;
  expect(Math.abs((changed[0].afterPs - changed[0].beforePs) / truthPs - 1)).toBeLessThan(0.04);
});

it("re-times each report with its own library", async () => {
  const project = await imported({
    ...REPORT,
    "tt.rpt": reportText(TYPICAL),
    ...libraryFiles(SIGN_OFF, TYPICAL),
  });
  const { agreement } = await retime.run({ project });
  expect(agreement.paths).toBe(2 * NUMBERS.length);
  expect(agreement.error99).toBeLessThan(1e-4);
  await expect(stateLibrary.run({ project, library: "tt" })).rejects.toThrow(/timing.rpt and tt.rpt/);
});

it("keeps the user's word on a report's library, until that library is removed", async () => {
  const options = { derate: 1.3 };
  const project = await imported({
    "timing.rpt": reportText(SIGN_OFF, options),
    "tester.csv": testerText([TYPICAL], options),
    ...libraryFiles(SIGN_OFF, TYPICAL),
  });
  await expect(predict.run({ project, target: { library: "tt" } })).rejects.toThrow(
    /No imported library reproduces/,
  );
  expect((await speedpaths.run({ project })).result.headline).toMatch(
    /^Silicon is \d+% faster than the report/,
  );

  const { reportLibraries } = await slackscopeJson("corners", project, "--made-with", "ss");
  expect(reportLibraries).toMatchObject([{ library: libraryName(SIGN_OFF), isStated: true, isKnown: true }]);
  expect((await getSpeedpaths.run({ project })).stale).toBe(true);
  expect((await correlate.run({ project })).figures.meanMismatchPs).toBeCloseTo(0, 1);

  expect((await stateLibrary.run({ project, library: "tt" })).warnings).toMatchObject([
    { code: "corner.stated-library" },
  ]);
  expect((await stateLibrary.run({ project, library: "ss" })).warnings).toEqual([]);
  await removeImport.run({ project, source: `${libraryName(SIGN_OFF)}.lib` });
  expect((await listCorners.run({ project })).reportLibraries).toMatchObject([
    { isStated: false, isKnown: false },
  ]);
});
