import { expect, it } from "vitest";
import { correlate } from "../../src/app/correlate.ts";
import { filter, filterResultOf, filterWitnesses, getFilter } from "../../src/app/filter.ts";
import { importFiles } from "../../src/app/import.ts";
import { Runner } from "../../src/app/jobs/runner.ts";
import { loadProject } from "../../src/app/project.ts";
import { slackscope, slackscopeJson } from "../support/cli.js";
import { designOf, LIBERTY, verilogOf } from "../support/logic-designs.js";
import { reportText, writeFiles } from "../support/samples.js";
import { memorySource, readSource } from "../support/sources.js";

// `b` is `a` a cycle late, so it cannot be 1 just after `a` has risen.
const netlist = verilogOf(
  designOf(
    "clk d e",
    `
    DFF f0 CK=clk D=d Q=a
    DFF f1 CK=clk D=a Q=b
    AND3 g0 A=a B=b C=b Y=n0
    AND3 g1 A=a B=e C=e Y=n1
    DFF f2 CK=clk D=n0
    DFF f3 CK=clk D=n1`,
  ),
);
const report = reportText(
  [
    ["g0", "f2"],
    ["g1", "f3"],
    ["gone", "f3"],
  ].map(([gate, end]) => ({ start: "f0", end, gates: [[gate, "AND3", 40]] })),
);

async function projectWith(...names) {
  const files = writeFiles({
    netlist,
    report,
    LIBERTY,
    tester: "lot,wafer,die,path,min_period_ps\nL,1,1,2,120\n",
  });
  const add = (...more) =>
    importFiles.run({ project: files.project, files: more.map((name) => ({ path: files[name] })) });
  await add(...names);
  return { project: files.project, add };
}
const complete = () => projectWith("netlist", "report", "LIBERTY");

it("stores a netlist as it was read", async () => {
  const { project } = await projectWith("netlist");
  expect(loadProject(project).sources[0].netlist).toEqual((await readSource(memorySource(netlist))).netlist);
});

it("keeps a run, and reuses it until the design or the settings change", async () => {
  const { project, add } = await projectWith("report");
  const resultOf = (settings) => filterResultOf(loadProject(project), () => {}, settings);
  expect([await resultOf(), await getFilter.run({ project })]).toEqual([undefined, null]);
  await expect(filter.run({ project })).rejects.toThrow("netlist.missing");

  await add("netlist");
  expect((await resultOf()).result).toMatchObject({
    undecided: [1, 2, 3],
    warnings: [{ code: "netlist.black-boxes" }, { code: "filter.undecided" }],
  });
  await add("LIBERTY");
  expect((await resultOf()).result).toMatchObject({ kept: [2], removed: [1], undecided: [3] });

  const held = await filter.run({ project, settings: { hold: { e: 0 } } });
  await add("tester");
  const reused = await resultOf();
  expect(reused).toMatchObject({ id: held.id, result: { removed: [1, 2] } });
  expect((await getFilter.run({ project })).result).toEqual(held.result);
  expect((await resultOf({ ...reused.settings, frames: 0 })).id).not.toBe(held.id);
});

it("warns of a measured path once it has been proven false", async () => {
  const { project } = await projectWith("netlist", "report", "LIBERTY", "tester");
  const warningAfter = async (settings) => {
    await filter.run({ project, settings });
    return (await correlate.run({ project })).warnings.find(
      ({ code }) => code === "data.false-path-measured",
    );
  };
  expect(await warningAfter({})).toBeUndefined();
  expect((await warningAfter({ hold: { e: 0 } })).message).toMatch(
    /^Path 2 has measurements, but was proven false/,
  );
});

it("refuses to explain a path that does not exist", async () => {
  const { project } = await complete();
  await expect(filterWitnesses.run({ project, paths: [9] })).rejects.toThrow("filter.unknown-path");
});

it("runs in a worker thread", async () => {
  const { project } = await complete();
  const event = await new Promise((resolve) => {
    new Runner().start("filter", { project }, (json, isLast) => isLast && resolve(json));
  });
  expect(event).toContain('"kept":[2],"removed":[1],"undecided":[3]');
});

it("answers on the command line, and lets the process end", async () => {
  const { project } = await complete();
  expect(
    await slackscopeJson("filter", project, "--frames", "0", "--hold", "e=1", "--witnesses"),
  ).toMatchObject({
    frames: 0,
    kept: [1, 2],
    removed: [],
    undecided: [3],
    witnesses: [{ path: 1, cycles: [{ values: { f0: 1, f1: 1 } }] }, { path: 2 }],
  });
  const { stdout } = await slackscope("filter", project, "--why", "1,2");
  expect(stdout).toMatch(/Path 1 is removed. Needs a rising and g0\/B \(b\) at 1/);
  expect(stdout).toMatch(/Path 2 is kept.\n {2}Cycle 0: .*f0=0/);
  expect((await slackscope("filter", project, "--hold", "e=2")).status).toBe(2);
});
