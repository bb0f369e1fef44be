import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { cone, getCone } from "../../src/app/cone.ts";
import { getSelection, select } from "../../src/app/monitors.ts";
import { getSpeedpaths, speedpaths } from "../../src/app/speedpaths.ts";
import { launch, LAUNCHER, node20, slackscope, slackscopeJson } from "../support/cli.js";
import { savedProject } from "../support/fixtures.js";
import { smallCase, writeFiles } from "../support/samples.js";

const { report, tester, measurements } = smallCase();
const files = writeFiles({
  report,
  tester,
  empty: "",
  "svr.json": '{"kernels": {"cell": {"type": "gaussian", "width": 2}}}',
  "bad.json": '{"joins": 1}',
});
const { project } = files;
beforeAll(() => slackscopeJson("import", project, files.tester, files.report));

it("inspects a report with no project, in the unit that is given", async () => {
  const { kind, dialect, timeUnit, paths } = await slackscopeJson("inspect", files.report);
  expect([kind, dialect, timeUnit, paths.length]).toEqual(["timing", "opensta", "ps", 150]);
  const [first] = paths;
  expect(first).toMatchObject({
    path: 1,
    startpoint: "core/a0",
    endpoint: "core/z0",
    type: "max",
    predictedPs: first.arrivalPs + 20,
    slackPs: 980 - first.arrivalPs,
  });
  expect((await slackscopeJson("inspect", files.report, "--time-unit", "ns")).paths[0].arrivalPs).toBe(
    1000 * first.arrivalPs,
  );
});

it("correlates, within a filter", async () => {
  const { paths } = await slackscopeJson("inspect", files.report);
  const kept = measurements.filter(({ wafer, die }) => wafer === "1" && die !== "3");
  const mismatchPs =
    kept.reduce((sum, { path, periodPs }) => sum + periodPs - paths[path - 1].predictedPs, 0) / kept.length;
  expect(await slackscopeJson("correlate", project, "--wafer", "1", "--exclude-die", "3")).toMatchObject({
    paths: 120,
    dies: 2,
    measurements: 240,
    unmatched: 0,
    meanMismatchPs: expect.closeTo(mismatchPs, 6),
  });
});

it("diagnoses the planted cause, the same way for the same seed, and keeps both runs", async () => {
  const diagnose = () =>
    slackscopeJson("diagnose", project, "--features", "cell,pair", "--seed", "5", "--svr", files["svr.json"]);
  const [first, second] = await Promise.all([diagnose(), diagnose()]);
  expect(second).toEqual(first);
  expect(first.heldOutR2).toBeGreaterThan(0.5);
  expect(first.svr.kernels).toMatchObject([{ family: "cell", type: "gaussian", width: 2 }]);
  expect(first.ranking[0].id).toBe("cell:NAND2:rise");
  expect(first.causes.filter(({ significant }) => significant)).toMatchObject([
    { id: "cell:NAND2:rise", relative: expect.closeTo(0.3, 1), confoundedWith: [] },
  ]);

  expect((await slackscopeJson("runs", project)).runs).toMatchObject([
    { id: 2, parameters: { settings: { seed: 5 } } },
    { id: 1 },
  ]);
  expect((await slackscopeJson("compare", project, "1", "2")).causes).toMatchObject([
    { id: "cell:NAND2:rise", verdict: "same size" },
  ]);

  const out = join(files.folder, "derates.tcl");
  await slackscopeJson("export", project, "derates", "--out", out);
  expect(readFileSync(out, "utf8")).toMatch(/set_timing_derate.*1\.(29|30)/);
});

it("prints the top cause once", async () => {
  const { stdout } = await slackscope("diagnose", project, "--features", "cell");
  expect(stdout.match(/NAND2 rising is \d+% slow/g)).toHaveLength(1);
  expect(stdout).toMatch(/^1 cause explains .*\n {2}1\. NAND2 rising/m);
});

