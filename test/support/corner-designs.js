// A small design at any corner. Its tables are linear, so its true delays can be worked out here without a timer.
import { hash } from "node:crypto";
import { Project } from "../../src/app/project.ts";
import { textSource } from "./datasets.js";

export const PERIOD_PS = 3000;
export const UNCERTAINTY_PS = 25;
const PIN_FF = 2;
const THRESHOLDS_V = { BUF: 0.3, BUF_BIG: 0.3, SLOW: 0.45, DFF: 0.36, RAM: 0.4 };
const DRIVES = { BUF_BIG: 4 };
const PROCESSES = { ss: 0.05, tt: 0, ff: -0.05 };

export const SIGN_OFF = { process: "ss", voltageV: 0.9, temperatureC: 125 };
export const TYPICAL = { process: "tt", voltageV: 1, temperatureC: 25 };

/** The alpha-power law, by which each cell moves by a factor of its own. */
function slowness(cell, { process, voltageV, temperatureC }) {
  const overdriveV = voltageV - THRESHOLDS_V[cell] - PROCESSES[process];
  return (voltageV / overdriveV ** 1.3) * ((temperatureC + 273) / 298) ** 0.5;
}

const loaded = (cell, loadFf) => loadFf / (DRIVES[cell] ?? 1);
const delayPs = (cell, at, slewPs, loadFf) =>
  slowness(cell, at) * (10 + 4 * loaded(cell, loadFf)) + 0.2 * slewPs;
const outputSlewPs = (cell, at, slewPs, loadFf) =>
  slowness(cell, at) * (8 + 6 * loaded(cell, loadFf)) + 0.1 * slewPs;
const setupPs = (at, clockSlewPs, dataSlewPs) =>
  20 * slowness("DFF", at) - 0.1 * clockSlewPs + 0.3 * dataSlewPs;

export const libraryName = ({ process, voltageV, temperatureC }) =>
  `cells_${process}_${`${voltageV}`.replace(".", "p")}v_${temperatureC}c`;

/** `supplyV` is what the file states, where the cells have a supply of their own. */
export function libraryText(
  at,
  { cells = ["BUF", "BUF_BIG", "SLOW", "DFF"], name = libraryName(at), supplyV } = {},
) {
  const table = (title, template, [xs, ys], of) =>
    `${title} (${template}) { values (${xs.map((x) => `"${ys.map((y) => of(x, y))}"`)}); }`;
  const both = (write) => ["rise", "fall"].map(write).join(" ");
  const grid = [
    [0, 100],
    [0, 10],
  ];
  const tables = (cell) =>
    both(
      (edge) =>
        table(`cell_${edge}`, "grid", grid, (slew, load) => delayPs(cell, at, slew, load)) +
        table(`${edge}_transition`, "grid", grid, (slew, load) => outputSlewPs(cell, at, slew, load)),
    );
  const input = (pin, more = "") => `pin (${pin}) { direction : input; capacitance : ${PIN_FF}; ${more} }`;
  const check = both((edge) =>
    table(`${edge}_constraint`, "check", [grid[0], grid[0]], (clock, data) => setupPs(at, clock, data)),
  );
  const flop = `ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; } ${input("CK", "clock : true;")}
    ${input("D", `timing () { related_pin : "CK"; timing_type : setup_rising; ${check} }`)}
    pin (Q) { direction : output; function : "IQ";
      timing () { related_pin : "CK"; timing_type : rising_edge; ${tables("DFF")} } }`;
  const gate = (cell) => `${input("A")} pin (Y) { direction : output; function : "A";
    timing () { related_pin : "A"; timing_sense : positive_unate; ${tables(cell)} } }`;
  return `library (${name}) { time_unit : "1ps"; capacitive_load_unit (1, ff);
nom_voltage : ${supplyV ?? at.voltageV}; nom_temperature : ${at.temperatureC};
lu_table_template (grid) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("0, 100"); index_2 ("0, 10"); }
lu_table_template (check) { variable_1 : related_pin_transition; variable_2 : constrained_pin_transition;
  index_1 ("0, 100"); index_2 ("0, 100"); }
${cells.map((cell) => `cell (${cell}) { ${cell === "DFF" ? flop : gate(cell)} }`).join("\n")}
}`;
}

