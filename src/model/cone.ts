// One failing cycle, simulated with delays. It is stored as JSON, and what is not known is absent.
import { z } from "zod";
import type { Diagnostic } from "./diagnostic.ts";
import { LAUNCH_STYLES } from "./patterns.ts";
import type { Edge } from "./timing.ts";
import { countOf, fixed, listOf, partOf } from "./words.ts";

/** The variation (σ) of each gate's delay that a linear model is to follow, and how closely. */
export const GATE_SIGMA = 0.03;
export const LINEAR_ENOUGH = 0.015;

export const coneSettingsSchema = z.strictObject({
  /** The name of an imported pattern, or of one in `file`. */
  pattern: z.string().optional(),
  file: z.string().optional(),
  /** Generates a pattern for this path, or for the slowest one that can have one. */
  generate: z.union([z.int().positive(), z.literal("slowest")]).optional(),
  launch: z.enum(LAUNCH_STYLES).default("enhanced-scan"),
  hold: z.record(z.string(), z.literal([0, 1])).default({}),
  /** Registers, pins or output ports. */
  endpoints: z.array(z.string()).default([]),
  /** How far any stage may be from its calculated delay, for the bounds. */
  variationPercent: z.number().min(0).max(50).default(5),
  /** Gates to simulate as slower than the library has them, to try a suspicion. */
  slow: z.array(z.strictObject({ instance: z.string(), percent: z.number().gt(-100).max(1000) })).default([]),
  top: z.string().optional(),
  seed: z.int().default(1),
});
export type ConeSettings = z.infer<typeof coneSettingsSchema>;

/** Times here are the shortest launch-to-capture time that passes: with clock-to-Q, skew and setup. */
export interface Candidate {
  endpoint: string;
  /** `steady`: it cannot move in this cycle. `ruled-out`: its upper bound is below another's lower bound. */
  verdict: "possible" | "ruled-out" | "steady";
  /** Absent where it does not move at nominal delays. */
  needsPs?: number;
  /** Absent where some delays, or some values of the Xs, keep it from moving. */
  lowPs?: number;
  highPs?: number;
}

/** Picoseconds at the endpoint for 10% more of each. */
export interface StageSensitivity {
  delay: number;
  slew: number;
  load: number;
  wire: number;
}

const PARAMETER_WORDS: Record<keyof StageSensitivity, string> = {
  delay: "cell delay",
  slew: "output slew",
  load: "load",
  wire: "wire delay",
};

export interface Aggressor {
  /** Absent where the SPEF does not show it. */
  net?: string;
  couplingFf: number;
  /** What it does in this cycle. One that is `unknown` counts as `against`. */
  switches: "against" | "with" | "not" | "unknown";
  pushOutPs: number;
}

/** The most that neighbours can add to a stage's delay. */
export interface PushOut {
  allPs: number;
  /** Without those that do not switch against it. */
  filteredPs: number;
  /** Those that count first, then the strongest; a few at most. */
  aggressors: Aggressor[];
}

export interface MultipleSwitch {
  pins: string[];
  /** Between the first and the last of them. */
  apartPs: number;
  /** An estimate. Positive for inputs in series, negative for inputs in parallel. */
  effectPs: number;
}

/** A transition that the endpoint's time depends on. */
export interface CausalStage {
  /** An input port has no cell. */
  instance: string;
  cell?: string;
  inputPin?: string;
  net: string;
  edge: Edge;
  /** From the clock's source, at the output. */
  arrivalPs: number;
  delayPs: number;
  slewPs: number;
  /** How much of a shift here reaches the endpoint: 1 on a path without branches. */
  share: number;
  /** On the strongest path, and not on a branch. */
  isMain: boolean;
  multipleSwitch?: MultipleSwitch;
  /** Absent without SPEF. */
  pushOut?: PushOut;
}

export interface RankedGate extends StageSensitivity {
  instance: string;
  cell: string;
  net: string;
}

/** A gate or a port in the drawing. */
export interface ConeNode {
  instance: string;
  cell?: string;
  /** Indexes the nodes that feed it. */
  inputs: number[];
  /** Gates between it and the causal path, itself included. */
  distance: number;
  transitions: number;
  /** Of its last transition. */
  arrivalPs?: number;
  finalValue: 0 | 1;
}

/** How an endpoint comes by its last transition. */
export interface Account {
  endpoint: string;
  needsPs: number;
  setupPs?: number;
  /** Its last transition ends a glitch: the settled value is the same for both vectors. */
  isGlitch: boolean;
  /** The main path from its start, then the branches. */
  stages: CausalStage[];
  /** The reported path that the main path is, if any. */
  path?: number;
  /** The most sensitive to its cell delay first. */
  gates: RankedGate[];
  coneGates: number;
  /** Those nearest to the causal path. The first `mainNodes` are the main path, from its start. */
  nodes: ConeNode[];
  mainNodes: number;
}

