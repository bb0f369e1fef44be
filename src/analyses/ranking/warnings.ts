import type { Diagnostic } from "../../model/diagnostic.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { speedFitWarnings } from "../dataset/speeds-warning.ts";
import type { MismatchSplit } from "./split-mismatch.ts";

const LEAST_USEFUL_R2 = 0.1;
const LEAST_USEFUL_REPEATABILITY = 0.5;

/** What was left out of the measurements, or changed in them. */
export function measurementWarnings({
  converged,
  counts: { boundedPaths, outliers, limitedPaths },
}: MismatchSplit): Diagnostic[] {
  const warnings = speedFitWarnings({ converged });
  if (boundedPaths > 0) {
    warnings.push({
      code: "ranking.bounds-left-out",
      message: `The ranking leaves out ${countOf(boundedPaths, "path")} whose searches ran off their end.`,
      hint: "These are the slowest or fastest paths, so effects may look too small. Widen the tester's search.",
    });
  }
  if (outliers > 0) {
    warnings.push({
      code: "ranking.outliers-left-out",
      message: `The ranking leaves out ${countOf(outliers, "measurement")} far from the same path on other dies.`,
    });
  }
  if (limitedPaths > 0) {
    warnings.push({
      code: "ranking.extreme-paths",
      message: `The ranking limits the mismatch of ${countOf(limitedPaths, "path")} far from all others.`,
      hint: "Sort the paths by mismatch, and check that the extreme ones are joined to the right tests.",
    });
  }
  return warnings;
}

/** Reasons to doubt the SVR's ranking. */
export function fitWarnings(
  { paths, repeatability }: MismatchSplit,
  fit: { fittedPaths: number; heldOutR2: number; converged: boolean },
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  if (fit.fittedPaths < paths.length) {
    warnings.push({
      code: "ranking.sampled",
      message: `The SVR worked on a random sample of ${fixed(fit.fittedPaths, 0)} of the ${countOf(paths.length, "path")}.`,
      hint: "A feature on very few paths may be missed. Another seed draws another sample.",
    });
  }
  if (!fit.converged) {
    warnings.push({
      code: "ranking.not-converged",
      message: "The SVR stopped before it converged, so the ranking is approximate.",
      hint: "Lower C or the kernels' weights, or raise ε.",
    });
  }
  if (fit.heldOutR2 < LEAST_USEFUL_R2) {
    warnings.push({
      code: "ranking.poor-fit",
      message: `The features hardly predict held-out paths (R² ${fixed(fit.heldOutR2, 2)}), so their order means nothing.`,
      hint: "The mismatch between paths is noise, or its cause is not among the features.",
    });
  }
  if (repeatability !== undefined && repeatability < LEAST_USEFUL_REPEATABILITY) {
    warnings.push({
      code: "ranking.not-repeatable",
      message: `Only ${percent(repeatability)} of the differences between paths recur from die to die.`,
      hint: "Paths that share gates share their random variation, so the design's features may rank by chance. Measure more dies.",
    });
  }
  return warnings;
}

export const PATHS_ALIKE: Diagnostic = {
  code: "ranking.paths-alike",
  message:
    "Every path has the same mismatch once overall speed is out, so no feature of the design is ranked.",
};
