// Which paths the logic can exercise at all. Stored as JSON, and a path is its number.
import { z } from "zod";
import type { Diagnostic } from "./diagnostic.ts";

export const MOST_FRAMES = 20;

export const filterSettingsSchema = z.strictObject({
  /** How many earlier clock cycles must lead up to the one in which a path is exercised. */
  frames: z.int().min(0).max(MOST_FRAMES).default(1),
  /** Ports, nets or output pins that stay constant. */
  hold: z.record(z.string(), z.literal([0, 1])).default({}),
  /** The solver's effort on one path. Unlike a time limit, it gives the same result on every machine. */
  conflictLimit: z
    .int()
    .positive()
    .max(2 ** 31 - 1)
    .default(20_000),
  /** The top module, where the netlist has several. */
  top: z.string().optional(),
  /** Clock periods by clock name, in place of those inferred. They say which paths are multicycle. */
  periodsPs: z.record(z.string(), z.number().positive()).default({}),
  seed: z.int().default(1),
});
export type FilterSettings = z.infer<typeof filterSettingsSchema>;

export interface FrameCount {
  frames: number;
  kept: number;
  removed: number;
  undecided: number;
}

/** Paths that the same conflict removes. */
export interface Removal {
  paths: number[];
  /** The fewest earlier cycles that show it. */
  frames: number;
  /** What the paths need and cannot have together, such as "u12/B (n5) at 1". None can be left out. */
  needs: string[];
  sentence: string;
}

/** Paths that are undecided for the same reason. */
export interface Doubt {
  paths: number[];
  reason: string;
}

export interface FilterResult {
  headline: string;
  frames: number;
  /** Every path is in exactly one of these three. Only `removed` may be left out of a selection. */
  kept: number[];
  removed: number[];
  undecided: number[];
  /** The three counts for each number of frames from 0 up. */
  byFrames: FrameCount[];
  /** The largest group first, in both. */
  removals: Removal[];
  doubts: Doubt[];
  circuit: { top: string; gates: number; registers: number; blackBoxes: { cell: string; count: number }[] };
  warnings: Diagnostic[];
}

/** One way in which a kept path is exercised. What it does not name can have any value. */
export interface Witness {
  path: number;
  /** `frames + 1` cycles, the earliest first. The path is exercised in the last. */
  cycles: {
    /** Input ports, and whatever else is free in that cycle. A register's value is its Liberty state. */
    values: Record<string, 0 | 1>;
    /** The asynchronous set and reset nets that are active at some time in the cycle. */
    resets: string[];
  }[];
}