/** A close call at a gate, which goes the other way on some dies. */
export interface Turn {
  instance: string;
  cell: string;
  /** What becomes of a glitch at its output, or `order` where two of its inputs change places. */
  change: "vanishes" | "appears" | "order";
  /** How far from that it is at nominal delays. */
  marginPs: number;
  /** The gates with most say, and how much of the margin 10% more delay in each takes away. */
  gates: { instance: string; ps: number }[];
}

/** What an endpoint does on some dies, in place of what it does at nominal delays. */
export interface Alternative {
  share: number;
  /** The most telling first. There is none where no one decision stands out, as when an input overtakes another. */
  turns: Turn[];
  /** Absent where it stays still. */
  account?: Account;
  /** The account's delays are those of one die on which it happens, because nominal ones cannot show it. */
  isOneDie: boolean;
}

/** The account at nominal delays, and how far it holds on dies with `GATE_SIGMA` on each gate. */
export interface Explanation extends Account {
  /** The worst error of the linear model, alternatives included, against fresh simulations, as a share of `needsPs`. */
  linearError: number;
  /** Some dies behave otherwise, or the model cannot tell, so the sensitivities may not hold. */
  isFragile: boolean;
  /** The share of dies that keep this main path and time. Absent where the model cannot tell. */
  holdsOn?: number;
  /** The likeliest few. Absent in a run that was kept without looking for them. */
  alternatives?: Alternative[];
}

export interface ConeAnalysis {
  headline: string;
  pattern: string;
  /** The path that the pattern was generated for. It has been on no tester. */
  generatedFor?: number;
  /** The slowest first. */
  candidates: Candidate[];
  /** For the slowest of the possible ones. */
  explanations: Explanation[];
  warnings: Diagnostic[];
}

/** Every parameter of every causal gate, the weightiest first. */
export function rankedParameters({ gates }: Account): { instance: string; parameter: string; ps: number }[] {
  const names = Object.keys(PARAMETER_WORDS) as (keyof StageSensitivity)[];
  return gates
    .flatMap((gate) =>
      names.map((name) => ({ instance: gate.instance, parameter: PARAMETER_WORDS[name], ps: gate[name] })),
    )
    .sort((a, b) => Math.abs(b.ps) - Math.abs(a.ps));
}

export function describeMultipleSwitch({ pins, apartPs, effectPs }: MultipleSwitch): string {
  const effect = `${fixed(Math.abs(effectPs))} ps ${effectPs < 0 ? "faster" : "slower"}`;
  return `${listOf(pins)}, ${fixed(apartPs, 0)} ps apart: about ${effect}`;
}

/** With a decimal near either end, where the rare cases are. */
export function shareOfDies(share: number): string {
  return partOf(share, share < 0.05 || share > 0.95 ? 1 : 0);
}

export function describeAccount({ needsPs, mainNodes, stages }: Account): string {
  return `needs ${fixed(needsPs, 0)} ps through ${countOf(mainNodes, "stage")} from ${stages[0].instance}`;
}

export function describeTurn({ instance, change }: Turn): string {
  return change === "order" ? `the inputs of ${instance} change order` : `a glitch at ${instance} ${change}`;
}

export function describeCause({ turns }: Alternative): string {
  return turns.length > 0 ? describeTurn(turns[0]) : "other transitions decide";
}

/** "slower g1, g2; faster g3". */
export function describeGates({ gates }: Turn): string {
  const byWay = Map.groupBy(gates, ({ ps }) => (ps > 0 ? "slower" : "faster"));
  return Array.from(byWay, ([way, some]) => `${way} ${some.map(({ instance }) => instance).join(", ")}`).join(
    "; ",
  );
}

export function describePattern({ pattern, generatedFor }: ConeAnalysis): string {
  return generatedFor === undefined
    ? `Pattern ${pattern}.`
    : `The pattern is generated, to sensitize path ${generatedFor}. It has not been on a tester.`;
}

/** The push-out bounds of the main path, added up. Nothing without SPEF. */
export function totalPushOut({ stages }: Account): Omit<PushOut, "aggressors"> | undefined {
  const known = stages.flatMap(({ isMain, pushOut }) => (isMain && pushOut) || []);
  const sum = (key: "allPs" | "filteredPs"): number => known.reduce((total, one) => total + one[key], 0);
  return known.length > 0 ? { allPs: sum("allPs"), filteredPs: sum("filteredPs") } : undefined;
}
