import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { importFiles, removeImport } from "../../src/app/import.ts";
import { overview } from "../../src/app/overview.ts";
import { listPaths } from "../../src/app/paths.ts";
import { previewImport } from "../../src/app/preview-import.ts";
import { smallCase, writeFiles } from "../support/samples.js";
import { writeAtdf, writeStdf } from "../support/stdf-writer.js";
import { csvOf, xlsxOf } from "../support/tables.js";

const { report, tester, measurements } = smallCase();
const importInto = (project, ...paths) =>
  importFiles.run({ project, files: paths.map((path) => ({ path })) });

async function figuresWith(content, name = "tester") {
  const files = writeFiles({ report, [name]: content });
  await importInto(files.project, files.report, files[name]);
  const { figures, unmatched } = await correlate.run({ project: files.project });
  return { ...figures, unmatched };
}

it("takes files in any order, and changes nothing when given one again", async () => {
  const files = writeFiles({ report, tester, "report.gz": gzipSync(report) });
  await importInto(files.project, files.tester);
  expect(await importInto(files.project, files.report)).toMatchObject({
    paths: 150,
    measuredPaths: 120,
    measurements: 720,
  });
  expect((await correlate.run({ project: files.project })).figures).toEqual({
    ...(await figuresWith(tester)),
    unmatched: undefined,
  });

  const before = readFileSync(files.project);
  expect(await importInto(files.project, files["report.gz"], files.tester)).toMatchObject({
    imported: [],
    unchanged: ["report.gz", "tester"],
  });
  expect(readFileSync(files.project).equals(before)).toBe(true);
});

describe("a bad file is named with its cause, and nothing of that import is stored", () => {
  it.each([
    ["empty", "", "file.empty"],
    ["unrelated", "Dear all,\nthe meeting is moved to Friday.\n", "file.unrecognised"],
    [
      "binary",
      Buffer.from(Array.from({ length: 4000 }, (_, i) => (i * i * 31 + 7) % 256)),
      "file.unrecognised",
    ],
    ["cut report", report.slice(0, report.lastIndexOf("data arrival")), "timing.truncated"],
    ["cut gzip", gzipSync(report).subarray(0, 3000), "file.truncated"],
  ])("%s", async (_what, bad, code) => {
    const files = writeFiles({ report, tester, bad });
    const refusal = { diagnostic: { code, file: files.bad, hint: expect.any(String) } };
    await expect(importInto(files.project, files.report, files.bad)).rejects.toMatchObject(refusal);
    expect(existsSync(files.project)).toBe(false);

    await importInto(files.project, files.report);
    const before = readFileSync(files.project);
    await expect(importInto(files.project, files.tester, files.bad)).rejects.toMatchObject(refusal);
    expect(readFileSync(files.project).equals(before)).toBe(true);
  });
});

it("removes an import, and says when that moves path numbers", async () => {
  const files = writeFiles({ report, tester });
  const { project } = files;
  await importInto(project, files.report, files.tester);
  expect(await removeImport.run({ project, source: "tester" })).toEqual({ removed: "tester", warnings: [] });
  expect(await overview.run({ project })).toMatchObject({ paths: 150, measurements: 0 });
  await expect(removeImport.run({ project, source: "tester" })).rejects.toThrow("1 (report)");
  expect((await removeImport.run({ project, source: 1 })).warnings).toMatchObject([
    { code: "import.renumbered" },
  ]);
});

it("previews how many rows will match, stores nothing, and follows a recipe", async () => {
  const files = writeFiles({
    report,
    odd: "chip,test,reading\n1,t_1_v2,0.5\n1,t_2_v2,0.52\n1,t_999_v2,0.5\n",
  });
  const preview = (recipe) =>
    previewImport.run({
      project: files.project,
      files: [{ path: files.report }, { path: files.odd, recipe }],
    });
  expect((await preview()).files[1]).toMatchObject({
    problem: { file: files.odd },
    table: { rows: expect.any(Array) },
  });

  const columns = [
    { header: "chip", role: "die" },
    { header: "reading", role: "value", quantity: "period", unit: "ns" },
  ];
  const { fit } = await preview({ columns, join: { by: "pattern", pattern: "t_(\\d+)" } });
  expect(Object.values(fit.matches)).toMatchObject([{ results: 3, matched: 2, joinedBy: { pattern: 2 } }]);
  expect(existsSync(files.project)).toBe(false);
});

describe("the same measurements correlate the same", async () => {
  const expected = await figuresWith(tester);
  const files = writeFiles({ report });
  await importInto(files.project, files.report);
  const names = (await listPaths.run({ project: files.project })).map(({ name }) => name);
  const UNITS = {
    ps: ["min_period_ps", (ps) => ps],
    ns: ["min_period_ns", (ps) => ps / 1e3],
    MHz: ["fmax_MHz", (ps) => 1e6 / ps],
  };

  const long = (unit) => [
    ["lot", "wafer", "die", "path", UNITS[unit][0]],
    ...measurements.map(({ lot, wafer, die, path, periodPs }) => [
      lot,
      wafer,
      die,
      names[path - 1],
      UNITS[unit][1](periodPs),
    ]),
  ];
  const wide = (unit) => [
    ["lot", "wafer", "die", ...names.slice(0, 120).map((name) => `${name} (${unit})`)],
    ...Map.groupBy(measurements, ({ die }) => die)
      .values()
      .map((own) => [
        own[0].lot,
        own[0].wafer,
        own[0].die,
        ...own.map(({ periodPs }) => UNITS[unit][1](periodPs)),
      ]),
  ];
  const logged = (testOf) =>
    measurements.map((one) => ({ ...one, ...testOf(one.path), valuePs: one.periodPs }));
  const named = logged((path) => ({ test: `fmax_${names[path - 1]}`, number: 7000 + path }));
  const WRITERS = {
    "long CSV": (unit) => csvOf(long(unit)),
    "wide CSV": (unit) => csvOf(wide(unit)),
    xlsx: (unit) => xlsxOf({ results: wide(unit) }),
    STDF: (unit) => writeStdf(named, { unit }),
    "STDF by test number": (unit) =>
      writeStdf(
        logged((path) => ({ test: `search ${900 + path}`, number: path })),
        { unit },
      ),
    ATDF: (unit) => writeAtdf(named, { unit }),
  };

  it.each(Object.keys(WRITERS).flatMap((format) => Object.keys(UNITS).map((unit) => [format, unit])))(
    "as %s in %s",
    async (format, unit) => {
      // STDF keeps 24 bits of each value.
      const figures = await figuresWith(await WRITERS[format](unit));
      for (const [key, value] of Object.entries(expected))
        expect(figures[key] ?? -1).toBeCloseTo(value ?? -1, 3);
    },
  );
});