describe("exit codes", () => {
  it.each([
    [["import", project, files.empty], `${files.empty}: The file is empty.`],
    [["import", project, join(files.folder, "absent")], "no such file"],
    [["import", files.report, files.tester], "not a Slackscope project"],
    [["import", project, files.tester, "--recipe", files["bad.json"]], "joins"],
    [["correlate", join(files.folder, "absent.slackscope")], "no such project"],
    [["export", project, "paths", "--out", project], "the project itself"],
  ])("are 1 for bad input, with the error as JSON too: case %#", async (args, message) => {
    const { status, stdout, stderr } = await slackscope(...args, "--json");
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(JSON.parse(stdout).error.code).toMatch(/^\w+\.[\w-]+$/);
  });

  it.each([
    [["diagnoze", project]],
    [["diagnoze"]],
    [["import", project]],
    [["diagnose", project, "--features", "colour"]],
    [["inspect", files.report, "--time-unit", "days"]],
  ])("are 2 for bad usage: case %#", async (args) => {
    expect(await slackscope(...args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("error"),
    });
  });
});

describe("the launcher", () => {
  it.skipIf(process.platform !== "linux")(
    "says why there is no window, serves the app, and stops cleanly",
    async () => {
      const { url, stop } = await launch([project], {
        env: { ...process.env, DISPLAY: "", WAYLAND_DISPLAY: "" },
      });
      expect((await fetch(url)).status).toBe(200);
      expect(url.searchParams.get("project")).toBe(project);
      expect(await stop()).toEqual({ status: 0, stderr: expect.stringContaining("There is no display") });
    },
  );

  it.skipIf(!node20)("hands over from Node 20, with the exit code", () => {
    const run = (...args) => spawnSync(node20, [LAUNCHER, ...args], { encoding: "utf8" });
    expect(JSON.parse(run("correlate", project, "--json").stdout).paths).toBe(120);
    expect(run("correlate").status).toBe(2);
  });
});

it("builds the demo, finds what was planted in it, and adds it to no other project", async () => {
  const planted = JSON.parse(
    readFileSync(join(import.meta.dirname, "../../assets/demo/planted.json"), "utf8"),
  );
  const home = writeFiles({ "demo.slackscope": readFileSync(savedProject(4)) });
  vi.stubEnv("SLACKSCOPE_HOME", home.folder);
  onTestFinished(() => vi.unstubAllEnvs());

  const { causes, dieDefects, prediction, spread, ...built } = await slackscopeJson("demo");
  const found = causes
    .filter(({ significant }) => significant)
    .map(({ id, relative }) => [id, expect.closeTo(relative, 1)]);
  expect({ ...planted.causes, ...planted.lowVoltageCauses }).toEqual(Object.fromEntries(found));
  const { die, instance, extraPs } = planted.dieDefect;
  expect(dieDefects).toMatchObject([
    { die: `A17/2/${die}`, id: `instance:${instance}`, extraPs: expect.closeTo(extraPs, -1) },
  ]);
  expect([prediction.libraries, spread.cell]).toEqual([["demo_cells_tt_0p90v_25c"], expect.closeTo(0.02, 2)]);
  expect(built).toMatchObject({ simulated: true, project: join(home.folder, "demo-2.slackscope") });

  // The demo runs nothing but its diagnosis, and its files serve the other analyses when they are asked for.
  const demo = { project: built.project };
  expect([await getSpeedpaths.run(demo), await getSelection.run(demo)]).toEqual([null, null]);
  expect((await getCone.run(demo)).run).toBeNull();
  expect((await speedpaths.run(demo)).result.ranking.length).toBeGreaterThan(100);
  expect((await select.run({ ...demo, settings: { count: 40 } })).result.monitors).toHaveLength(40);
  const { result: cycle } = await cone.run({ ...demo, settings: { generate: "slowest" } });
  expect(cycle.explanations[0].stages.length).toBeGreaterThan(1);

  expect(await slackscope("demo", project)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("demo.occupied"),
  });
});
