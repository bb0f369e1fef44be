import { z } from "zod";
import type { PredictionBasis } from "./corners.ts";
import type { Design, Path } from "./design.ts";
import { PROCESSES } from "./library.ts";
import type { Condition, Die } from "./silicon.ts";

/** Which of a project's measurements an analysis takes, and how it reads them. */
export const scopeSchema = z.strictObject({
  lots: z.array(z.string()).optional(),
  /** `LOT/WAFER`, or a wafer alone for that wafer of every lot. */
  wafers: z.array(z.string()).optional(),
  /** As `dieName` writes them, or a die's id alone. */
  excludeDies: z.array(z.string()).optional(),
  /** As `conditionName` writes it. The default is the one with the most measurements. */
  condition: z.string().optional(),
  /** By default a test takes the copy of its path that its number names, else the first one imported. */
  corner: z.string().optional(),
  /** Compares with the report's own delays, whatever the tester's condition. */
  asReported: z.boolean().optional(),
  /** Moves the prediction to this library, in place of the tester's condition. */
  library: z.string().min(1).optional(),
  /** The process to move the prediction to. The default is the one that silicon is nearest. */
  process: z.enum(PROCESSES).optional(),
  /** Takes clock uncertainty and derates out of the prediction. */
  withoutMargin: z.boolean().optional(),
  /** Analyses the tests that belong to no path, such as ring oscillators, in a project that has a report. */
  withoutPrediction: z.boolean().optional(),
  /** Clock periods by clock name, in place of those inferred from the report's edges. */
  periodsPs: z.record(z.string(), z.number().positive()).optional(),
});
export type Scope = z.infer<typeof scopeSchema>;

/** A scope without the choices that change nothing, such as an empty list of lots. */
export function trimScope(scope: Scope): Scope {
  const isSet = (value: unknown): boolean =>
    value instanceof Object ? Object.keys(value).length > 0 : Boolean(value);
  return Object.fromEntries(Object.entries(scope).filter(([, value]) => isSet(value)));
}

/** Whether two scopes make the same choices, in whatever order. */
export function isSameScope(first: Scope = {}, second: Scope = {}): boolean {
  const choicesOf = ({ periodsPs = {}, ...rest }: Scope): Set<string> =>
    new Set([
      ...Object.entries(trimScope(rest)).flatMap(([key, value]) =>
        [value].flat().map((one) => `${key} ${one}`),
      ),
      ...Object.entries(periodsPs).map(([clock, periodPs]) => `period ${clock} ${periodPs}`),
    ]);
  return choicesOf(first).symmetricDifference(choicesOf(second)).size === 0;
}

/** Parallel columns with one entry for each path on each die, sorted by path. Any pair may be missing. */
export interface Observations {
  /** Indexes `Dataset.paths`. */
  path: Int32Array;
  /** Indexes `Dataset.dies`. */
  die: Int32Array;
  /** Launch to capture, comparable with `predictedPs`. Always finite. */
  measuredPs: Float64Array;
  /** `EXACT`, or the side on which the true value lies. */
  bound: Int8Array;
  /** How many results `measuredPs` is the mean of. */
  repeats: Uint32Array;
}

/** Measurements at one condition, joined to their paths: the input of every analysis of silicon. */
export interface Dataset {
  /** Every path, measured or not. */
  design: Design;
  /** The paths with at least one observation. */
  paths: Path[];
  /** For each of `paths`. Without a prediction, the mean of all measurements stands in. */
  predictedPs: Float64Array;
  /** False for ring oscillators and the like, whose `paths` have no stages and are not in `design`. */
  hasPrediction: boolean;
  /** Where `predictedPs` comes from. Absent without a prediction. */
  prediction?: PredictionBasis;
  /** The corner of all of `paths`; absent where the reports name none, or the paths come from several. */
  corner?: string;
  /** Whether `predictedPs` has had `marginPs` taken out. */
  withoutMargin: boolean;
  dies: Die[];
  condition: Condition;
  observations: Observations;
}
