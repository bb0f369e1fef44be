import type { Edge } from "../../../../src/model/timing.ts";
import { CELLS, delayPs, isFlop, isInverting, outputSlewPs, ROW_UM, SITE_UM, type Cell } from "./cells.ts";
import { cornerName, slowness, type Corner } from "./corners.ts";

/**
 * How silicon differs from the library, by feature id. `cell:NAME:EDGE` scales that edge's delay and slew,
 * 0.2 meaning 20% more, and `setup:NAME:EDGE` adds that many ps.
 */
export type LibraryEdits = Record<string, number>;

/** What one library makes of a cell's nominal tables. */
interface Scaling {
  corner(edge: Edge): number;
  error(edge: Edge): number;
  extraSetupPs(edge: Edge): number;
}

type Lines = string[];

const EDGES: Edge[] = ["rise", "fall"];
const SLEWS_PS = [5, 15, 40, 80, 160, 320, 640];
const SHARES_OF_MAX_LOAD = [0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1];
const CHECK_SLEWS_PS = [5, 40, 640];
const SETUP_PS = { rise: 22, fall: 31 };
const HOLD_PS = { rise: 2, fall: 5 };

function group(head: string, ...body: (string | Lines)[]): Lines {
  return [`${head} {`, ...body.flat().map((line) => `  ${line}`), "}"];
}

const quoted = (values: number[]): string => `"${values.map((value) => +value.toFixed(3)).join(", ")}"`;

function table(
  head: string,
  rows: number[],
  columns: number[],
  at: (row: number, column: number) => number,
): Lines {
  const values = rows.map((row) => quoted(columns.map((column) => at(row, column))));
  return group(
    head,
    `index_1 (${quoted(rows)});`,
    `index_2 (${quoted(columns)});`,
    "values ( \\",
    values.map((row, i) => `  ${row}${i < values.length - 1 ? "," : ""} \\`),
    ");",
  );
}

function template(name: string, variables: [string, string], points: number[]): Lines {
  return group(
    `lu_table_template (${name})`,
    variables.map((variable, i) => `variable_${i + 1} : ${variable};`),
    variables.map((_, i) => `index_${i + 1} (${quoted(points)});`),
  );
}

function arcKind(cell: Cell, pin: string): string {
  if (isFlop(cell)) return "timing_type : rising_edge;";
  if (cell.logic.includes("^") || pin === "S") return "timing_sense : non_unate;";
  return `timing_sense : ${isInverting(cell) ? "negative" : "positive"}_unate;`;
}

function arc(cell: Cell, pin: string, scaling: Scaling): Lines {
  const loadsFf = SHARES_OF_MAX_LOAD.map((share) => share * cell.maxLoadFf);
  const tables = EDGES.flatMap((edge) => {
    const [atCorner, edited] = [scaling.corner(edge), 1 + scaling.error(edge)];
    // At a slower corner a cell answers a slew as the nominal one answers a sharper slew, in slow motion.
    const scaled = (nominalPs: (slew: number, load: number) => number) => (slew: number, load: number) =>
      edited * atCorner * nominalPs(slew / atCorner, load);
    return [
      table(
        `cell_${edge} (delay)`,
        SLEWS_PS,
        loadsFf,
        scaled((slew, load) => delayPs(cell, pin, edge, slew, load)),
      ),
      table(
        `${edge}_transition (delay)`,
        SLEWS_PS,
        loadsFf,
        scaled((slew, load) => outputSlewPs(cell, edge, slew, load)),
      ),
    ];
  });
  return group("timing ()", `related_pin : "${pin}";`, arcKind(cell, pin), ...tables);
}

/** Slow data needs more setup and less hold; a slow clock, the reverse. */
function check(type: "setup" | "hold", basePs: (edge: Edge) => number): Lines {
  const sign = type === "setup" ? 1 : -1;
  const tables = EDGES.map((edge) =>
    table(
      `${edge}_constraint (check)`,
      CHECK_SLEWS_PS,
      CHECK_SLEWS_PS,
      (clockSlew, dataSlew) => basePs(edge) + sign * (0.2 * dataSlew - 0.08 * clockSlew),
    ),
  );
  return group("timing ()", 'related_pin : "CK";', `timing_type : ${type}_rising;`, ...tables);
}

function checks({ corner, extraSetupPs }: Scaling): Lines {
  return [
    ...check("setup", (edge) => corner(edge) * SETUP_PS[edge] + extraSetupPs(edge)),
    ...check("hold", (edge) => corner(edge) * HOLD_PS[edge]),
  ];
}

function inputPin(cell: Cell, pin: string, scaling: Scaling): Lines {
  return group(
    `pin (${pin})`,
    "direction : input;",
    `capacitance : ${cell.inputFf.toFixed(3)};`,
    pin === "CK" ? "clock : true;" : [],
    pin === "D" ? checks(scaling) : [],
  );
}

function cellGroup(cell: Cell, corner: Corner, edits: LibraryEdits): Lines {
  const scaling: Scaling = {
    corner: (edge) => slowness(cell, edge, corner),
    error: (edge) => edits[`cell:${cell.name}:${edge}`] ?? 0,
    extraSetupPs: (edge) => edits[`setup:${cell.name}:${edge}`] ?? 0,
  };
  return group(
    `cell (${cell.name})`,
    `area : ${(cell.sites * SITE_UM * ROW_UM).toFixed(2)};`,
    `threshold_voltage_group : ${cell.vt};`,
    isFlop(cell) ? group("ff (IQ, IQN)", 'clocked_on : "CK";', 'next_state : "D";') : [],
    ...cell.inputs.map((pin) => inputPin(cell, pin, scaling)),
    group(
      `pin (${cell.output})`,
      "direction : output;",
      `function : "${cell.logic}";`,
      `max_capacitance : ${cell.maxLoadFf};`,
      ...(isFlop(cell) ? ["CK"] : cell.inputs).map((pin) => arc(cell, pin, scaling)),
    ),
  );
}

export function libertyText(corner: Corner, edits: LibraryEdits = {}, cells = CELLS): string {
  const library = group(
    `library (demo_cells_${cornerName(corner)})`,
    'comment : "An invented library for the Slackscope demo. It describes no real process.";',
    "delay_model : table_lookup;",
    'time_unit : "1ps";',
    'voltage_unit : "1V";',
    'current_unit : "1mA";',
    'pulling_resistance_unit : "1kohm";',
    "capacitive_load_unit (1, ff);",
    "nom_process : 1;",
    `nom_voltage : ${corner.voltageV};`,
    `nom_temperature : ${corner.temperatureC};`,
    EDGES.flatMap((edge) => [
      `input_threshold_pct_${edge} : 50;`,
      `output_threshold_pct_${edge} : 50;`,
      `slew_lower_threshold_pct_${edge} : 20;`,
      `slew_upper_threshold_pct_${edge} : 80;`,
    ]),
    template("delay", ["input_net_transition", "total_output_net_capacitance"], SLEWS_PS),
    template("check", ["related_pin_transition", "constrained_pin_transition"], CHECK_SLEWS_PS),
    ...cells.map((cell) => cellGroup(cell, corner, edits)),
  );
  return `${library.join("\n")}\n`;
}
