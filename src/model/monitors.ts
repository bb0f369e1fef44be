import { z } from "zod";
import type { Diagnostic } from "./diagnostic.ts";

export const METHODS = ["cover", "diagnosis", "fcm", "kmeans", "random", "critical"] as const;
export type Method = (typeof METHODS)[number];

export const METHOD_TITLES: Record<Method, string> = {
  cover: "Cover",
  diagnosis: "For diagnosis",
  fcm: "Fuzzy c-means",
  kmeans: "k-means",
  random: "Random",
  critical: "Most critical",
};

export const KERNELS = ["spectrum", "linear", "polynomial", "gaussian"] as const;

/** Paths that the user has listed, by name, so that the list outlives a rerun of the timing tool. */
const pathListSchema = z.strictObject({
  /** The file's name, or what was typed. */
  source: z.string(),
  names: z.array(z.string()),
  entries: z.int().min(0),
  /** The entries that lead to no path, or to several. */
  unmatched: z.array(z.string()),
});
export type PathList = z.infer<typeof pathListSchema>;

export const MOST_WEIGHT = 1000;

export const monitorSettingsSchema = z.strictObject({
  /** How many paths to choose, with `include` and without `existing`. The default suits the design. */
  count: z.int().min(1).optional(),
  method: z.enum(METHODS).default("cover"),
  /** The longest run of cells that counts as an effect. */
  order: z.int().min(1).max(64).default(2),
  /** Families whose features are effects as well. `location` stands for the regions of a grid. */
  features: z.array(z.string()).default([]),
  regionsAcross: z.int().min(1).max(64).default(4),
  /** Pairs of a cell name or feature id and its risk. The rest weigh 1. */
  weights: z.array(z.tuple([z.string(), z.number().min(0).max(MOST_WEIGHT)])).default([]),
  /** How many paths should cross each effect. */
  repeats: z.int().min(1).max(100).default(1),
  maxSlackPs: z.number().optional(),
  include: pathListSchema.optional(),
  exclude: pathListSchema.optional(),
  /** Already on the tester. */
  existing: pathListSchema.optional(),
  /** From the user's ATPG tool. It takes the place of the filter. */
  testable: pathListSchema.optional(),
  /** Leaves out false paths, where the project has a netlist. */
  filter: z.boolean().default(true),
  /** Lets the integer program run on for a proof, at the price of a result that depends on the clock. */
  timeLimitS: z.number().positive().optional(),
  kernel: z.enum(KERNELS).default("spectrum"),
  /** Of a polynomial kernel. */
  degree: z.int().min(1).max(8).default(2),
  /** Of a Gaussian kernel, in standard deviations. */
  width: z.number().min(0.01).max(100).default(1),
  /** The exponent m of fuzzy c-means. The default is lowered until the centres stay apart. */
  fuzziness: z.number().gt(1).max(5).optional(),
  seed: z.int().default(1),
});
export type MonitorSettings = z.infer<typeof monitorSettingsSchema>;

export interface Monitor {
  path: number;
  name: string;
  role: "chosen" | "required" | "existing";
  startpoint: string;
  endpoint: string;
  slackPs?: number;
  effects: number;
  /** The effects that no other monitor crosses, in words. */
  onlyHere: string[];
  /** How many candidates are in its cluster, itself among them. */
  standsFor: number;
}

export interface UncoveredEffect {
  id: string;
  title: string;
  weight: number;
  /** How many monitors cross it: fewer than were asked for. */
  monitors: number;
  candidates: number;
  /** The most critical of those candidates. */
  paths: number[];
}

/** Parallel columns with an entry for each candidate, the most critical first. */
export interface Clusters {
  path: number[];
  /** The path number of the monitor that stands for it. */
  monitor: number[];
  membership: number[];
}

export interface CoverProof {
  /** No choice of as many paths has a higher `weightedCoverage`. */
  bound: number;
  /** The share of the bound that the choice falls short by; 0 where it is proven best. */
  gap: number;
  timedOut: boolean;
}

/** How many of the derates that a diagnosis looks for would be measured to within `withinShare`. */
export interface Resolution {
  features: number;
  resolved: number;
  withinShare: number;
}

export interface MonitorSelection {
  headline: string;
  /** The most critical first. */
  monitors: Monitor[];
  candidates: number;
  effects: number;
  covered: number;
  /** `covered` over `effects`. */
  coverage: number;
  /** By risk weight, and with part credit for an effect that is crossed too few times. */
  weightedCoverage: number;
  byKind: { kind: string; effects: number; covered: number }[];
  uncovered: UncoveredEffect[];
  proof?: CoverProof;
  resolution?: Resolution;
  /** The m that the memberships were computed with. */
  fuzziness: number;
  clusters: Clusters;
  /** Paths that were no candidates, by reason. */
  leftOut: Record<string, number>;
  warnings: Diagnostic[];
}

/** The share of injected errors that each method's paths would see. */
export type InjectionResult = { method: Method; mean: number; deviation: number }[];

/** What stands behind a selection: the other methods, other counts, and the clusters. */
export interface MonitorStudy {
  counts: number[];
  /** Coverage at each of `counts`. */
  curves: { method: Method; coverage: number[] }[];
  /** The objective of fuzzy c-means at each of `counts`, as a share of that with one cluster. */
  elbow: number[];
  /** Where `elbow` bends most. */
  suggestedCount?: number;
  /** This many paths are enough to cover every effect. */
  countForAll: number;
  injection: {
    errors: number;
    trials: number;
    plain: InjectionResult;
    weighted: InjectionResult;
    /** The cells that were given a higher risk by lot, where the user gave no weights. */
    exampleCells?: string[];
  };
  /** Candidates on the first two kernel principal components; a sample of them in a large design. */
  map: { path: number[]; x: number[]; y: number[] };
}
