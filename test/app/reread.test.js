import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { diagnose, diagnoses } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { getSelection } from "../../src/app/monitors.ts";
import { overview } from "../../src/app/overview.ts";
import { previewImport } from "../../src/app/preview-import.ts";
import { loadProject } from "../../src/app/project.ts";
import { textTable } from "../../src/formats/table/table.ts";
import { readProject, writeProject } from "../../src/store/project-file.ts";
import { listSources } from "../../src/store/sources.ts";
import { slackscope } from "../support/cli.js";
import { FORMAT_4_REPORT, savedProject } from "../support/fixtures.js";
import { withReadOnlyProject } from "../support/read-only.js";
import { smallCase, writeFiles } from "../support/samples.js";

const CLOCK_PATHS = "clock paths, capture cells and their slews";
const importInto = (project, ...files) => importFiles.run({ project, files });
const execute = (project, sql) => writeProject(project, (db) => db.exec(sql));
const olderFiles = ({ warnings }) =>
  warnings.filter(({ code }) => code === "import.older-reader").map(({ file }) => file);

describe("a project of format 4", () => {
  it("says which file would gain from being imported again, also when it is read-only", async () => {
    const bytes = readFileSync(savedProject(4));
    await withReadOnlyProject(bytes, async (project) => {
      expect(olderFiles(await overview.run({ project }))).toContain("timing.rpt");
      expect((await getSelection.run({ project })).study).toBeDefined();
      expect(readFileSync(project).equals(bytes)).toBe(true);
    });
  });

  it("is shown what a second import adds, and is not changed by that", async () => {
    const project = savedProject(4);
    const { files, fit } = await previewImport.run({ project, files: [{ path: FORMAT_4_REPORT }] });
    expect(files).toMatchObject([{ duplicateOf: "timing.rpt", gains: [CLOCK_PATHS] }]);
    expect(olderFiles(fit)).not.toContain("timing.rpt");
    expect(loadProject(project).design.paths[0].launch.stages).toBeUndefined();
  });

  it("gains its clock paths in place, once, and its runs go stale", async () => {
    const project = savedProject(4);
    const identities = () =>
      readProject(project, listSources).map(({ id, name, sha256, importedAt }) => [
        id,
        name,
        sha256,
        importedAt,
      ]);
    const names = () => loadProject(project).design.paths.map(({ name }) => name);
    const [identitiesBefore, namesBefore] = [identities(), names()];
    const { measurements } = await overview.run({ project });
    await diagnose.run({ project });
    expect(diagnoses.list(project)[0].stale).toBe(false);

    const result = await importInto(project, { path: FORMAT_4_REPORT });
    expect(result).toMatchObject({
      imported: [],
      updated: [{ name: "timing.rpt", gains: [CLOCK_PATHS] }],
      unchanged: [],
      measurements,
    });
    expect([identities(), names()]).toEqual([identitiesBefore, namesBefore]);
    expect(loadProject(project).design.paths[0]).toMatchObject({
      endCell: "DFF_X2",
      launch: { stages: [{ instance: "clock/root0" }, {}, { instance: "clock/leaf24", vt: "SVT" }] },
    });
    expect(olderFiles(await overview.run({ project }))).not.toContain("timing.rpt");
    expect(diagnoses.list(project)[0]).toMatchObject({ stale: true, renumbered: false });

    const bytes = readFileSync(project);
    expect((await importInto(project, { path: FORMAT_4_REPORT })).updated).toEqual([]);
    expect(readFileSync(project).equals(bytes)).toBe(true);
  });

  it("is told so on the command line", async () => {
    const project = savedProject(4);
    expect((await slackscope("status", project)).stderr).toContain(`did not keep ${CLOCK_PATHS}`);
    expect((await slackscope("import", project, FORMAT_4_REPORT)).stdout).toContain(
      `Read again in place of an older reading, which adds ${CLOCK_PATHS}.`,
    );
  });
});

describe("a file that is read again", () => {
  const { report, tester } = smallCase();

  async function olderProject(settings = {}) {
    const files = writeFiles({ report, bad: "Dear all,\n" });
    await importInto(files.project, { path: files.report, ...settings });
    execute(files.project, "UPDATE source SET reader_version = 1; UPDATE path SET end_cell = NULL");
    return files;
  }

  it("keeps its time unit, and says so to a user who gives another", async () => {
    const files = await olderProject({ timeUnit: "ns" });
    const { predictedPs } = loadProject(files.project).design.paths[0];
    const { warnings } = await importInto(files.project, { path: files.report, timeUnit: "ps" });
    expect(warnings.map(({ code }) => code)).toContain("import.settings-kept");
    expect(loadProject(files.project).design.paths[0]).toMatchObject({ predictedPs, endCell: "DFF" });
  });

  it("keeps the recipe and the unit without which it cannot be read", async () => {
    const files = writeFiles({ report, tester: tester.replace("min_period_ps", "reading") });
    const recipe = { columns: [{ header: "reading", role: "value", quantity: "period" }] };
    await importInto(files.project, { path: files.report }, { path: files.tester, recipe, timeUnit: "ps" });
    execute(files.project, "UPDATE result SET value_ps = 1");
    const { revisions } = textTable;
    onTestFinished(() => void (textTable.revisions = revisions));
    textTable.revisions = [...(revisions ?? []), { adds: "the right values" }];

    expect(await importInto(files.project, { path: files.tester })).toMatchObject({
      updated: [{ gains: ["the right values"] }],
      measurements: 720,
    });
    const stored = loadProject(files.project).sources[1];
    expect(stored).toMatchObject({ recipe, timeUnit: "ps" });
    expect(stored.tester.results.valuePs[0]).toBe(smallCase().measurements[0].periodPs);
  });

  it("is left as it was if another file of the import is bad", async () => {
    const files = await olderProject();
    const bytes = readFileSync(files.project);
    await expect(importInto(files.project, { path: files.report }, { path: files.bad })).rejects.toThrow(
      "file.unrecognised",
    );
    expect(readFileSync(files.project).equals(bytes)).toBe(true);
  });

  it("is refused if its paths would get other numbers", async () => {
    const files = await olderProject();
    execute(files.project, "DELETE FROM path WHERE position = 0");
    await expect(importInto(files.project, { path: files.report })).rejects.toThrow("import.paths-differ");
  });
});