export const PATHS = 24;
const CLOCK = {
  root: { instance: "root", cell: "BUF", wireFf: 3, fanout: 2 },
  launch: { instance: "early", cell: "BUF_BIG", wireFf: 4, fanout: PATHS },
  capture: { instance: "late", cell: "BUF_BIG", wireFf: 30, fanout: PATHS },
};

/** Each path has registers and gates of its own. With `withRam`, every eighth one crosses a memory. */
function gatesOf(path, { withRam, swaps = {} }) {
  const gates = Array.from({ length: 3 + (path % 5) }, (_, i) => {
    const cell = withRam && path % 8 === 0 && i === 0 ? "RAM" : (path * 7 + i * i) % 3 === 0 ? "SLOW" : "BUF";
    const instance = `g${path}_${i}`;
    return { instance, cell: swaps[instance] ?? cell, wireFf: 1 + ((path + 3 * i) % 7), fanout: 1 };
  });
  return [{ instance: `from${path}`, cell: "DFF", wireFf: 2, fanout: 1 }, ...gates];
}

function timeChain(gates, at, slewPs, { wireScale = 1, derate = 1 }) {
  return gates.map((gate) => {
    const [inputSlewPs, loadFf] = [slewPs, wireScale * gate.wireFf + PIN_FF * gate.fanout];
    slewPs = outputSlewPs(gate.cell, at, inputSlewPs, loadFf);
    return {
      ...gate,
      inputSlewPs,
      loadFf,
      slewPs,
      cellPs: derate * delayPs(gate.cell, at, inputSlewPs, loadFf),
    };
  });
}

/** The truth about a path, numbered from 1. */
export function timed(path, at, options = {}) {
  const [launch, capture] = ["launch", "capture"].map((end) =>
    timeChain([CLOCK.root, CLOCK[end]], at, 0, options),
  );
  const data = timeChain(gatesOf(path, options), at, launch.at(-1).slewPs, options);
  const [launchPs, dataPs, capturePs] = [launch, data, capture].map((chain) =>
    chain.reduce((sum, { cellPs }) => sum + cellPs, 0),
  );
  const checkPs = setupPs(at, capture.at(-1).slewPs, data.at(-1).slewPs);
  const predictedPs = launchPs + dataPs + checkPs + UNCERTAINTY_PS - capturePs;
  return { launch, data, capture, launchPs, capturePs, setupPs: checkPs, predictedPs };
}

export const NUMBERS = Array.from({ length: PATHS }, (_, i) => i + 1);

