import { describe, expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { exportFile } from "../../src/app/export.ts";
import { importFiles } from "../../src/app/import.ts";
import { featureValues } from "../../src/app/paths.ts";
import { generatePatterns, speedpaths } from "../../src/app/speedpaths.ts";
import { slackscopeJson } from "../support/cli.js";
import { GATE_CASE } from "../support/pattern-silicon.js";
import { refusal } from "../support/reader-properties.js";
import { writeFiles } from "../support/samples.js";

const settings = { launch: "enhanced-scan", count: 2 };

async function add(project, contents) {
  const files = writeFiles(contents);
  return importFiles.run({ project, files: Object.keys(contents).map((name) => ({ path: files[name] })) });
}

async function projectWith(contents) {
  const { project } = writeFiles({});
  await add(project, { ...GATE_CASE, ...contents });
  return project;
}

const namesIn = (text) => Array.from(text.matchAll(/^pattern (\S+)/gm), ([, name]) => name);
const handWritten = (inputs) => ({
  "own.txt": `slackscope-patterns 1\ninputs ${inputs}\npattern p 011 111\nend\n`,
  "own.csv": "die,pattern,min_period_ps\n1,p,300\n",
});

describe("rounds of generated patterns", () => {
  it("import again, are sensitized by simulation, and never reuse a name", async () => {
    const project = await projectWith({});
    const { text, warnings } = await generatePatterns.run({ project, settings });
    expect(warnings.map(({ code }) => code)).toEqual(["speedpaths.first-round"]);
    // Under this header the tests are not marked as patterns, as in STDF, and their names hold a path's.
    const results = `die,test,min_period_ps\n${namesIn(text)
      .map((name) => `1,${name},250\n`)
      .join("")}`;
    expect(await add(project, { "patterns.txt": text, "results.csv": results })).toMatchObject({
      warnings: [],
      measurements: 0,
    });

    const { ranking, patterns, targets } = await slackscopeJson("speedpaths", project, "--targets", "1");
    expect(ranking).toHaveLength(2);
    for (const { name, paths } of patterns)
      expect(paths).toContain(ranking.find((row) => name.includes(row.name)).path);
    const next = await generatePatterns.run({ project, settings });
    expect(namesIn(next.text)[0]).toBe(`r2_${ranking[0].name}_1`);
    expect(targets).toEqual([ranking[0].path]);
    const definitions = await exportFile.run({ project, what: "targets", format: "testmax" });
    expect(definitions.text.match(/\$name \S+/g)).toEqual([`$name ${ranking[0].name}`]);
    expect((await exportFile.run({ project, what: "speedpaths" })).text.trim().split("\n")).toHaveLength(3);
  });
});

it("gives pattern results, and not path tests, as the evidence for a diagnosis from patterns", async () => {
  const project = await projectWith({
    "paths.csv": "lot,wafer,die,path,min_period_ps\nL,1,9,1,500\nL,1,9,2,500\n",
    "patterns.csv": "die,pattern,min_period_ps\n1,p,240\n1,q,280\n",
    "sensitized.csv": "pattern,path\np,1\nq,2\n",
  });
  const { byPath } = await correlate.run({ project, fromSpeedpaths: true });
  expect(byPath.map(({ measuredPs }) => measuredPs)).toEqual([240, 280]);
  const values = await featureValues.run({ project, fromSpeedpaths: true, feature: "cell:AND2:rise" });
  expect(values.map(({ mismatchPs }) => mismatchPs)).toEqual(
    byPath.map(({ measuredPs, predictedPs }) => measuredPs - predictedPs),
  );
  // A pattern with one path also counts as a test of it, so these are means with the path tests.
  expect((await correlate.run({ project })).byPath.map(({ measuredPs }) => measuredPs)).toEqual([370, 390]);
});

describe("bad patterns", () => {
  const refused = async (contents) => refusal(speedpaths.run({ project: await projectWith(contents) }));

  it("name an unknown pin", async () => {
    expect(await refused(handWritten("a b nowhere"))).toMatchObject({
      code: "patterns.unknown-pin",
      file: "own.txt",
      message: expect.stringContaining("nowhere"),
    });
  });

  it("have the wrong width", async () => {
    expect(await refusal(projectWith(handWritten("a b")))).toMatchObject({ code: "patterns.width", line: 3 });
  });

  it("meet a combinational loop", async () => {
    const looped = GATE_CASE["chip.v"].replace(".B(qc)", ".B(n2)");
    expect(await refused({ ...handWritten("a b c"), "chip.v": looped })).toMatchObject({
      code: "netlist.loop",
    });
  });

  it("share a name with other vectors", async () => {
    const own = handWritten("a b c");
    expect(await refused({ ...own, "again.txt": own["own.txt"].replace("011", "001") })).toMatchObject({
      code: "patterns.duplicate",
    });
  });
});
