import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { cone, getCone } from "../../src/app/cone.ts";
import { importFiles } from "../../src/app/import.ts";
import { loadProject } from "../../src/app/project.ts";
import { retime } from "../../src/app/retime.ts";
import { packageFile } from "../../src/package-file.ts";
import { slackscope, slackscopeJson } from "../support/cli.js";
import { hasSta, swapsInSta } from "../support/opensta.js";
import { writeFiles } from "../support/samples.js";
import { designFiles, hasShared, scratchFolder } from "../support/shared.js";
import { swapTrials } from "../support/swap-trials.js";

async function projectOf(paths) {
  const project = join(scratchFolder(), "test.slackscope");
  await importFiles.run({ project, files: paths.map((path) => ({ path })) });
  return project;
}

describe("on the demo's design", () => {
  const files = ["timing.rpt", "cells.lib", "netlist.v", "parasitics.spef"].map((name) =>
    packageFile("assets/demo", `${name}.gz`),
  );
  let project;
  beforeAll(async () => (project = await projectOf(files)));

  it("prints every path's two delays", async () => {
    const { paths } = await slackscopeJson("retime", project);
    expect(paths).toHaveLength(2000);
    expect(
      paths.filter(
        ({ reportedDataPs, retimedDataPs }) => !(Math.abs(retimedDataPs / reportedDataPs - 1) < 0.01),
      ),
    ).toEqual([]);
  });

  it.skipIf(!hasSta)("gives what OpenSTA does for swaps, within 10%", async () => {
    const trials = swapTrials(loadProject(project, "electrical"), 8, 1);
    const constraints =
      "create_clock -name clk -period 900 [get_ports clk]\nset_propagated_clock clk\nset_input_transition 20 [all_inputs]";
    const expected = swapsInSta({ files, top: "beacon", constraints }, trials);
    for (const [i, { path, instance, cell }] of trials.entries()) {
      const { changed } = await retime.run({ project, whatIf: { swaps: [{ instance, cell }] } });
      const { dataChangePs } = changed.find((row) => row.path === path.number);
      expect(Math.abs(dataChangePs / expected[i].arrival - 1), `${instance}=${cell}`).toBeLessThan(0.1);
    }
  });

  it("needs a diagnosis to apply its causes", async () => {
    await expect(retime.run({ project, whatIf: { applyCauses: true } })).rejects.toThrow("[run.missing]");
  });

  it("generates a pattern, says so, and finds a planted slow gate at the top", async () => {
    const gate = "crc/g1179";
    const { result } = await cone.run({
      project,
      settings: { generate: "slowest", slow: [{ instance: gate, percent: 200 }] },
    });
    expect(result.generatedFor).toBeGreaterThan(0);
    expect(result.explanations[0].gates[0].instance).toBe(gate);
    expect((await getCone.run({ project })).run.result.headline).toBe(result.headline);
  });

  it("takes a pattern from a file or by name, and refuses one that does not fit", async () => {
    const text = (inputs, vectors) =>
      `slackscope-patterns 1\ninputs ${inputs}\npattern up ${vectors}\npattern flat 1 1\nend\n`;
    const written = writeFiles({
      good: text("frame/payload_reg_8", "0 1"),
      wide: text("frame/payload_reg_8", "01 10"),
      foreign: text("nowhere", "0 1"),
    });
    const run = (settings) =>
      cone.run({ project, settings: { endpoints: ["crc/remainder_reg_24"], ...settings } });
    await expect(run({})).rejects.toThrow("[cone.no-pattern]");
    await expect(run({ file: written.good })).rejects.toThrow("[cone.which-pattern]");
    await expect(run({ file: written.wide, pattern: "up" })).rejects.toThrow("[patterns.width]");
    await expect(run({ file: written.foreign, pattern: "up" })).rejects.toThrow("[patterns.unknown-pin]");
    const fromFile = (await run({ file: written.good, pattern: "up" })).result;
    await importFiles.run({ project, files: [{ path: written.good }] });
    expect(
      (await slackscopeJson("cone", project, "--pattern", "up", "--endpoint", "crc/remainder_reg_24"))
        .candidates,
    ).toEqual(fromFile.candidates);
    expect((await slackscope("cone", project, "--pattern", "up", "--generate")).status).toBe(2);
  });
});

it.skipIf(!hasShared)("re-times cora16 within 5% on 99% of its paths, without its netlist", async () => {
  const { agreement } = await retime.run({ project: await projectOf(designFiles("cora16")) });
  expect(agreement.paths).toBe(3000);
  expect(agreement.error99).toBeLessThan(0.05);
});
