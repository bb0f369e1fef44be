import { describe, expect, it } from "vitest";
import { flavourInName } from "../../../src/formats/liberty/flavour.ts";
import { liberty } from "../../../src/formats/liberty/liberty.ts";
import { processInName } from "../../../src/model/library.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { hasShared, sharedFile } from "../../support/shared.js";
import { memorySource, readFile, readSource } from "../../support/sources.js";

const SAMPLE = String.raw`/* a { comment
   over "two lines */
library ("toy_hvt") {
  time_unit : "10ps" ; capacitive_load_unit (0.1, pf)
  voltage_unit : 1mV; nom_voltage : 900; nom_temperature : 25;
  operating_conditions (hot) { temperature : 125 }
  default_operating_conditions : hot;
  default_max_capacitance : 2; default_input_pin_cap : 0.03;
  slew_lower_threshold_pct_rise : 30 slew_derate_from_library : 0.5;
  lu_table_template (swapped) {
    variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;
    index_1 ("1, 2"); index_2 ("7, 8, 9");
  }
  lu_table_template (check) { variable_1 : constrained_pin_transition; index_1 ("1, 2"); }
  type (two) { bit_from : 1; bit_to : 0; }
  cell (NAND) {
    area : 1.5 // no semicolon {
    threshold_voltage_group : "fast";
    pg_pin (VDD) { pg_type : primary_power; }
    pin (A, B) { direction : input; rise_capacitance : 0.01; fall_capacitance : 0.02; rise_capacitance_range (0.005, 0.01); }
    pin (Y) {
      direction : output; function : "!(A \
& B)"; three_state : "!B";
      internal_power () { when : "}\"{"; /* } */ rise_power (x) { values ("oops"); } }
      timing () {
        related_pin : "A B"; timing_sense : negative_unate; when : "A";
        cell_rise (swapped) { index_2 ("1, 2, 3"); values ( \
          "1, 2, 3", \
          "4, 5, 6"); }
        fall_transition (scalar) { values ("0.7"); }
      }
    }
  }
  cell (REG2) {
    ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : "D & E"; clear : "!R"; clear_preset_var1 : L; }
    pin (CK) { direction : input; clock : true; }
    bus (D) {
      bus_type : two; direction : input; capacitance : 0.04;
      pin (D[0:0]) { capacitance : 0.05; }
      timing () { related_pin : CK; timing_type : setup_rising; rise_constraint (check) { values ("3, 4"); } }
    }
    bundle (Q) {
      members (Q1, Q0); direction : output; function : "IQ"; max_capacitance : 1;
      timing () { related_pin : D; } timing () { related_bus_pins : D; }
    }
    test_cell () { ff (X, XN) { next_state : "D"; } pin (CK) { direction : output; } }
  }
  cell (GATE_LVT) {
    latch (S, SN) { enable : "!CK"; data_in : E; }
    statetable ("CK E", "M") { table : "L L : - : L, \
                                        H -:-:N"; }
    pin (M) { direction : internal; internal_node : M; }
    pin (G) { direction : output; state_function : "CK * M"; }
  }
}
`;
const read = (text) => readSource(memorySource(text));
const { library, notes } = await read(SAMPLE);
const [nand, register, gate] = library.cells;

