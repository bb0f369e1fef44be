import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { cone, getCone } from "../../src/app/cone.ts";
import { diagnose } from "../../src/app/diagnose.ts";
import { importFiles } from "../../src/app/import.ts";
import { loadProject } from "../../src/app/project.ts";
import { retime } from "../../src/app/retime.ts";
import { Random } from "../../src/learn/random.ts";
import { packageFile } from "../../src/package-file.ts";
import { slackscopeJson } from "../support/cli.js";
import { hasSta, swapsInSta } from "../support/opensta.js";
import { writeFiles } from "../support/samples.js";
import { scratchFolder } from "../support/shared.js";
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

  it("finds a planted speed-up by multiple-input switching, and applies it to unmeasured paths", async () => {
    const random = new Random(1);
    const { paths } = loadProject(project).design;
    const gainPs = ({ stages }) =>
      stages.reduce((sum, stage) => sum + (stage.canSwitchTogether ? 0.2 * stage.cellPs : 0), 0);
    const rows = paths
      .filter(({ number }) => number % 8 === 0)
      .flatMap((path) =>
        [1, 2].map((die) => `L,1,${die},${path.number},${path.predictedPs - gainPs(path) + random.normal()}`),
      );
    const { tester } = writeFiles({ tester: ["lot,wafer,die,path,min_period_ps", ...rows].join("\n") });
    await importFiles.run({ project, files: [{ path: tester }] });
    const { causes, svr } = (await diagnose.run({ project, settings: { features: ["mis", "cell"] } })).result;
    expect(causes.causes.filter(({ significant }) => significant)).toMatchObject([
      { id: "mis", relative: expect.closeTo(-0.2, 2) },
    ]);
    expect(svr.ranking[0].id).toBe("mis");

    const { changed } = await retime.run({ project, whatIf: { applyCauses: true } });
    expect(changed.length).toBeGreaterThan(1500);
    expect(
      changed.filter(
        ({ path, basis, causesPs }) =>
          basis === "measured" || Math.abs(causesPs + gainPs(paths[path - 1])) > 2,
      ),
    ).toEqual([]);
  });

  it("generates a pattern, says so, and finds a planted slow gate at the top", async () => {
    const gate = "crc/g1212";
    const { result } = await cone.run({
      project,
      settings: { generate: 99, slow: [{ instance: gate, percent: 200 }] },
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
  });
});
