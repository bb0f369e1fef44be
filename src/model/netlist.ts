/** One bit of a module: an index into its `nets`, or one of the three constants below. */
export type Bit = number;
export const LOW = -1;
export const HIGH = -2;
/** `x` or `z`. */
export const UNKNOWN = -3;

/** A bus or a single bit, the most significant bit first. Empty where a pin is left open. */
export type Signal = Bit[];

export interface ModulePort {
  name: string;
  direction: "input" | "output" | "inout";
  signal: Signal;
}

export const GATE_PRIMITIVES = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"] as const;

export interface Instance {
  name: string;
  /** A library cell, a module or a Verilog primitive. */
  cell: string;
  /** The pin that each signal goes to. Absent where they are connected by position. */
  pins?: string[];
  signals: Signal[];
  /** The index of each copy in an array of instances, the leftmost first. */
  copies?: number[];
  line: number;
}

export interface Module {
  name: string;
  /** Names without their escapes. A bus gives one for each bit, such as `data[3]`. */
  nets: string[];
  /** In the order of the module's header. */
  ports: ModulePort[];
  instances: Instance[];
  assigns: [target: Bit, source: Bit][];
}

/** One structural Verilog file. A design may be split over several. */
export interface Netlist {
  modules: Module[];
}
