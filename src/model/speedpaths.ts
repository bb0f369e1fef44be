import { z } from "zod";
import type { PredictionBasis } from "./corners.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { LAUNCH_STYLES } from "./patterns.ts";

export const SPEEDPATH_METHODS = ["model", "weighted"] as const;

/** How a pattern's results on several dies become one delay. */
export const DIE_STATISTICS = {
  mean: "the mean die",
  worst: "the worst die",
  "mean-3-sigma": "a die 3σ slower than the mean",
} as const;
export type DieStatistic = keyof typeof DIE_STATISTICS;

export const speedpathSettingsSchema = z.strictObject({
  method: z.enum(SPEEDPATH_METHODS).default("model"),
  statistic: z.enum(Object.keys(DIE_STATISTICS) as DieStatistic[]).default("mean"),
  /** The paper's C: how many paths count as speedpaths. */
  top: z.int().positive().default(100),
  /** The paper's G: how many paths the next round targets. */
  targets: z.int().positive().default(300),
  /** The ranking error at or below which the order counts as closed. */
  rankingTolerance: z.int().nonnegative().default(0),
  seed: z.int().default(1),
});
export type SpeedpathSettings = z.infer<typeof speedpathSettingsSchema>;

export const patternSettingsSchema = z.strictObject({
  /** The paper's n: how many patterns each target gets. */
  count: z.int().positive().default(1),
  launch: z.enum(LAUNCH_STYLES).default("launch-on-capture"),
  hold: z.record(z.string(), z.literal([0, 1])).default({}),
  seed: z.int().default(1),
});
export type PatternSettings = z.infer<typeof patternSettingsSchema>;

/** Delays run from launch to capture. */
export interface RankedPath {
  path: number;
  name: string;
  startpoint: string;
  endpoint: string;
  /** By `periodPs`; 1 is the slowest. */
  rank: number;
  /** By the timing report, among the ranked paths. */
  reportRank: number;
  delayPs: number;
  /** The clock period that it needs, which is `delayPs` unless it is a half-cycle or multicycle path. */
  periodPs: number;
  predictedPs: number;
  /** From a pattern that no other listed path can explain. */
  lowerPs?: number;
  /** From its fastest pattern. Absent where every search ran off the slow end. */
  upperPs?: number;
  /** The model's 95% interval, within the bounds. */
  intervalPs: [number, number];
  /** Of being among the top paths, by the model, whichever method ranks. */
  chance: number;
  patterns: number;
  /** It is almost surely the slowest path of some pattern, which then measures it. */
  pinned: boolean;
  /** Indexes `SpeedpathAnalysis.groups`. */
  group?: number;
}

export interface PatternResult {
  name: string;
  /** From 1. */
  round: number;
  /** The shortest passing clock period, over the dies. */
  periodPs: number;
  /** `EXACT`, or the side on which the true value lies. */
  bound: number;
  dies: number;
  paths: number[];
  /** Its likeliest slowest path. */
  limiter?: { path: number; chance: number };
  /** No listed path can be this slow. `ceilingPs` is the most that faster patterns allow any of them. */
  unexplained?: { ceilingPs?: number };
}

/** A file of results that brought new patterns, and what learning from all patterns so far changed. */
export interface Round {
  round: number;
  files: string[];
  newPatterns: number;
  /** Sensitized so far. */
  paths: number;
  /** Absent in the first round. */
  change?: {
    /** Top paths that were not among them a round earlier. None is set closure. */
    entered: number;
    /** Of those that entered or left, the ones that lie further from the cut-off than the noise. */
    beyondNoise: number;
    /** Σ |rank now - rank before| over the top paths. Only defined at set closure. */
    rankingError?: number;
    /** The share of the earlier top paths that this round's patterns sensitize. */
    retested: number;
  };
}

export interface Advice {
  verdict:
    | "measured"
    | "too-few"
    | "first-round"
    | "untargeted"
    | "open"
    | "settled"
    | "set-closure"
    | "ranking-closure";
  /** Whether another tester round is worth it. */
  anotherRound: boolean;
  sentence: string;
}

export interface SpeedpathAnalysis {
  /** Where the predicted delays come from. Absent in the runs of older versions. */
  prediction?: PredictionBasis;
  headline: string;
  /** The setting, or all ranked paths where there are fewer. */
  top: number;
  /** The paths that some pattern sensitizes. */
  ranking: RankedPath[];
  /** How many of the top paths the model expects to be the right ones. */
  expectedRight: number;
  /** Paths that the same patterns sensitize, so that no result tells them apart. */
  groups: number[][];
  /** Paths in no pattern that the model would put among the top, slowest first. They may be false paths. */
  untested: { path: number; name: string; delayPs: number; predictedPs: number }[];
  patterns: PatternResult[];
  rounds: Round[];
  advice: Advice;
  /** The prior as estimated: deviations of cell types, gates and patterns, as shares of their delay. */
  model: { cellSigma?: number; gateSigma?: number; patternSigma: number; converged: boolean };
  dies: number;
  condition: string;
  /** Results that took no part, by reason. */
  leftOut: Record<string, number>;
  warnings: Diagnostic[];
}

/** The top paths on silicon that are not among the top in the timing report. */
export function missedByReport({ ranking, top }: Pick<SpeedpathAnalysis, "ranking" | "top">): RankedPath[] {
  return ranking.slice(0, top).filter(({ reportRank }) => reportRank > top);
}
