import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder } from "../../support/shared.js";
import { readFile } from "../../support/sources.js";

const hasSta = spawnSync("sta", ["-version"]).status === 0;
const here = (file) => join(import.meta.dirname, file);

const COMMANDS = `
read_liberty {${here("circuit/cells.lib")}}
read_verilog {${here("circuit/chip.v")}}
link_design chip
read_sdc {${here("circuit/chip.sdc")}}
source {${here("../../../assets/tcl/opensta.tcl")}}
write_slackscope_report "rich report"
report_checks -group_count 50 > default
report_checks -group_count 50 -format full_clock -fields {nets cap} -digits 7 > nets
foreach format {short end summary slack_only} { report_checks -format $format > $format }
sta::set_report_path_field_order {description fanout capacitance slew incr total edge}
report_checks -group_count 50 -fields {input_pins slew} > names-first
`;

/** By endpoint: the prediction and the stages, from the library's delays. Setup is 40 ps, the clock buffer 60. */
const EXPECTED = {
  from_port: [500 + 40 - 60],
  whole_cycle: [120 + 60 + 40, "from_port", "sub/inner"],
  half_cycle: [60 + 120 + 40 - (50 + 30), "from_port"],
  two_cycles: [120 + 40, "whole_cycle"],
  divider: [110 + 30 + 40, "toggle"],
  divided: [120 + 40, "divided"],
  out: [60 + 120 + 60 + 300, "two_cycles", "drive"],
  limited: ["no-clock", "half_cycle", "limit"],
};

describe.skipIf(!hasSta)("reports written by OpenSTA", () => {
  let folder;

  beforeAll(() => {
    folder = scratchFolder();
    writeFileSync(join(folder, "run.tcl"), COMMANDS);
    spawnSync("sta", ["-no_splash", "-no_init", "-exit", "run.tcl"], { cwd: folder });
  });

  it.each(["rich report", "default", "nets", "names-first"])(
    "gives each kind of path from %s",
    async (name) => {
      const { report, notes } = await readFile(join(folder, name));
      const found = report.paths.map(({ endpoint, predictedPs, exclusion, stages }) => [
        endpoint,
        [exclusion ?? Math.round(predictedPs), ...stages.map(({ instance }) => instance)],
      ]);
      expect(Object.fromEntries(found)).toEqual(EXPECTED);
      expect(notes.warnings).toEqual([]);
    },
  );

  it("leaves nothing to guess in the report of our script", async () => {
    const { report, notes } = await readFile(join(folder, "rich report"));
    expect(report).toMatchObject({ timeUnit: "ns", timeUnitSource: "report", ffPerLoadUnit: 1000 });
    expect(notes.guesses).toEqual([]);
    expect(report.paths.find(({ endpoint }) => endpoint === "whole_cycle").stages[1]).toEqual({
      instance: "sub/inner",
      cell: "BUF",
      inputPin: "A",
      outputPin: "Y",
      inputEdge: "rise",
      edge: "rise",
      cellPs: 60,
      wirePs: 0,
      inputSlewPs: 30,
      slewPs: 20,
      load: 0.002,
      fanout: 1,
      net: "n1",
    });
  });

  it("follows each clock through its inverter or divider", async () => {
    const { report } = await readFile(join(folder, "rich report"));
    const gatesTo = (name) =>
      report.paths
        .find(({ endpoint }) => endpoint === name)
        .capture.stages?.map(({ instance, edge, cellPs }) => `${instance} ${edge} ${cellPs}`);
    expect(gatesTo("whole_cycle")).toEqual(["tree rise 60"]);
    expect(gatesTo("half_cycle")).toEqual(["tree fall 50", "flip rise 30"]);
    expect(gatesTo("divided")).toEqual(["tree rise 60", "divider rise 120"]);
    expect(gatesTo("out")).toBeUndefined();
  });

  it.each(["short", "end", "summary", "slack_only"])("refuses -format %s", async (name) => {
    await expect(readFile(join(folder, name))).rejects.toThrow("timing.summary-only");
  });
});
