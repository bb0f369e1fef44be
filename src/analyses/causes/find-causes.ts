import type { CauseAnalysis } from "../../model/causes.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Progress } from "../../model/progress.ts";
import { countOf } from "../../model/words.ts";
import { consistencyOf } from "./consistency.ts";
import { Describer } from "./describe.ts";
import { findingsOf } from "./findings.ts";
import { forecast } from "./forecast.ts";
import { testOnHeldOut } from "./held-out.ts";
import { pathMismatch, unexplainedIn } from "./mismatch.ts";
import { searchForCauses } from "./search.ts";
import { headline } from "./sentences.ts";
import { overallSpeed } from "./speed.ts";
import { LEAST_PATHS, studyOf, valueCount } from "./study.ts";
import { pathFamilies } from "./suspects.ts";
import { measurementWarnings, searchWarnings } from "./warnings.ts";

export interface CauseOptions {
  /** Family ids. The default is every family. */
  features?: string[];
  seed: number;
  /** The same project at its other voltages and temperatures, to see whether each cause holds there. */
  otherConditions?: Dataset[];
}

/** Finds what makes silicon differ from its prediction, each cause with a size and an interval. */
export function findCauses(
  dataset: Dataset,
  { features, seed, otherConditions = [] }: CauseOptions,
  progress: Progress = () => {},
): CauseAnalysis {
  const families = pathFamilies(features);
  progress("Averaging over dies");
  const study = studyOf(dataset);
  if (valueCount(study) < LEAST_PATHS) {
    const reason = `it takes ${LEAST_PATHS} paths with a measured value, and this data has ${valueCount(study)}`;
    return cannotTell(dataset, reason, "Measure more paths.");
  }

  progress("Searching for causes");
  const search = searchForCauses(study, families, seed);
  const { selection } = search;
  const describer = new Describer(study, selection);
  const limits = describer.limits();
  if (limits.length === 0 && selection.chosen.length === 0) {
    const reason = `no feature tells these ${countOf(study.paths.length, "path")} apart`;
    return cannotTell(
      dataset,
      reason,
      "Import a report with stages, locations or your own columns, or choose more families.",
    );
  }
  const findings = findingsOf(selection);

  progress("Comparing wafers, lots and conditions");
  const consistency = consistencyOf(dataset, search, otherConditions, seed);
  progress("Predicting unmeasured paths");
  const { predictions, atRisk, separatingPaths } = forecast(dataset, search, findings);
  progress("Testing on held-out endpoints");
  const heldOut = testOnHeldOut(study, search, seed);

  const causes = findings.map((finding, f) =>
    describer.cause(
      finding,
      separatingPaths[f],
      consistency[selection.chosen.indexOf(finding.trial.candidate)] ?? [],
    ),
  );
  const significant = causes.filter((cause) => cause.significant);
  const mismatch = pathMismatch(study, search);
  const unexplained = unexplainedIn(mismatch, study, search);
  return {
    verdict: significant.length > 0 ? "causes" : "none",
    headline: headline(significant, limits, unexplained),
    causes,
    ...factsOf(dataset),
    candidates: selection.candidates.length,
    thresholdZ: selection.candidates.reduce((most, { threshold }) => Math.max(most, threshold), 0),
    limits,
    speed: dataset.hasPrediction
      ? overallSpeed(study, dataset.dies, selection.fit, selection.scale)
      : undefined,
    unexplained,
    mismatch,
    heldOut,
    predictions,
    atRisk,
    warnings: [...measurementWarnings(dataset), ...searchWarnings(study, search)],
  };
}

function factsOf(dataset: Dataset): Pick<CauseAnalysis, "paths" | "dies" | "corner" | "withoutMargin"> {
  const { paths, dieCount } = studyOf(dataset);
  return {
    paths: paths.length,
    dies: dieCount,
    corner: dataset.corner,
    withoutMargin: dataset.withoutMargin,
  };
}

function cannotTell(dataset: Dataset, reason: string, hint: string): CauseAnalysis {
  const message = `Cannot tell whether there is a systematic cause: ${reason}.`;
  return {
    verdict: "cannot-tell",
    headline: message,
    causes: [],
    ...factsOf(dataset),
    candidates: 0,
    thresholdZ: 0,
    limits: [],
    mismatch: { path: [], predictedPs: [], beforePs: [], afterPs: [] },
    predictions: { path: [], predictedPs: [], siliconPs: [], lowPs: [], highPs: [] },
    atRisk: [],
    warnings: [{ code: "causes.cannot-tell", message, hint }, ...measurementWarnings(dataset)],
  };
}
