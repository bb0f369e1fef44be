import { mean } from "../../learn/statistics.ts";
import type { Dataset, Observations, Scope } from "../../model/dataset.ts";
import { marginPs, type Design, type Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import { conditionName } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { countOf, fixed, listOf } from "../../model/words.ts";
import { asReported, type Prediction } from "../corners/predictor.ts";
import { siliconOf } from "../corners/silicon.ts";
import { checkScope } from "./filters.ts";
import { gather, measuredConditions, type Gathered } from "./gather.ts";
import { joinTesters, type JoinedTester } from "./join-tester.ts";
import { combineRepeats } from "./observations.ts";
import { ClockPeriods, type ClockPeriod } from "./periods.ts";
import { standAlone } from "./unpredicted.ts";

/** A dataset, with an account of every result that is not in it. */
export interface Selection {
  dataset: Dataset;
  /** Counts by reason. */
  leftOut: Record<string, number>;
  /** The part of `leftOut` whose test should have found a path. */
  unmatched: number;
  /** Every condition that the paths were measured at. */
  conditions: string[];
  warnings: Diagnostic[];
  /** Where the prediction has moved: the library that counts for most there, and its process. */
  moved?: Pick<Prediction, "library" | "process">;
}

export function nothingToAnalyse(leftOut: Record<string, number>, warnings: Diagnostic[]): InputError {
  const reasons = Object.entries(leftOut).map(([reason, count]) => `${fixed(count, 0)} ${reason}`);
  const unmatched = warnings.find(({ code }) => code === "join.unmatched");
  return new InputError({
    code: "data.no-measurements",
    message:
      reasons.length === 0
        ? "The project has no measurements yet."
        : `No measurement can be compared with a path: there are ${listOf(reasons, 6)}.`,
    hint:
      reasons.length === 0
        ? "Import tester data."
        : (unmatched?.hint ?? "Widen the filter, or import path-delay tests."),
  });
}

export const movedTo = (prediction?: Prediction): Selection["moved"] =>
  prediction && { library: prediction.library, process: prediction.process };

/** The results in scope at one condition, as one observation for each path on each die. */
export function observe(
  testers: JoinedTester[],
  scope: Scope,
  condition: string,
  warnings: Diagnostic[],
): Omit<Gathered, "readings"> & { observations: Observations } {
  const { readings, ...gathered } = gather(testers, scope, condition);
  const { paths, dies, leftOut } = gathered;
  if (paths.length === 0) throw nothingToAnalyse(leftOut, warnings);
  const { observations, outranked } = combineRepeats(readings, paths.length, dies.length);
  if (outranked > 0) leftOut["bounds that a repeat improved on"] = outranked;
  return { ...gathered, observations };
}

/** The same files, less the tests of paths that could not be moved with the others. */
export function without(testers: JoinedTester[], isLost: (path: Path) => boolean): JoinedTester[] {
  const reason = "results of paths that cannot be timed at the tester's condition";
  return testers.map((tester) => ({
    ...tester,
    readings: tester.readings.map((one) => (typeof one !== "string" && isLost(one.path) ? reason : one)),
  }));
}

export function assumedPeriods(clocks: ClockPeriod[]): Diagnostic[] {
  const doubtful = clocks.filter(({ from }) => from === "half-cycle" || from === "other-clock");
  return doubtful.map(({ clock, periodPs }) => ({
    code: "data.assumed-period",
    message: `No path shows a whole cycle of clock ${clock}; its period is taken to be ${fixed(periodPs)} ps.`,
    hint: `If that is wrong, give the period (--period ${clock}=PS).`,
  }));
}

/** Joins a project's measurements to its paths, and keeps those in scope. `predict` may move the paths. */
export function selectDataset(
  design: Design,
  sources: Source[],
  scope: Scope = {},
  predict = asReported(design),
): Selection {
  checkScope(scope, design, sources);
  const hasPrediction = design.paths.length > 0 && !scope.withoutPrediction;
  const periods = new ClockPeriods(design.paths, scope.periodsPs);
  const joined = joinTesters(design, sources, periods, scope.corner);
  const testers = hasPrediction ? joined : standAlone(joined, sources);
  const warnings = testers.flatMap((tester) => tester.warnings);

  const conditions = measuredConditions(testers);
  const names = conditions.map(conditionName);
  const chosen = scope.condition ?? names[0];
  const condition = conditions[names.indexOf(chosen)];
  const all = observe(testers, scope, chosen, warnings);
  const prediction = hasPrediction
    ? predict(siliconOf(condition, all.observations, (i) => [{ path: all.paths[i], cycles: 1 }]))
    : undefined;
  const moved = (path: Path): Path => prediction?.design.paths[path.number - 1] ?? path;
  const isLost = (path: Path): boolean => moved(path).exclusion !== undefined;
  const observed = all.paths.some(isLost) ? observe(without(testers, isLost), scope, chosen, warnings) : all;
  const { dies, observations, leftOut, unmatched } = observed;
  const paths = observed.paths.map(moved);
  warnings.unshift(...(prediction?.warnings ?? []));

  if (names.length > 1 && scope.condition === undefined) {
    warnings.push({
      code: "data.several-conditions",
      message: `There are measurements at ${countOf(names.length, "condition")}; those ${chosen === conditionName({}) ? "with no stated voltage or temperature" : `at ${chosen}`} are used.`,
      hint: `The ${names.length === 2 ? "other is" : "others are"} ${listOf(names.slice(1).map((name) => `"${name}"`))} (--condition).`,
    });
  }
  const corners = [...new Set(paths.map(({ corner }) => corner))];
  const unused = design.paths.some(({ corner, exclusion }) => !exclusion && !corners.includes(corner));
  if (hasPrediction && !prediction?.library && scope.corner === undefined && (corners.length > 1 || unused)) {
    warnings.push({
      code: "data.several-corners",
      message: `The reports hold several corners; predictions come from ${listOf(corners.map((name) => name ?? "an unnamed one"))}.`,
      hint: "Choose the one that matches the tester's voltage and temperature (--corner).",
    });
  }
  if (hasPrediction) warnings.push(...assumedPeriods(periods.clocks));

  const withoutMargin = scope.withoutMargin ?? false;
  const predictedPs = hasPrediction
    ? Float64Array.from(paths, (path) => path.predictedPs! - (withoutMargin ? marginPs(path) : 0))
    : new Float64Array(paths.length).fill(mean(observations.measuredPs));
  const corner = corners.length === 1 ? corners[0] : undefined;
  const dataset = {
    design: prediction?.design ?? design,
    paths,
    predictedPs,
    hasPrediction,
    prediction: prediction?.basis,
    corner,
    withoutMargin,
    dies,
    condition,
    observations,
  };
  return { dataset, leftOut, unmatched, conditions: names, warnings, moved: movedTo(prediction) };
}
