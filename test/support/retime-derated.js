import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { sourcesOf } from "./datasets.js";
import { scratchFolder, sharedFile } from "./shared.js";

export const hasSta = !spawnSync("sta", ["-version"]).error;

/** Runs a script in OpenSTA, in a folder that holds the given files, and returns what it printed. */
export function runSta(files, script) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ ...files, "run.tcl": script }))
    writeFileSync(join(folder, name), content);
  const { stdout, stderr } = spawnSync("sta", ["-no_splash", "-exit", "run.tcl"], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return { folder, output: stdout + stderr };
}

/**
 * Times cora16 again under a derate script. Returns the RMS of the planted mismatch that is left, over the
 * RMS of all of it, on the paths common to both reports.
 */
export async function shareLeftByDerates(design, planted, derates) {
  const unpack = (...parts) => gunzipSync(readFileSync(sharedFile("designs", ...parts)));
  const netlist = unpack("cora16/netlist.v.gz");
  const files = {
    "cells.lib": unpack("libs/sky130hd_tt.lib.gz"),
    "netlist.v": netlist,
    "parasitics.spef": unpack("cora16/parasitics.spef.gz"),
    "derates.tcl": derates,
  };
  const { folder, output } = runSta(
    files,
    `read_liberty cells.lib
     read_verilog netlist.v
     link_design ${/^module (\w+)/m.exec(netlist.toString())[1]}
     create_clock -name clk -period 8.8 [get_ports clk]
     set_propagated_clock clk
     read_spef parasitics.spef
     source derates.tcl
     report_checks -path_delay max -from [all_registers -clock_pins] -to [all_registers -data_pins] \\
       -group_count 3000 -endpoint_count 24 -unique_paths_to_endpoint \\
       -fields {input_pins} -digits 4 -format full_clock_expanded > timing.rpt`,
  );
  const fault = /^Error.*|.*stands in.*/m.exec(output);
  if (fault) throw new Error(fault[0]);
  const retimed = assembleDesign(await sourcesOf([join(folder, "timing.rpt")]));
  const retimedPs = new Map(retimed.paths.map(({ name, predictedPs }) => [name, predictedPs]));
  let [left, all, common] = [0, 0, 0];
  for (const { name, stages, predictedPs } of design.paths.filter((path) => retimedPs.has(path.name))) {
    const plantedPs = stages.reduce(
      (sum, s) => sum + s.cellPs * (planted[`cell:${s.cell}:${s.edge}`] ?? 0),
      0,
    );
    left += (predictedPs + plantedPs - retimedPs.get(name)) ** 2;
    all += plantedPs ** 2;
    common++;
  }
  return { share: Math.sqrt(left / all), common };
}
