import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { exportFile } from "../../src/app/export.ts";
import { importFiles } from "../../src/app/import.ts";
import { joinPathList } from "../../src/app/monitor-inputs.ts";
import { getSelection, select, studySelection } from "../../src/app/monitors.ts";
import { loadProject } from "../../src/app/project.ts";
import { slackscope, slackscopeJson } from "../support/cli.js";
import { FALSE_PATH_CASE } from "../support/monitors.js";
import { smallCase, writeFiles } from "../support/samples.js";

const { report } = smallCase();

async function importInto(project, contents) {
  const files = writeFiles(contents);
  project ??= files.project;
  await importFiles.run({ project, files: Object.keys(contents).map((name) => ({ path: files[name] })) });
  return project;
}

const projectOf = (contents) => importInto(undefined, contents);
const selected = async (project, settings) => (await select.run({ project, settings })).result;
const numbersOf = ({ monitors }) => monitors.map(({ path }) => path);

describe("false paths", () => {
  it("are left out by default, and the user's own list takes the filter's place", async () => {
    const project = await projectOf(FALSE_PATH_CASE);
    const filtered = await selected(project, { count: 2 });
    expect([numbersOf(filtered), filtered.leftOut]).toEqual([[2], { "false paths": 1 }]);
    expect(numbersOf(await selected(project, { count: 2, filter: false }))).toEqual([1, 2]);

    const { path } = writeFiles({ path: gzipSync("1\n77\n") });
    const testable = await joinPathList.run({ project, list: { path, name: "atpg.gz" } });
    const listed = await selected(project, { count: 1, testable });
    expect(numbersOf(listed)).toEqual([1]);
    expect(listed.filtering.sentence).toBe("1 of the 2 entries in atpg.gz joined, and give 1 testable path.");
    expect(listed.warnings).toMatchObject([{ code: "monitors.unmatched" }]);
    await expect(joinPathList.run({ project, list: "77" })).rejects.toThrow("paths.none-joined");
  });

  it("stay in without a netlist, which the selection says", async () => {
    const { warnings } = await selected(await projectOf({ report }), {});
    expect(warnings).toMatchObject([
      { code: "monitors.unfiltered", message: expect.stringContaining("no netlist") },
    ]);
  });
});

describe("exports", () => {
  it("name paths so that results join with no mapping, even after the report is reordered", async () => {
    const project = await projectOf({ report });
    await expect(exportFile.run({ project, what: "monitors" })).rejects.toThrow("slackscope select");
    const names = (await selected(project, { count: 12 })).monitors.map(({ name }) => name);
    for (const what of ["monitors", "testmax", "tessent", "tester-table"]) {
      const { text } = await exportFile.run({ project, what });
      expect((await joinPathList.run({ project, list: text })).names).toEqual(names);
    }

    const { text: blank } = await exportFile.run({ project, what: "monitors", format: "tester-table" });
    const { paths } = loadProject(project).design;
    const predictedPs = (name) => paths.find((path) => path.name === name).predictedPs;
    const tester = blank.replace(/^,,,(\w+),$/gm, (_, name) => `L1,1,1,${name},${predictedPs(name) + 7}`);
    const rerun = await projectOf({
      report: report
        .split(/(?=Startpoint)/)
        .reverse()
        .join(""),
      tester,
    });
    expect(await correlate.run({ project: rerun })).toMatchObject({
      figures: { paths: 12, meanMismatchPs: expect.closeTo(7) },
      unmatched: 0,
    });
  });

  it("send ATPG only the new paths, and keep formulas as text", async () => {
    const project = await projectOf({ report: smallCase({ prefix: "=cmd/" }).report });
    const existing = await joinPathList.run({ project, list: "1,2" });
    await selected(project, { count: 3, existing });
    expect((await exportFile.run({ project, what: "testmax" })).text.match(/\$path/g)).toHaveLength(3);
    expect((await exportFile.run({ project, what: "monitors" })).text.match(/"'=cmd\/a/g)).toHaveLength(5);
  });
});

it("keeps a selection's study with it, and says when files have changed since", async () => {
  const project = await projectOf({ report });
  const { id } = await select.run({ project, settings: { count: 3 } });
  const { result } = await studySelection.run({ project, run: id });
  await importInto(project, { tester: smallCase().tester });
  expect(await getSelection.run({ project })).toMatchObject({
    id,
    stale: true,
    study: { counts: result.counts },
  });
});

it("selects and exports from the command line", async () => {
  const project = await projectOf({ report });
  const { weights, folder } = writeFiles({ weights: "cell,weight\nINV,10\n" });
  const answer = await slackscopeJson(
    "select",
    project,
    "--count",
    "4",
    "--weights",
    weights,
    "--include",
    "9",
  );
  expect(answer.selected).toHaveLength(4);
  expect(answer.selected).toContainEqual(
    expect.objectContaining({ path: 9, name: expect.stringMatching(/^P/) }),
  );
  expect(answer.weightedCoverage).toBeGreaterThan(answer.coverage);

  await slackscopeJson("export", project, "tessent", "--out", join(folder, "paths"));
  expect(readFileSync(join(folder, "paths"), "utf8")).toContain(`PATH "${answer.selected[0].name}" =`);
  expect((await slackscope("select", project, "--count", "0")).status).toBe(2);
});
