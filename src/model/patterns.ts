/** Two vectors, each with a `0`, a `1` or an `X` for every input of its set. */
export interface Pattern {
  name: string;
  /** The values that have settled before the launch. */
  first: string;
  /** The values that the launch brings. */
  second: string;
}

/** Two-vector patterns over the same inputs. What they do not name is unknown. */
export interface PatternSet {
  /**
   * Input ports and flops. A flop's instance name stands for its stored state, as Liberty defines it; one of
   * its output pins (`u1/QN`) or the net on it stands for the value at that pin.
   */
  inputs: string[];
  patterns: Pattern[];
}

/** Ports, nets or output pins that stay constant, such as scan enable and reset. */
export type HeldPins = Record<string, 0 | 1>;

/** Whether flops can be loaded with any second vector, or get it from the logic with one clock edge. */
export const LAUNCH_STYLES = ["enhanced-scan", "launch-on-capture"] as const;
export type LaunchStyle = (typeof LAUNCH_STYLES)[number];

/** A set as a file holds it, with what the test keeps constant while it is applied. */
export interface PatternFile extends PatternSet {
  hold: HeldPins;
}
