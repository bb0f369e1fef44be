// Projects saved by earlier versions, which every later one must open whole. Never remake or edit one:
// add a file for each new format. Each holds a part of the demo, with its simulated silicon.
import Sqlite from "better-sqlite3";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { getCone } from "../../src/app/cone.ts";
import { correlate } from "../../src/app/correlate.ts";
import { getDiagnosis } from "../../src/app/diagnose.ts";
import { exportFile, EXPORTERS } from "../../src/app/export.ts";
import { getSelection } from "../../src/app/monitors.ts";
import { loadProject } from "../../src/app/project.ts";
import { draftReport } from "../../src/app/report.ts";
import { getScope } from "../../src/app/scope.ts";
import { readProject } from "../../src/store/project-file.ts";
import { savedProject } from "../support/fixtures.js";

const project = savedProject(4);

function rowCounts(db) {
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  return Object.fromEntries(
    tables.map((table) => [table, db.prepare(`SELECT count(*) FROM ${table}`).pluck().get()]),
  );
}

it("keeps every row of every table", () => {
  const before = rowCounts(new Sqlite(readFileSync(project)));
  expect(Object.values(before)).not.toContain(0);
  expect(readProject(project, rowCounts)).toMatchObject(before);
});

it("gives the same paths and measurements", async () => {
  const { sources, design } = loadProject(project, "electrical");
  expect([sources.length, design.paths.length, design.paths[0].name]).toEqual([11, 120, "P164a1aaa9e7e"]);
  expect((await correlate.run({ project })).figures).toMatchObject({
    paths: 86,
    measurements: 1116,
    bounds: 49,
    meanMismatchPs: expect.closeTo(83.1349, 4),
  });
});

it("still shows, exports and reports its runs", async () => {
  expect((await getSelection.run({ project })).study).toBeDefined();
  expect((await getCone.run({ project })).run.result.generatedFor).toBe(106);
  for (const what of Object.keys(EXPORTERS))
    expect((await exportFile.run({ project, what })).text).not.toBe("");
  expect((await exportFile.run({ project, what: "causes" })).text).toContain(
    "instance:crc/g1178,true,0.5719",
  );
  expect(JSON.stringify(await draftReport.run({ project }))).toContain("First silicon of beacon");
});

it("opens format 8 with its clock paths, corners, filter and diagnosis", async () => {
  const saved = savedProject(8);
  const before = rowCounts(new Sqlite(readFileSync(saved)));
  expect(readProject(saved, rowCounts)).toMatchObject(before);
  expect(loadProject(saved).design.paths[0].launch.stages.length).toBeGreaterThan(0);
  expect(await getScope.run({ project: saved })).toEqual({ excludeDies: ["4"] });
  expect((await correlate.run({ project: saved })).figures).toMatchObject({
    measurements: 702,
    meanMismatchPs: expect.closeTo(35.3, 0),
  });
  expect((await getDiagnosis.run({ project: saved })).headline).toContain("trellis/g2448");
});
