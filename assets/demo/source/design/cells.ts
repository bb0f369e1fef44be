import type { Edge } from "../../../../src/model/timing.ts";

/** A logic function and its transistors, in the terms of logical effort. */
interface Gate {
  inputs: string[];
  /** Of the output, in Liberty's notation. */
  logic: string;
  /** Input capacitance over that of an inverter of the same drive. */
  effort: number;
  /** Delay with no load, in units of `TAU_PS`. */
  parasitic: number;
  /** Pull-up resistance over pull-down resistance. */
  riseRatio: number;
  /** The most transistors in series that drive each output edge. */
  stack: Record<Edge, number>;
  sites: number;
  drives: number[];
  /** The drives that also come with a low threshold. */
  fastDrives: number[];
}

export interface Cell extends Gate {
  name: string;
  kind: string;
  drive: number;
  vt: "SVT" | "LVT";
  output: string;
  inputFf: number;
  maxLoadFf: number;
}

export const SITE_UM = 0.2;
export const ROW_UM = 1.4;

const TAU_PS = 4;
const INVERTER_FF = 0.7;
const LVT_DELAY = 0.8;

// prettier-ignore
const GATES: Record<string, Gate> = {
  INV:    { inputs: ["A"],              logic: "!A",              effort: 1,   parasitic: 1,   riseRatio: 1.2,  stack: { rise: 1, fall: 1 }, sites: 2,  drives: [1, 2, 4], fastDrives: [1, 2] },
  BUF:    { inputs: ["A"],              logic: "A",               effort: 0.5, parasitic: 4,   riseRatio: 1.1,  stack: { rise: 1, fall: 1 }, sites: 3,  drives: [2, 4],    fastDrives: [2] },
  NAND2:  { inputs: ["A", "B"],         logic: "!(A&B)",          effort: 1.2, parasitic: 1.8, riseRatio: 0.9,  stack: { rise: 1, fall: 2 }, sites: 3,  drives: [1, 2],    fastDrives: [1, 2] },
  NAND3:  { inputs: ["A", "B", "C"],    logic: "!(A&B&C)",        effort: 1.4, parasitic: 2.8, riseRatio: 0.75, stack: { rise: 1, fall: 3 }, sites: 4,  drives: [1],       fastDrives: [1] },
  NOR2:   { inputs: ["A", "B"],         logic: "!(A|B)",          effort: 1.4, parasitic: 2,   riseRatio: 1.6,  stack: { rise: 2, fall: 1 }, sites: 3,  drives: [1, 2],    fastDrives: [1] },
  NOR3:   { inputs: ["A", "B", "C"],    logic: "!(A|B|C)",        effort: 1.8, parasitic: 3.2, riseRatio: 2,    stack: { rise: 3, fall: 1 }, sites: 4,  drives: [1],       fastDrives: [] },
  AND2:   { inputs: ["A", "B"],         logic: "A&B",             effort: 0.8, parasitic: 4.6, riseRatio: 1.15, stack: { rise: 2, fall: 1 }, sites: 4,  drives: [1, 2],    fastDrives: [] },
  OR2:    { inputs: ["A", "B"],         logic: "A|B",             effort: 0.8, parasitic: 5.2, riseRatio: 0.85, stack: { rise: 1, fall: 2 }, sites: 4,  drives: [1, 2],    fastDrives: [] },
  AOI21:  { inputs: ["A1", "A2", "B"],  logic: "!((A1&A2)|B)",    effort: 1.6, parasitic: 2.8, riseRatio: 1.5,  stack: { rise: 2, fall: 2 }, sites: 4,  drives: [1, 2],    fastDrives: [1] },
  OAI21:  { inputs: ["A1", "A2", "B"],  logic: "!((A1|A2)&B)",    effort: 1.6, parasitic: 2.7, riseRatio: 1.4,  stack: { rise: 2, fall: 2 }, sites: 4,  drives: [1, 2],    fastDrives: [1] },
  XOR2:   { inputs: ["A", "B"],         logic: "A^B",             effort: 2,   parasitic: 5,   riseRatio: 1.25, stack: { rise: 2, fall: 2 }, sites: 7,  drives: [1],       fastDrives: [1] },
  XNOR2:  { inputs: ["A", "B"],         logic: "!(A^B)",          effort: 2,   parasitic: 4.8, riseRatio: 1.15, stack: { rise: 2, fall: 2 }, sites: 7,  drives: [1],       fastDrives: [1] },
  MUX2:   { inputs: ["A", "B", "S"],    logic: "(A&!S)|(B&S)",    effort: 1.1, parasitic: 7.5, riseRatio: 0.95, stack: { rise: 2, fall: 2 }, sites: 7,  drives: [1, 2],    fastDrives: [] },
  DFF:    { inputs: ["D", "CK"],        logic: "IQ",              effort: 1,   parasitic: 15,  riseRatio: 1.1,  stack: { rise: 2, fall: 2 }, sites: 17, drives: [1, 2],    fastDrives: [] },
  CLKBUF: { inputs: ["A"],              logic: "A",               effort: 0.3, parasitic: 4.5, riseRatio: 1,    stack: { rise: 1, fall: 1 }, sites: 4,  drives: [4, 8],    fastDrives: [] },
};

