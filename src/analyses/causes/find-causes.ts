import { pathFamilies } from "../../features/families.ts";
import type { Cause, CauseAnalysis, ConditionSummary, PathMismatch } from "../../model/causes.ts";
import type { PredictionBasis } from "../../model/corners.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Progress } from "../../model/progress.ts";
import { conditionName } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { compareSpeeds, speedWarnings } from "../correlate/speed-comparison.ts";
import { joinConditions, type JointFinding } from "./across-conditions.ts";
import type { ConditionFit, ConditionSearch } from "./condition-fit.ts";
import { consistencyOf } from "./consistency.ts";
import { describeCause, detectionLimits } from "./describe.ts";
import { dieDefectsOf } from "./die-defects.ts";
import { predictionAfter } from "./doubts.ts";
import { chosenFindings, misfitsOf, nearMisses } from "./findings.ts";
import { forecast, type Forecast } from "./forecast.ts";
import { testOnHeldOut } from "./held-out.ts";
import { pathMismatch, unexplainedIn } from "./mismatch.ts";
import { searchForCauses } from "./search.ts";
import { headlineOf } from "./sentences.ts";
import { overallSpeed } from "./speed.ts";
import { calibrationOf, spreadOf } from "./spread.ts";
import { LEAST_PATHS, studyOf, valueCount } from "./study.ts";
import { defectWarnings, measurementWarnings, searchWarnings } from "./warnings.ts";

export interface CauseOptions {
  /** Family ids. The default is every family. */
  features?: string[];
  seed: number;
  /** The same project at its other voltages and temperatures. Each is searched, and every cause sized at each. */
  otherConditions?: Dataset[];
  /** Reports only the causes at the dataset's own condition. */
  ownConditionOnly?: boolean;
}

/** Finds what makes silicon differ from its prediction, each cause with a size and an interval. See search.ts. */
export function findCauses(
  dataset: Dataset,
  options: CauseOptions,
  progress: Progress = () => {},
): CauseAnalysis {
  const { features, seed, otherConditions = [], ownConditionOnly = false } = options;
  const families = pathFamilies(features);
  progress("Comparing the dies");
  const measured = valueCount(studyOf(dataset));
  if (measured < LEAST_PATHS) {
    const reason = `it takes ${LEAST_PATHS} paths with a measured value, and this data has ${measured}`;
    return cannotTell(dataset, reason, "Measure more paths.");
  }

  const isThin = (other: Dataset): boolean => valueCount(studyOf(other)) < LEAST_PATHS;
  const datasets = [dataset, ...otherConditions.filter((other) => !isThin(other))];
  const searches = datasets.map((one, c): ConditionSearch => {
    progress("Searching for causes", c / datasets.length);
    const study = studyOf(one);
    const search = searchForCauses(study, families, seed, ownConditionOnly ? 1 : datasets.length);
    const misfits = misfitsOf(search.selection);
    const findings = chosenFindings(search.selection, misfits);
    return { dataset: one, prediction: predictionAfter(one, search), study, search, findings, misfits };
  });
  const { fits, joint } = joinConditions(searches, ownConditionOnly);
  const [first] = fits;
  const limits = detectionLimits(first);
  if (limits.length === 0 && joint.length === 0) {
    const reason = `no feature tells these ${countOf(first.study.paths.length, "path")} apart`;
    const hint = "Import a report with stages, locations or your own columns, or choose more feature types.";
    return cannotTell(dataset, reason, hint);
  }

  progress("Sizing the causes");
  const forecasts = fits.map((fit, c) =>
    c === 0 || joint.some(({ home }) => home === c) ? forecast(fit) : undefined,
  );
  const causes = causesOf(joint, fits, forecasts);
  const significant = joint.filter((_, k) => causes[k].significant);
  const mismatchAt = (c: number): PathMismatch =>
    pathMismatch(
      fits[c],
      significant.map(({ terms }) => terms[c]),
    );
  const conditions = fits.map((fit, c) =>
    summaryOf(fit, c > 0 && joint.some(({ home }) => home === c) ? mismatchAt(c) : undefined),
  );
  const mismatch = mismatchAt(0);
  const reported = ownConditionOnly ? [first] : fits;
  const dieDefects = dieDefectsOf(reported, fits.length > 1);
  const speedComparisons = compareSpeeds(dataset.dies, first.study.byDie.factor);
  const { candidates } = first.search.selection;

  progress("Testing on held-out endpoints");
  const analysis = {
    verdict: significant.length > 0 ? "causes" : first.prediction?.otherCorner ? "cannot-tell" : "none",
    gapIsCorner: (significant.length === 0 && isGapClosed(first.prediction)) || undefined,
    causes: causes.toSorted((a, b) => Number(b.significant) - Number(a.significant)),
    dieDefects,
    ...factsOf(dataset),
    prediction: first.prediction,
    conditions,
    candidates: candidates.length,
    thresholdZ: candidates.reduce((most, { threshold }) => Math.max(most, threshold), 0),
    limits,
    speed: conditions[0].speed,
    speedComparisons,
    spread: conditions[0].spread,
    calibration: calibrationOf(
      first,
      significant.flatMap(({ home, terms }) => (home === 0 ? terms[0].id : [])),
    ),
    unexplained: unexplainedIn(mismatch, first),
    mismatch,
    heldOut: testOnHeldOut(first, seed),
    predictions: forecasts[0]!.predictions,
    atRisk: forecasts[0]!.atRisk,
    warnings: [
      ...reported.flatMap((fit, c) => warningsAt(fit, c > 0)),
      ...otherConditions.filter(isThin).map(thinWarning),
      ...speedWarnings(speedComparisons),
      ...defectWarnings(dieDefects),
    ],
  } satisfies Omit<CauseAnalysis, "headline">;
  return { ...analysis, headline: headlineOf(analysis) };
}