describe("Liberty", () => {
  it("gives units, corner and thresholds", () => {
    expect(library).toMatchObject({
      name: "toy_hvt",
      psPerTimeUnit: 10,
      ffPerLoadUnit: 100,
      voltageV: 0.9,
      temperatureC: 125,
    });
    expect(nand.thresholds).toMatchObject({ slewLower: { rise: 0.3, fall: 0.2 }, slewDerate: 0.5 });
  });

  it.each([
    ["sky130_fd_sc_hd__ss_n40C_1v28", "ss"],
    ["asap7sc7p5t_AO_RVT_FF_nldm_211120", "ff"],
    ["tcbn28hpc_ssg0p81v125c", "ss"],
    ["tcbn16ffcllbwp16p90cpdtt0p8v25c", "tt"],
    ["tcbn16ffcllbwp20p90ssgnp0p72vm40c", "ss"],
    ["saed32rvt_ff1p16v125c", "ff"],
    ["sg13g2_stdcell_typ_1p20V_25C", "tt"],
    ["sc9_base_rvt_ss_typical_max_0p90v_125c", "ss"],
    ["NangateOpenCellLibrary_slow", "ss"],
    ["cells_fs_1v10", "fs"],
    ["dff_buffers_class", undefined],
    ["n16ff_cells", undefined],
  ])("takes the process of %s to be %s", (name, process) => {
    expect(processInName(name)).toBe(process);
  });

  it("takes the process from the operating condition where the library's name has none", async () => {
    const slow = await readSource(memorySource(SAMPLE.replaceAll("hot", "worst")));
    expect([library.process, slow.library.process]).toEqual([undefined, "ss"]);
  });

  it("gives pins in fF, with the library's defaults", () => {
    expect(nand.pins[1]).toEqual({
      name: "B",
      direction: "input",
      capacitanceFf: 2,
      edgeCapacitanceFf: { rise: 1, fall: 2 },
      edgeCapacitanceRangeFf: { rise: [0.5, 1] },
    });
    expect(nand.pins[2]).toMatchObject({ maxLoadFf: 200, function: "!(A & B)", threeState: "!B" });
    expect(nand.powerPins).toEqual(["VDD"]);
    expect(register.pins[0]).toEqual({ name: "CK", direction: "input", capacitanceFf: 3, isClock: true });
  });

  it("turns every table to slew by load, in ps", () => {
    const valuesPs = [
      [10, 40],
      [20, 50],
      [30, 60],
    ];
    expect(nand.pins[2].arcs).toEqual([
      {
        relatedPins: ["A", "B"],
        type: "combinational",
        sense: "negative_unate",
        when: "A",
        delay: { rise: { slewsPs: [10, 20, 30], loadsFf: [100, 200], valuesPs } },
        transition: { fall: { slewsPs: [], loadsFf: [], valuesPs: [[7]] } },
      },
    ]);
    expect(register.pins[1].arcs[0].constraint).toEqual({
      rise: { relatedSlewsPs: [], constrainedSlewsPs: [10, 20], valuesPs: [[30, 40]] },
    });
  });

  it("splits buses, bundles and banks into matching bits", () => {
    expect(register.pins.slice(1)).toMatchObject([
      { name: "D[1]", capacitanceFf: 4 },
      { name: "D[0]", capacitanceFf: 5, direction: "input" },
      {
        name: "Q1",
        function: "IQ[0]",
        maxLoadFf: 100,
        arcs: [{ relatedPins: ["D[1]"] }, { relatedPins: ["D[1]", "D[0]"] }],
      },
      { name: "Q0", function: "IQ[1]" },
    ]);
    expect(register.storage).toMatchObject([
      {
        kind: "ff",
        state: "IQ[0]",
        invertedState: "IQN[0]",
        clock: "CK",
        data: "D[1] & E",
        clear: "!R",
        stateWhenBoth: "L",
      },
      { state: "IQ[1]", data: "D[0] & E" },
    ]);
  });

  it("keeps latches and state tables", () => {
    expect(gate.storage).toEqual([
      { kind: "latch", state: "S", invertedState: "SN", clock: "!CK", data: "E" },
    ]);
    expect(gate.stateTable).toEqual({
      inputs: ["CK", "E"],
      nodes: ["M"],
      rows: ["L L : - : L", "H - : - : N"],
    });
    expect(gate.pins).toMatchObject([{ internalNode: "M" }, { stateFunction: "CK * M" }]);
  });

  it("takes the flavour as stated, else from names, and says so", async () => {
    expect(library.cells.map(({ vt }) => vt)).toEqual(["fast", "HVT", "LVT"]);
    expect(notes.guesses).toEqual([expect.stringContaining("2 cells (HVT and LVT)")]);
    const stated = await read(
      SAMPLE.replace("nom_voltage", "default_threshold_voltage_group : usual; nom_voltage"),
    );
    expect(stated.library.cells.map(({ vt }) => vt)).toEqual(["fast", "usual", "usual"]);
    expect(stated.notes.guesses).toEqual([]);
  });

  it.each([
    ["INVx1_ASAP7_75t_SL", "SLVT"],
    ["INVx1_ASAP7_75t_L", "LVT"],
    ["INV_X1M_A9TH", "HVT"],
    ["ND2D1BWP30P140ULVT", "ULVT"],
    ["tcbn65gpluslvtwc", "LVT"],
    ["sky130_fd_sc_hvl__inv_1", undefined],
  ])("finds in %s the flavour %s", (name, flavour) => {
    expect(flavourInName(name)).toBe(flavour);
  });

  it("leaves out a table that does not fit, with a warning", async () => {
    const reading = await read(SAMPLE.replace("4, 5, 6", "4, 5"));
    expect(reading.library.cells[0].pins[2].arcs[0].delay).toBeUndefined();
    expect(reading.notes.warnings).toMatchObject([{ code: "liberty.table", line: 27 }]);
  });

  it.each([
    ["liberty.value", 37, SAMPLE.replace("0.04", "O.04")],
    ["liberty.value", 3, SAMPLE.replace("10ps", "10 ticks")],
    ["liberty.value", 15, SAMPLE.replace("bit_from : 1", "bit_from : 1e9")],
    ["liberty.syntax", 36, SAMPLE.replace("pin (CK)", "pin CK")],
  ])("refuses with %s at line %i", async (code, line, text) => {
    expect(await refusal(read(text))).toMatchObject({ code, file: "sample", line });
  });

  it("refuses the file wherever it is cut off", async () => {
    const lines = SAMPLE.trimEnd().split("\n");
    for (let line = 3; line < lines.length; line++) {
      const source = memorySource(`${lines.slice(0, line).join("\n")}\n`);
      expect(await refusal(liberty.read(source, {}))).toMatchObject({ code: "liberty.truncated", line });
    }
  });

  itReadsAnySplit(readSource, SAMPLE);
  itSurvivesDamage((source) => liberty.read(source, {}), SAMPLE);
});

describe.skipIf(!hasShared)("real Liberty", () => {
  it.each([
    ["asap7_ss_INVBUF", 37, 1, "RVT"],
    ["asap7_ss_SEQ", 33, 1, "RVT"],
    ["sg13g2_1p20V", 78, 1000, undefined],
  ])("reads all of %s", async (name, cells, psPerTimeUnit, vt) => {
    const reading = await readFile(sharedFile(`designs/libs/${name}.lib.gz`));
    expect(reading.library.cells.map((cell) => cell.vt)).toEqual(Array(cells).fill(vt));
    expect(reading.library.psPerTimeUnit).toBe(psPerTimeUnit);
    expect([reading.notes.skipped, reading.notes.warnings]).toEqual([{}, []]);
  });
});