export const isInverting = ({ logic }: Gate): boolean => logic.startsWith("!");
export const isFlop = ({ kind }: Cell): boolean => kind === "DFF";

function buildCell(kind: string, gate: Gate, drive: number, vt: Cell["vt"]): Cell {
  // A cell that does not invert ends in an inverter, and only that grows in step with the drive.
  const inputSize = isInverting(gate) || kind.endsWith("BUF") ? drive : Math.sqrt(drive);
  return {
    ...gate,
    name: `${kind}_X${drive}${vt === "LVT" ? "_LVT" : ""}`,
    kind,
    drive,
    vt,
    output: kind === "DFF" ? "Q" : "Y",
    sites: gate.sites + (drive - 1) * (isInverting(gate) ? gate.inputs.length : 1),
    inputFf: INVERTER_FF * gate.effort * inputSize,
    maxLoadFf: Math.round(drive * (isInverting(gate) || gate.effort >= 2 ? 30 / gate.effort : 60)),
  };
}

/** Within a kind and a flavour, weakest first. */
export const CELLS: Cell[] = Object.entries(GATES).flatMap(([kind, gate]) => [
  ...gate.drives.map((drive) => buildCell(kind, gate, drive, "SVT")),
  ...gate.fastDrives.map((drive) => buildCell(kind, gate, drive, "LVT")),
]);

export function cellNamed(name: string): Cell {
  const cell = CELLS.find((candidate) => candidate.name === name);
  if (!cell) throw new Error(`The library has no cell ${name}.`);
  return cell;
}

/** The output's RC product, and the part of the delay that does not depend on the load. */
function timeConstants(cell: Cell, edge: Edge, loadFf: number): { loadPs: number; ownPs: number } {
  const unitPs =
    TAU_PS * cell.riseRatio ** (edge === "rise" ? 0.5 : -0.5) * (cell.vt === "LVT" ? LVT_DELAY : 1);
  return { loadPs: (unitPs * loadFf) / (INVERTER_FF * cell.drive), ownPs: unitPs * cell.parasitic };
}

/** Logical effort, d = τ(gh + p), plus a term for the input slew that grows with the load. */
export function delayPs(cell: Cell, pin: string, edge: Edge, slewPs: number, loadFf: number): number {
  const { loadPs, ownPs } = timeConstants(cell, edge, loadFf);
  // Later pins lie farther from the output in the transistor stack.
  const depth = 1 + 0.12 * cell.inputs.indexOf(pin);
  return depth * ownPs + 0.8 * loadPs + 0.08 * slewPs + 0.15 * Math.sqrt(slewPs * loadPs);
}

export function outputSlewPs(cell: Cell, edge: Edge, slewPs: number, loadFf: number): number {
  const { loadPs, ownPs } = timeConstants(cell, edge, loadFf);
  const [selfPs, feedThrough] = isInverting(cell) ? [ownPs, 0.25] : [2 * TAU_PS, 0.08];
  return Math.hypot(0.8 * selfPs + 1.4 * loadPs, feedThrough * slewPs);
}