/** Whether moving the prediction took away most of the gap to silicon. What is left is overall speed. */
function isGapClosed({ gap, otherCorner }: Partial<PredictionBasis> = {}): boolean {
  return (
    gap !== undefined && !otherCorner && Math.abs(gap.reportedPs - gap.cornerPs) < Math.abs(gap.cornerPs) / 2
  );
}

/** One for each of `joint`, in its order, and then the first condition's near misses. */
function causesOf(joint: JointFinding[], fits: ConditionFit[], forecasts: (Forecast | undefined)[]): Cause[] {
  let regions = 0;
  const idOf = ({ trial: { candidate } }: JointFinding["finding"]): string =>
    candidate.region && regions++ > 0 ? `${candidate.id}:${regions}` : candidate.id;
  const consistencies = consistencyOf(joint, fits);
  const found = joint.map(({ finding, home }, k) =>
    describeCause(finding, fits[home], {
      id: idOf(finding),
      separatingPaths: forecasts[home]!.separatingPaths[fits[home].findings.indexOf(finding)],
      ...consistencies[k],
    }),
  );
  const misses = nearMisses(fits[0].search.selection)
    .filter(({ trial: { candidate } }) => candidate.region || !found.some(({ id }) => id === candidate.id))
    .map((miss) => describeCause(miss, fits[0], { id: idOf(miss), separatingPaths: [], consistency: [] }));
  return [...found, ...misses];
}

function summaryOf(at: ConditionFit, mismatch?: PathMismatch): ConditionSummary {
  const { name, dataset, study, fit, scale } = at;
  return {
    name,
    ...dataset.condition,
    paths: study.paths.length,
    dies: study.dieCount,
    prediction: at.prediction,
    speed: dataset.hasPrediction ? overallSpeed(study, dataset.dies, fit, scale) : undefined,
    spread: spreadOf(at),
    mismatch,
  };
}

function warningsAt(fit: ConditionFit, isNamed: boolean): Diagnostic[] {
  const { otherCorner } = fit.prediction ?? {};
  const warnings = [...measurementWarnings(fit.dataset), ...searchWarnings(fit)].map((warning) =>
    isNamed ? { ...warning, message: `At ${fit.name}: ${warning.message}` } : warning,
  );
  return otherCorner ? [otherCorner, ...warnings] : warnings;
}

function thinWarning({ condition }: Dataset): Diagnostic {
  return {
    code: "causes.thin-condition",
    message: `Fewer than ${LEAST_PATHS} paths have a value at ${conditionName(condition)}, so it took no part.`,
  };
}

function factsOf(
  dataset: Dataset,
): Pick<CauseAnalysis, "paths" | "dies" | "prediction" | "corner" | "withoutMargin"> {
  const { paths, dieCount } = studyOf(dataset);
  const { prediction, corner, withoutMargin } = dataset;
  return { paths: paths.length, dies: dieCount, prediction, corner, withoutMargin };
}

function cannotTell(dataset: Dataset, reason: string, hint: string): CauseAnalysis {
  const { otherCorner } = dataset.prediction ?? {};
  const message = `Cannot tell whether there is a systematic cause: ${reason}.`;
  return {
    verdict: "cannot-tell",
    headline: message,
    causes: [],
    dieDefects: [],
    ...factsOf(dataset),
    candidates: 0,
    thresholdZ: 0,
    limits: [],
    mismatch: { path: [], predictedPs: [], beforePs: [], afterPs: [] },
    predictions: { path: [], predictedPs: [], siliconPs: [], lowPs: [], highPs: [] },
    atRisk: [],
    warnings: [
      { code: "causes.cannot-tell", message, hint },
      ...(otherCorner ? [otherCorner] : []),
      ...measurementWarnings(dataset),
    ],
  };
}
