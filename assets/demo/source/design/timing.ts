import { runTool } from "../tool.ts";
import { CLOCK, TOP } from "./netlist.ts";

const PATHS = 2000;
const UNCERTAINTY_PS = 15;
const TRIAL_PERIOD_PS = 1000;
const PERIOD_STEP_PS = 10;

/** The text of each file, by its name. */
export type Circuit = Record<"netlist.v" | "parasitics.spef", string>;

/** Runs commands in OpenSTA on the constrained design, and returns what they print. */
export function runSta(
  circuit: Circuit,
  liberty: string,
  commands: string,
  periodPs = TRIAL_PERIOD_PS,
): string {
  const script = `
read_liberty cells.lib
read_verilog netlist.v
link_design ${TOP}
create_clock -name ${CLOCK} -period ${periodPs} [get_ports ${CLOCK}]
set_propagated_clock ${CLOCK}
set_clock_uncertainty -setup ${UNCERTAINTY_PS} ${CLOCK}
set_input_transition 20 [all_inputs]
read_spef parasitics.spef
${commands}
`;
  const command = ["sta", "-no_init", "-no_splash", "-exit", "time.tcl"];
  return runTool(command, { ...circuit, "cells.lib": liberty, "time.tcl": script });
}

const slackPs = (path: string): number => Number(/(\S+) +slack/.exec(path)![1]);

/**
 * The worst paths into each register and out of each, as printed, least slack first. The worst of the whole
 * design would all share a few gates in one corner of the die.
 */
function worstPaths(circuit: Circuit, liberty: string, periodPs: number): string[] {
  const commands = `
proc report_paths {from count per_endpoint} {
  report_checks -path_delay max -from $from -to [all_registers -data_pins] \\
    -group_count $count -endpoint_count $per_endpoint -unique_paths_to_endpoint \\
    -fields {slew cap input_pins nets fanout} -digits 2 -format full_clock_expanded
}
report_paths [all_registers -clock_pins] ${PATHS} 4
foreach pin [all_registers -clock_pins] { report_paths $pin 8 1 }
`;
  const report = runSta(circuit, liberty, commands, periodPs);
  const paths = new Set(report.match(/^Startpoint:[^]*? slack .*\n/gm));
  return [...paths].sort((a, b) => slackPs(a) - slackPs(b)).slice(0, PATHS);
}

/** OpenSTA's report at the shortest round period that meets timing. */
export function timingReport(circuit: Circuit, liberty: string): string {
  const [worst] = worstPaths(circuit, liberty, TRIAL_PERIOD_PS);
  const periodPs = PERIOD_STEP_PS * Math.ceil((TRIAL_PERIOD_PS - slackPs(worst)) / PERIOD_STEP_PS);
  return worstPaths(circuit, liberty, periodPs).join("\n\n");
}
