/**
 * `valuesPs[slew][load]`, whichever way round the file has them. Axes ascend. Where the value does not
 * depend on an axis, that axis is empty and has one row or column. Slews, here and in the values of a
 * transition table, are as a timing report prints them: see `Thresholds.slewDerate`.
 */
export interface DelayTable {
  slewsPs: number[];
  loadsFf: number[];
  valuesPs: number[][];
}

/** `valuesPs[related pin's slew][constrained pin's slew]`, with axes as in `DelayTable`. */
export interface ConstraintTable {
  relatedSlewsPs: number[];
  constrainedSlewsPs: number[];
  valuesPs: number[][];
}

/** Keyed by the edge at the pin that owns the arc. */
export interface ByEdge<T> {
  rise?: T;
  fall?: T;
}

/** One `timing` group: a delay from each related pin to the pin that owns it, or a check against them. */
export interface TimingArc {
  relatedPins: string[];
  /** Liberty's `timing_type`, such as `combinational`, `rising_edge` or `setup_rising`. */
  type: string;
  /** Absent where the file leaves it to follow from the pin's function. */
  sense?: "positive_unate" | "negative_unate" | "non_unate";
  when?: string;
  delay?: ByEdge<DelayTable>;
  transition?: ByEdge<DelayTable>;
  constraint?: ByEdge<ConstraintTable>;
}

/** Buses and bundles are split into their bits. Expressions are Liberty's text, in terms of those bits. */
export interface LibraryPin {
  name: string;
  direction: "input" | "output" | "inout" | "internal";
  capacitanceFf?: number;
  /** The pin's own limit, else the library's default. */
  maxLoadFf?: number;
  edgeCapacitanceFf?: ByEdge<number>;
  /** Where given, timing tools take the low end for hold paths and the high end for setup paths. */
  edgeCapacitanceRangeFf?: ByEdge<[low: number, high: number]>;
  isClock?: boolean;
  function?: string;
  /** True while the pin is not driven. */
  threeState?: string;
  /** Stands in for `function` where the value depends on a state table. */
  stateFunction?: string;
  /** The state table's node that this pin shows. */
  internalNode?: string;
  arcs?: TimingArc[];
}

/** An `ff` or `latch` group. A bank gives one for each bit, with variables such as `IQ[0]`. */
export interface Storage {
  kind: "ff" | "latch";
  /** The variables by which pin functions refer to the stored value and its complement. */
  state: string;
  invertedState?: string;
  /** `clocked_on` of a flop, `enable` of a latch. */
  clock?: string;
  /** The slave's clock in a master-slave pair. */
  clockAlso?: string;
  /** `next_state` of a flop, `data_in` of a latch. */
  data?: string;
  clear?: string;
  preset?: string;
  /** What the two variables hold while clear and preset are both active: L, H, N, T or X. */
  stateWhenBoth?: string;
  invertedStateWhenBoth?: string;
}

export interface StateTable {
  inputs: string[];
  nodes: string[];
  /** Each is `inputs : present nodes : next nodes`, such as `L H : - : H`. */
  rows: string[];
}

/** Where on a waveform the tables were measured, as shares of the supply from 0 to 1. */
export interface Thresholds {
  input: Required<ByEdge<number>>;
  output: Required<ByEdge<number>>;
  slewLower: Required<ByEdge<number>>;
  slewUpper: Required<ByEdge<number>>;
  /** A table's slew times this is the time between the two slew thresholds. */
  slewDerate: number;
}

export interface LibraryCell {
  name: string;
  /** Threshold flavour, such as `LVT`. */
  vt?: string;
  pins: LibraryPin[];
  powerPins?: string[];
  storage?: Storage[];
  stateTable?: StateTable;
  /** Those of its library, so that a cell is complete by itself. */
  thresholds?: Thresholds;
}

/** A process corner: the speed of the NMOS devices, then of the PMOS, as slow, typical or fast. */
export const PROCESSES = ["ss", "tt", "ff", "sf", "fs"] as const;
export type Process = (typeof PROCESSES)[number];

/** Foundries add letters for global variation (`ssg`, `ffgnp`). A code stands alone, or just before a voltage. */
const PROCESS_CODES = [
  /(ss|tt|ff|sf|fs)(?:g|gs|gnp)?\d[pv]\d/,
  /(?:^|[^a-z\d])(ss|tt|ff|sf|fs)(?:g|gs|gnp)?(?:p?\d|[^a-z]|$)/,
];
const PROCESS_WORDS: [Process, RegExp][] = [
  ["sf", /(?:^|[^a-z])(?:snfp|slow_?fast)(?![a-z])/],
  ["fs", /(?:^|[^a-z])(?:fnsp|fast_?slow)(?![a-z])/],
  ["ss", /(?:^|[^a-z])(?:slow|worst|wc|wccom)(?![a-z])/],
  ["tt", /(?:^|[^a-z])(?:typ|typical|nom|nominal|tc|nccom)(?![a-z])/],
  ["ff", /(?:^|[^a-z])(?:fast|best|bc|bccom)(?![a-z])/],
];

/**
 * The process that the name of a library or of an operating condition tells, if any. Liberty's own `process`
 * attribute is a scale factor, and is 1 at every corner of most libraries. A code counts before a word,
 * because names such as `ss_typical_max` use the word for the extraction.
 */
export function processInName(name: string): Process | undefined {
  const lower = name.toLowerCase();
  const code = PROCESS_CODES.map((pattern) => pattern.exec(lower)?.[1]).find(Boolean) as Process | undefined;
  return code ?? PROCESS_WORDS.find(([, word]) => word.test(lower))?.[0];
}

/** One Liberty file. A cell library may be split over several. */
export interface Library {
  name: string;
  psPerTimeUnit: number;
  ffPerLoadUnit?: number;
  process?: Process;
  voltageV?: number;
  temperatureC?: number;
  cells: LibraryCell[];
}
