// Rules that describe the slow paths. Stored as JSON: every number is finite, and a path is its number.
import type { Diagnostic } from "./diagnostic.ts";

/** A test of one feature: a count of stages, or a real value. */
export interface Clause {
  feature: string;
  test: "above" | "at-most";
  threshold: number;
  /** "cross NAND2_X1 rising at least twice". */
  text: string;
}

export interface RuleScore {
  /** How many measured paths meet the rule. */
  support: number;
  /** The share of those that are slow. */
  precision: number;
  /** `precision` over the share of all paths that are slow. */
  lift: number;
  /** The share of the slow paths that meet the rule. */
  recall: number;
}

export interface Rule {
  /** All must hold. */
  clauses: Clause[];
  /** "Paths that cross NAND2_X1 rising and have over 40 ps of wire delay are slow." */
  sentence: string;
  /** On endpoints that played no part in finding the rule: the figures to quote. */
  heldOut: RuleScore;
  /** On the endpoints that it was learnt from, which flatter it. */
  training: RuleScore;
  /** How much slower than the rest its held-out paths are, on average. */
  excessPs: number;
  /** Every measured path that meets the rule, and those of them that are slow. */
  paths: number[];
  slowPaths: number[];
  /** Untested paths that meet the rule, the least like its measured paths first. They should be slow. */
  confirmingPaths: number[];
  /** Untested paths that miss just one clause. If they are slow as well, that clause is refuted. */
  refutingPaths: number[];
}

export interface RuleAnalysis {
  headline: string;
  /** Only those that held up on held-out endpoints, the best first. */
  rules: Rule[];
  /** A path is slow where its mismatch, with overall speed taken out, is above this. Absent if none is. */
  slowAbovePs?: number;
  paths: number;
  slowPaths: number;
  heldOutPaths: number;
  heldOutEndpoints: number;
  /** How many rules were learnt and then failed on held-out endpoints. */
  rejected: number;
  warnings: Diagnostic[];
}
