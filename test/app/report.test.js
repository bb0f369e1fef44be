import Sqlite from "better-sqlite3";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import readWorkbook from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { diagnose, diagnoses } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { select } from "../../src/app/monitors.ts";
import { draftReport, saveOutline, writeReport } from "../../src/app/report.ts";
import { saveScope } from "../../src/app/scope.ts";
import { speedpaths } from "../../src/app/speedpaths.ts";
import { Random } from "../../src/learn/random.ts";
import { arrange } from "../../src/model/report-outline.ts";
import { REPORT_FORMATS } from "../../src/model/report.ts";
import { slackscope, slackscopeJson } from "../support/cli.js";
import { smallCase, writeFiles } from "../support/samples.js";

const { report, tester, measurements } = smallCase();
const HEADER = "lot,wafer,die,path,min_period_ps\n";

async function add(project, contents) {
  const files = writeFiles(contents);
  await importFiles.run({ project, files: Object.keys(contents).map((name) => ({ path: files[name] })) });
}

async function projectOf(contents = { "timing.rpt": report, "tester.csv": tester }) {
  const { project } = writeFiles({});
  await add(project, contents);
  return project;
}

async function sectionsOf(project) {
  const { draft, outline } = await draftReport.run({ project });
  return Object.fromEntries(arrange(draft, outline).sections.map((section) => [section.id, section]));
}

async function expectEveryFormat(project) {
  for (const format of Object.keys(REPORT_FORMATS))
    expect((await writeReport.run({ project, format })).base64.length).toBeGreaterThan(3000);
}

describe("the default report", () => {
  it("diagnoses once, and gives the planted cause with its evidence and next step", async () => {
    const project = await projectOf();
    const sections = await sectionsOf(project);
    const ids = Object.keys(sections);
    expect(ids.slice(0, 4)).toEqual(["summary", "correlation", "causes", "cause/cell:NAND2:rise"]);
    expect(ids.slice(-3)).toEqual(["inputs", "settings", "limits"]);
    const { figures, charts, nextStep } = sections["cause/cell:NAND2:rise"];
    expect(Math.abs(figures[0].value - 30)).toBeLessThan(1.5);
    expect(charts[0].series.map(({ name }) => name)).toEqual(["Without", "With", "Its size"]);
    expect(nextStep).toContain("Liberty tables");
    expect(sections.summary.points[1].text).toMatch(/^NAND2 rising is 30% slow/);
    expect(sections.inputs.tables[0].rows.map((row) => row.at(-1))).toEqual(
      Array(2).fill(expect.stringMatching(/^[\da-f]{64}$/)),
    );

    const { base64 } = await writeReport.run({ project, format: "xlsx" });
    const { data } = (await readWorkbook(Buffer.from(base64, "base64"))).find(
      ({ sheet }) => sheet === "Measured paths",
    );
    const first = measurements.filter(({ path }) => path === 1);
    expect(data).toHaveLength(121);
    expect(data[1].slice(0, 3)).toEqual([1, "core/a0", "core/z0"]);
    expect(data[1][data[0].indexOf("Measured (ps)")]).toBeCloseTo(
      first.reduce((sum, { periodPs }) => sum + periodPs, 0) / first.length,
      6,
    );
    expect(diagnoses.list(project)).toHaveLength(1);
  });

  it("renews a stale diagnosis with its filter, and says what is filtered or stale", async () => {
    const project = await projectOf();
    await diagnose.run({ project, scope: { wafers: ["1"] } });
    await select.run({ project, settings: { count: 5 } });
    await add(project, { "more.csv": `${HEADER}L1,2,9,1,500\n` });
    const { summary, correlation, monitors } = await sectionsOf(project);
    expect(diagnoses.list(project).map(({ stale }) => stale)).toEqual([false, true]);
    expect(correlation.figures.find(({ label }) => label === "Dies").value).toBe(3);
    expect(summary.cautions).toEqual([
      "The correlation is filtered: wafer 1.",
      "The diagnosis is filtered: wafer 1.",
      "The monitor selection is out of date: files have been imported or removed since.",
    ]);
    expect(monitors.cautions).toEqual(summary.cautions.slice(2));
  });

  it("makes a diagnosis of format 4 again, since that compared with the unmoved report", async () => {
    const project = await projectOf();
    await diagnose.run({ project });
    new Sqlite(project).exec("UPDATE run SET result = json_remove(result, '$.causes.dieDefects')").close();
    expect((await sectionsOf(project)).settings.points[0].text).toMatch(/^Run 2: /);
  });

  it("says that no cause was found, and how small a one would have shown", async () => {
    const { summary, causes } = await sectionsOf(
      await projectOf({ "timing.rpt": report, "tester.csv": HEADER + noiseOn(report) }),
    );
    expect(summary.headline).toBe("No systematic cause was found.");
    expect(causes.tables[0].title).toBe("Smallest visible cause");
  });

  it("says that two paths cannot tell", async () => {
    const project = await projectOf({
      "timing.rpt": report,
      "tester.csv": `${HEADER}L1,1,1,1,500\nL1,1,1,2,520\n`,
    });
    expect((await sectionsOf(project)).summary.headline).toMatch(/^The data cannot tell/);
    await expectEveryFormat(project);
  });
});

