// Cells whose delay is linear in slew and load, so that tests can work their answers out by hand.
import { TimingGraph } from "../../src/circuit/delay/graph.ts";
import { linkCircuit } from "../../src/circuit/logic/link.ts";
import { liberty } from "../../src/formats/liberty/liberty.ts";
import { verilog } from "../../src/formats/verilog/verilog.ts";
import { CELLS, verilogOf } from "./logic-designs.js";
import { memorySource } from "./sources.js";

export const SETUP_PS = 7;
/** For a cell of this drive strength, whose inputs have as many femtofarads. */
export const delayPs = (slewPs, loadFf, drive = 1) => 10 + 0.2 * slewPs + (4 * loadFf) / drive;
export const slewPs = (inputSlewPs, loadFf, drive = 1) => 8 + 0.1 * inputSlewPs + (6 * loadFf) / drive;

function tablesOf(drive) {
  const table = (name, of) =>
    `${name} (grid) { values (${[0, 100].map((slew) => `"${[0, 10].map((load) => of(slew, load, drive))}"`)}); }`;
  return ["rise", "fall"]
    .map((edge) => table(`cell_${edge}`, delayPs) + table(`${edge}_transition`, slewPs))
    .join(" ");
}

function cellOf(name, [pins, logic], drive) {
  const inputs = pins.split(" ").map((pin) => `pin (${pin}) { direction : input; capacitance : ${drive}; }`);
  return `cell (${name}) { ${inputs.join(" ")}
  pin (Y) { direction : output; function : "${logic}"; timing () { related_pin : "${pins}"; ${tablesOf(drive)} } } }`;
}

const setup = ["rise", "fall"]
  .map((edge) => `${edge}_constraint (scalar) { values ("${SETUP_PS}"); }`)
  .join(" ");
export const TIMED_LIBERTY = `library (timed) { time_unit : "1ps"; capacitive_load_unit (1, ff);
lu_table_template (grid) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("0, 100"); index_2 ("0, 10"); }
${Object.entries(CELLS)
  .flatMap(([name, cell]) => [cellOf(name, cell, 1), cellOf(`${name}_4`, cell, 4)])
  .join("\n")}
cell (DFF) { ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }
  pin (CK) { direction : input; clock : true; capacitance : 1; }
  pin (D) { direction : input; capacitance : 1; timing () { related_pin : "CK"; timing_type : setup_rising; ${setup} } }
  ${[
    ["Q", "IQ"],
    ["QN", "IQN"],
  ]
    .map(
      ([pin, state]) => `pin (${pin}) { direction : output; function : "${state}";
    timing () { related_pin : "CK"; timing_type : rising_edge; ${tablesOf(1)} } }`,
    )
    .join("\n")} }
}`;
export const { library } = await liberty.read(memorySource(TIMED_LIBERTY));

/** A design of logic-designs.js, mapped to these cells. `nets` are its parasitics. */
export async function timedDesign(design, { paths = [], nets = [] } = {}) {
  const files = [{ library, parasitics: { nets } }, await verilog.read(memorySource(verilogOf(design)))];
  const { circuit } = linkCircuit(files);
  return { circuit, graph: new TimingGraph(files, paths, circuit) };
}