function pathText(path, at, options) {
  const {
    launch,
    data,
    capture,
    launchPs,
    capturePs,
    setupPs: checkPs,
    predictedPs,
  } = timed(path, at, options);
  let timePs = 0;
  const column = (value, width = 11) => (value?.toFixed(4) ?? "").padStart(width);
  const row = (label, stepPs, slewPs) =>
    `${" ".repeat(17)}${column(slewPs)}${column(stepPs)}${column((timePs += stepPs))} ${label}`;
  const total = (label, ps) => `${" ".repeat(39)}${column(ps)}   ${label}`;
  const gateRows = ({ instance, cell, inputSlewPs, slewPs, cellPs, loadFf, fanout }) => [
    row(`^ ${instance}/${cell === "DFF" ? "CK" : "A"} (${cell})`, 0, inputSlewPs),
    row(`^ ${instance}/${cell === "DFF" ? "Q" : "Y"} (${cell})`, cellPs, slewPs),
    `${`${fanout}`.padStart(6)}${column(loadFf)}${" ".repeat(36)}n_${instance} (net)`,
  ];
  const clockRows = (edgePs, chain, latencyPs) => {
    timePs = 0;
    const edge = row("  clock clk (rise edge)", edgePs);
    return options.withoutTree
      ? [edge, row("  clock network delay (propagated)", latencyPs)]
      : [edge, row("  clock source latency", 0), row("^ clk (in)", 0, 0), ...chain.flatMap(gateRows)];
  };
  const slackPs = PERIOD_PS - predictedPs;
  return [
    `Startpoint: from${path} (rising edge-triggered flip-flop clocked by clk)`,
    `Endpoint: to${path} (rising edge-triggered flip-flop clocked by clk)`,
    "Path Group: clk\nPath Type: max\n",
    `Fanout${["Cap", "Slew", "Delay", "Time"].map((title) => title.padStart(11)).join("")}   Description`,
    "-".repeat(80),
    ...clockRows(0, launch, launchPs),
    ...data.flatMap(gateRows),
    row(`^ to${path}/D (DFF)`, 0, data.at(-1).slewPs),
    total("data arrival time", timePs),
    "",
    ...clockRows(PERIOD_PS, capture, capturePs),
    row(`^ to${path}/CK (DFF)`, 0, capture.at(-1).slewPs),
    row("  clock uncertainty", -UNCERTAINTY_PS),
    row("  library setup time", -checkPs),
    total("data required time", timePs),
    "-".repeat(80),
    total(`slack (${slackPs < 0 ? "VIOLATED" : "MET"})`, slackPs),
    "\n",
  ].join("\n");
}

/** In OpenSTA's layout. */
export const reportText = (at, { paths = NUMBERS, ...options } = {}) =>
  paths.map((path) => pathText(path, at, options)).join("\n");

export function netlistText(options = {}) {
  const buffer = ({ instance, cell }, from) => `${cell} ${instance} (.A(${from}), .Y(n_${instance}));`;
  const paths = NUMBERS.flatMap((path) => {
    const [flop, ...gates] = gatesOf(path, options);
    return [
      `DFF ${flop.instance} (.CK(n_early), .D(in), .Q(n_${flop.instance}));`,
      ...gates.map((gate, i) => buffer(gate, `n_${(gates[i - 1] ?? flop).instance}`)),
      `DFF to${path} (.CK(n_late), .D(n_${gates.at(-1).instance}), .Q());`,
    ];
  });
  const tree = [buffer(CLOCK.root, "clk"), buffer(CLOCK.launch, "n_root"), buffer(CLOCK.capture, "n_root")];
  return ["module chip (clk, in);", "input clk, in;", ...tree, ...paths, "endmodule\n"].join("\n");
}

/** Three simulated dies that run just as the libraries say. `states` picks the columns that the tester writes. */
export function testerText(corners, { states = ["voltageV", "temperatureC"], ...options } = {}) {
  const headers = { voltageV: "vdd_v", temperatureC: "temp_c" };
  const rows = corners.flatMap((at) =>
    [0.99, 1, 1.01].flatMap((speed, die) =>
      NUMBERS.map((path) => [
        die + 1,
        ...states.map((key) => at[key]),
        path,
        (speed * timed(path, at, options).predictedPs).toFixed(2),
      ]),
    ),
  );
  return [
    "# Simulated silicon",
    ["die", ...states.map((key) => headers[key]), "path", "min_period_ps"],
    ...rows,
    "",
  ].join("\n");
}

export const libraryFiles = (...corners) =>
  Object.fromEntries(corners.map((at) => [`${libraryName(at)}.lib`, libraryText(at)]));

/** A project that is never saved, from texts by file name. */
export async function projectOf(files) {
  const read = async ([name, text]) => ({ ...(await textSource(text, name)), sha256: hash("sha256", text) });
  return new Project("chip.slackscope", await Promise.all(Object.entries(files).map(read)));
}