/** Tester rows that are the report's own delays with a little noise. */
function noiseOn(timing) {
  const random = new Random(3);
  return Array.from(timing.matchAll(/([\d.]+) +slack/g), ([, slack], i) =>
    [1, 2, 3]
      .map((die) => `L1,1,${die},${i + 1},${(1000 - slack + random.normal(0, 3)).toFixed(1)}\n`)
      .join(""),
  ).join("");
}

describe("a project that lacks something", () => {
  it("reports monitors without measurements", async () => {
    const project = await projectOf({ "timing.rpt": report });
    expect((await sectionsOf(project)).summary.headline).toBe("This report has no findings.");
    const { result } = await select.run({ project, settings: { count: 5 } });
    const sections = await sectionsOf(project);
    expect(Object.keys(sections)).toEqual(["summary", "monitors", "inputs", "settings", "limits"]);
    expect(sections.summary.headline).toBe(result.headline);
    expect(sections.summary.points.at(-1).text).toContain("no measurements yet");
    await expectEveryFormat(project);
  });

  it("reports speedpaths without path tests", async () => {
    const few = measurements.filter(({ path }) => path <= 30);
    const project = await projectOf({
      "timing.rpt": report,
      "patterns.csv": `die,pattern,min_period_ps\n${few.map(({ die, path, periodPs }) => `${die},t${path},${periodPs}\n`).join("")}`,
      "sensitized.csv": `pattern,path\n${Array.from({ length: 30 }, (_, i) => `t${i + 1},${i + 1}\nt${i + 1},${i + 31}\n`).join("")}`,
    });
    const { result } = await speedpaths.run({ project, settings: { top: 10 } });
    const { summary, speedpaths: section } = await sectionsOf(project);
    expect(summary.headline).toBe(result.headline);
    expect(section.tables[0].rows[0].slice(0, 2)).toEqual([1, result.ranking[0].path]);
  });

  it("reports measurements without a timing report", async () => {
    const project = await projectOf({ "rings.csv": tester });
    const { correlation } = await sectionsOf(project);
    expect(correlation.headline).toMatch(/^With no prediction to compare, 120 tests on 6 dies/);
    expect(correlation.charts.map(({ id }) => id)).toEqual(["histogram"]);
    await expectEveryFormat(project);
  });

  it("reports when it cannot be written to, with the outline that it is given", async () => {
    const project = await projectOf();
    // Permissions do not bind root, but SQLite never writes to a file whose header has a later write version.
    writeFileSync(project, readFileSync(project).fill(3, 18, 19));
    const { title, sections } = await writeReport.run({
      project,
      format: "html",
      outline: { title: "Mine" },
    });
    expect([title, sections[3].id]).toEqual(["Mine", "cause/cell:NAND2:rise"]);
    expect(diagnoses.list(project)).toEqual([]);
  });
});

describe("the report command", () => {
  it("writes the outline that the project keeps", async () => {
    const project = await projectOf({ "timing.rpt": report });
    await saveOutline.run({
      project,
      outline: { title: "Lot 7", picks: { inputs: false }, notes: { limits: "Ask test", gone: "Old" } },
    });
    const out = join(project, "../review.HTML");
    const { format, sections, warnings } = await slackscopeJson("report", project, "--out", out);
    expect([format, sections.some(({ id }) => id === "inputs"), warnings[0].code]).toEqual([
      "html",
      false,
      "report.orphaned-note",
    ]);
    expect(readFileSync(out, "utf8")).toMatch(/<h1>Lot 7<\/h1>.*Ask test/s);
  });

  it("takes the scope flags, and reads the app's saved filter only when told to", async () => {
    const project = await projectOf();
    await saveScope.run({ project, scope: { wafers: ["L1/2"] } });
    const out = join(project, "../review.html");
    const correlationIn = async (...flags) =>
      (await slackscopeJson("report", project, "--out", out, ...flags)).sections[1].headline;
    const [whole, saved] = await Promise.all(
      [[], ["--saved-filter"]].map((flags) => slackscope("correlate", project, "--json", ...flags)),
    );
    expect([whole, saved].map(({ stdout }) => JSON.parse(stdout).dies)).toEqual([6, 3]);
    expect(whole.stderr).toContain("saved a filter in this project: wafer L1/2");

    expect(await correlationIn("--wafer", "L1/2")).toBe(JSON.parse(saved.stdout).headline);
    expect(readFileSync(out, "utf8")).toContain("Filter: wafer L1/2");
    await saveScope.run({ project, scope: {} });
    expect(await correlationIn("--saved-filter")).toBe(JSON.parse(whole.stdout).headline);
    await expect(draftReport.run({ project, scope: { wafers: ["7"] } })).rejects.toThrow('no wafer "7"');
  });

  it("refuses an ending that names no format", async () => {
    expect(await slackscope("report", "chip.slackscope", "--out", "review.pdf")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".html, .pptx, .xlsx"),
    });
  });
});
