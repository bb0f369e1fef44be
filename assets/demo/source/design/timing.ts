import { runTool } from "../tool.ts";
import { CLOCK, TOP } from "./netlist.ts";

const PATHS = 2000;
const UNCERTAINTY_PS = 15;
const TRIAL_PERIOD_PS = 1000;
const PERIOD_STEP_PS = 10;

type TimingInputs = Record<"cells.lib" | "netlist.v" | "parasitics.spef", string>;

const slackPs = (path: string): number => Number(/(\S+) +slack/.exec(path)![1]);

/**
 * The worst paths into each register and out of each, as printed, least slack first. The worst of the whole
 * design would all share a few gates in one corner of the die.
 */
function worstPaths(inputs: TimingInputs, periodPs: number): string[] {
  const script = `
read_liberty cells.lib
read_verilog netlist.v
link_design ${TOP}
create_clock -name ${CLOCK} -period ${periodPs} [get_ports ${CLOCK}]
set_propagated_clock ${CLOCK}
set_clock_uncertainty -setup ${UNCERTAINTY_PS} ${CLOCK}
set_input_transition 20 [all_inputs]
read_spef parasitics.spef
proc report_paths {from count per_endpoint} {
  report_checks -path_delay max -from $from -to [all_registers -data_pins] \\
    -group_count $count -endpoint_count $per_endpoint -unique_paths_to_endpoint \\
    -fields {slew cap input_pins nets fanout} -digits 2 -format full_clock_expanded >> timing.rpt
}
report_paths [all_registers -clock_pins] ${PATHS} 4
foreach pin [all_registers -clock_pins] { report_paths $pin 8 1 }
`;
  const command = ["sta", "-no_init", "-no_splash", "-exit", "time.tcl"];
  const report = runTool(command, { ...inputs, "time.tcl": script }, "timing.rpt");
  const paths = new Set(report.match(/^Startpoint:[^]*? slack .*\n/gm));
  return [...paths].sort((a, b) => slackPs(a) - slackPs(b)).slice(0, PATHS);
}

/** OpenSTA's report at the shortest round period that meets timing. */
export function timingReport(inputs: TimingInputs): string {
  const [worst] = worstPaths(inputs, TRIAL_PERIOD_PS);
  const periodPs = PERIOD_STEP_PS * Math.ceil((TRIAL_PERIOD_PS - slackPs(worst)) / PERIOD_STEP_PS);
  return worstPaths(inputs, periodPs).join("\n\n");
}
