import { subjectOf } from "../../features/family.ts";
import { wireCapacitance } from "../../features/wire-capacitance.ts";
import type { DieDefect } from "../../model/causes.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { dieName } from "../../model/silicon.ts";
import { countOf, listOf } from "../../model/words.ts";
import { speedFitWarnings } from "../dataset/speeds-warning.ts";
import type { ConditionSearch } from "./condition-fit.ts";
import { MOST_CAUSES } from "./search.ts";
import { titleOf } from "./sentences.ts";
import { studyOf } from "./study.ts";

// The shares of a cause's paths that may be outliers, or only bounds, before it is in doubt.
const MOST_LONE_SHARE = 0.25;
const MOST_BOUND_SHARE = 0.9;
const LEAST_PATHS_A_CAUSE = 15;

/** What was set aside in going from measurements to one number for each path. */
export function measurementWarnings(dataset: Dataset): Diagnostic[] {
  const { byDie, problem, dieCount } = studyOf(dataset);
  const warnings: Diagnostic[] = [];
  const untimed = dataset.dies.filter((_, j) => !(byDie.factor[j] > 0)).map(dieName);
  if (untimed.length > 0) {
    warnings.push({
      code: "causes.untimed-dies",
      message: `${countOf(untimed.length, "die")} gave only bounds, so had no speed and took no part: ${listOf(untimed)}.`,
      hint: "Widen the tester's search range.",
    });
  }
  const outliers = byDie.levels.reduce((sum, level) => sum + (level?.outliers ?? 0), 0);
  // Noise alone puts about one measurement in 20,000 beyond the cut.
  if (outliers > 2e-4 * dataset.observations.path.length) {
    warnings.push({
      code: "causes.outliers",
      message: `Left out ${countOf(outliers, "measurement")} that lay far from the same path on other dies.`,
    });
  }
  const bounded = problem.side.filter((side) => side !== 0).length;
  if (bounded > 0) {
    warnings.push({
      code: "causes.bounds",
      message: `The search ran off its end on every die for ${countOf(bounded, "path")}. They count as bounds, not as values.`,
      hint: "Widen the tester's search range for narrower intervals.",
    });
  }
  warnings.push(...speedFitWarnings(byDie));
  if (dieCount === 1) {
    warnings.push({
      code: "causes.one-die",
      message: "Only one die was measured, so a cause may belong to that die alone.",
      hint: "Measure more dies before changing a library or a mask.",
    });
  }
  return warnings;
}

/** A gate that fails on several dies is no random defect. */
export function defectWarnings(defects: DieDefect[]): Diagnostic[] {
  return [...Map.groupBy(defects, ({ id }) => id)]
    .filter(([, same]) => same.length > 1)
    .map(([id, same]) => ({
      code: "causes.repeated-defect",
      message: `Gate ${subjectOf(id)} is slow on ${countOf(same.length, "die")}, which points to a weak spot in the layout or the mask rather than to chance.`,
    }));
}

export function searchWarnings({ study, search, misfits }: ConditionSearch): Diagnostic[] {
  const { selection, noise, complete, converged } = search;
  const warnings: Diagnostic[] = [];
  const alone = study.paths.filter((_, i) => noise.extra[i] === Infinity).map(({ number }) => `${number}`);
  if (alone.length > 0) {
    warnings.push({
      code: "causes.lone-paths",
      message: `Left out ${countOf(alone.length, "path")} whose mismatch no other path shares: ${listOf(alone, 10)}.`,
      hint: "Each has a bad measurement, a wrong join, or a fault in a gate that hardly any other measured path crosses.",
    });
  }
  const titlesWhere = (share: number, isAffected: (row: number) => boolean): string[] =>
    selection.chosen
      .filter(({ column: { index } }) => index.filter(isAffected).length > share * index.length)
      .map(({ id, region }) => titleOf(id, region));
  const unfollowed = titlesWhere(MOST_LONE_SHARE, (i) => noise.extra[i] === Infinity);
  if (unfollowed.length > 0) {
    warnings.push({
      code: "causes.poor-fit",
      message: `Many paths through ${listOf(unfollowed)} do not follow it, so the true cause is probably narrower.`,
      hint: "A rule may show what else the slow paths have in common.",
    });
  }
  const vague = titlesWhere(MOST_BOUND_SHARE, (i) => study.problem.side[i] !== 0);
  if (vague.length > 0) {
    warnings.push({
      code: "causes.size-from-bounds",
      message: `Nearly all paths through ${listOf(vague)} gave only bounds, so the true size may be larger than shown.`,
      hint: "Widen the tester's search range.",
    });
  }
  if (misfits.length > 0) {
    // Their sizes are not given, since they would be taken for findings.
    warnings.push({
      code: "causes.bad-fit",
      message: `The paths through ${listOf(misfits.map(({ id, region }) => titleOf(id, region)))} fit only with a size that is physically impossible. That is a sign of bad data, and not a finding.`,
      hint: "Check that their tests are joined to the right paths, and whether one die spoils them.",
    });
  }
  const hasSensitivities = study.paths.some(({ stages }) => stages.some(({ sensitivity }) => sensitivity));
  if (!hasSensitivities && selection.chosen.some(({ family }) => family === wireCapacitance)) {
    warnings.push({
      code: "causes.rough-capacitance",
      message:
        "Without Liberty, the error in wire capacitance is understated, and other causes may stand in for part of it.",
      hint: "Import the Liberty files of the report.",
    });
  }
  const causes = selection.chosen.length;
  if (causes > 1 && study.paths.length < LEAST_PATHS_A_CAUSE * causes) {
    warnings.push({
      code: "causes.few-paths",
      message: `${causes} causes rest on only ${countOf(study.paths.length, "path")}, so the weaker ones may be standing in for something else.`,
      hint: "Measure more paths, to more endpoints, before acting on them.",
    });
  }
  if (!complete) {
    warnings.push({
      code: "causes.incomplete",
      message: `The search stopped with more to find; it lists ${MOST_CAUSES} causes at most.`,
      hint: "So many causes suggest a wrong corner or library. Check that the report matches the test conditions.",
    });
  }
  if (!converged) {
    warnings.push({
      code: "causes.not-converged",
      message: "The estimate of the noise did not settle, so intervals and significance are approximate.",
    });
  }
  return warnings;
}
