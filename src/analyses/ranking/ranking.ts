import type { Diagnostic } from "../../model/diagnostic.ts";
import type { KernelSettings } from "../../model/ranking-settings.ts";

export interface RankedFeature {
  id: string;
  /**
   * The growth of the squared error when the feature is shuffled, over the variance. Where dies are
   * ranked too, it is multiplied by the design's share or the dies': see `designShare`.
   */
  importance: number;
  /** The standard deviation of `importance`. */
  spread: number;
  /** The standard deviation of the mismatch that the model puts down to the feature. */
  effectPs: number;
  /** How many measured paths have the feature. */
  paths: number;
}

/** A family's kernel as it was used. Without `family` it is valid as that family's settings. */
export interface FamilyKernel extends KernelSettings {
  family: string;
  weight: number;
  type: NonNullable<KernelSettings["type"]>;
}

export interface Ranking {
  /** Of the paths' mean mismatch, once the dies' overall speed is out. Null where no SVR was fitted. */
  heldOutR2: number | null;
  /** The share of the differences between paths that recurs on other dies. Null without repeats. */
  repeatability: number | null;
  /** Most important first. */
  ranking: RankedFeature[];
  /** The older ranking by Σ αᵢxᵢⱼ, largest magnitude first, scaled so that the largest is ±1. */
  weightRanking: { id: string; weight: number }[];
  kernels: FamilyKernel[];
  /** Null where no SVR was fitted: only die-level families were asked for, or all paths are alike. */
  parameters: { c: number; epsilonPs: number; folds: number; shuffles: number } | null;
  /** `fittedPaths` is below `paths` where the SVR worked on a sample. Bounds are not counted. */
  sample: { paths: number; fittedPaths: number; dies: number; measurements: number };
  warnings: Diagnostic[];
}
