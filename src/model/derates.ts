import type { Edge } from "./timing.ts";

/** A late data-path derate. It replaces any other on the same object, so it includes the report's own. */
export interface EdgeFactor {
  /** Absent for both edges. */
  edge?: Edge;
  factor: number;
}

/** The derates of one library cell or one instance. */
export interface CellDerate {
  target: "cell" | "instance";
  name: string;
  /** The causes behind it, in words. */
  reasons: string[];
  byOutputEdge: EdgeFactor[];
  /** The nearest that a tool can come if it chooses a derate by the edge at a cell's input. */
  byInputEdge: EdgeFactor[];
  /**
   * Present where that falls short, as for a flop, whose one clock edge makes both output edges: silicon's
   * delay over the report's, by output edge.
   */
  gains?: Record<Edge, number>;
}

/** A clock-tree gate's factors. It launches late and captures early, and is as slow in both. */
export interface ClockDerate {
  name: string;
  reasons: string[];
  late: number;
  early: number;
}

/** What a timing tool can be told about the causes of a run, and what it cannot. */
export interface DeratePlan {
  /** It also holds the library's small errors, which are no causes. */
  isCalibration?: boolean;
  /** Library cells first, since an instance's derate replaces its cell's. */
  cells: CellDerate[];
  clockGates?: ClockDerate[];
  /** For the delay of every net. */
  nets?: { factor: number; reasons: string[] };
  inexpressible: { id: string; sentence: string; why: string }[];
  notes: string[];
}
