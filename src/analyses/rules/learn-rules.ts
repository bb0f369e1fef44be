import { pathFamilies } from "../../features/families.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import { variancesAt, type Noise } from "../../learn/regression/noise.ts";
import { dot, weightedSquares } from "../../learn/regression/sparse.ts";
import { coveredRows, findSubgroups } from "../../learn/rules/subgroups.ts";
import { mean } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Clause, Rule, RuleAnalysis, RuleScore } from "../../model/rules.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";
import { unmeasuredPaths } from "../causes/forecast.ts";
import { endpointCount, holdOutEndpoints } from "../causes/held-out.ts";
import { noiseBesideCauses } from "../causes/search.ts";
import { studyOf, valueCount, type Study } from "../causes/study.ts";
import { clauseOf, featureTests } from "./clauses.ts";
import { labelSlowPaths, withoutSpeed, type SlowPaths } from "./slow-paths.ts";
import { untestedPaths } from "./untested.ts";

const HELD_OUT_SHARE = 1 / 3;
const ROUNDS = 10;
const LEAST_PATHS = 30;
/** The fewest paths that a rule must cover, in learning and again when held out. */
const LEAST_SUPPORT = 4;
const LEAST_LIFT = 1.5;
/** The chance that pure noise gives any rule at all. */
const FALSE_ALARM = 0.01;

export interface RuleOptions {
  /** Family ids. The default is every family. */
  features?: string[];
  seed: number;
}

/** Describes the slow paths by short rules, and keeps those that hold on endpoints that learning never saw. */
export function learnRules(dataset: Dataset, { features, seed }: RuleOptions): RuleAnalysis {
  const families = pathFamilies(features);
  const study = studyOf(dataset);
  const { paths } = study;
  const isHeld = holdOutEndpoints(paths, HELD_OUT_SHARE, seed);
  const held = paths.filter((_, i) => isHeld[i]);
  const facts = { paths: paths.length, heldOutPaths: held.length, heldOutEndpoints: endpointCount(held) };
  if (valueCount(study) < LEAST_PATHS || held.length === 0) {
    const message = `Cannot tell whether a rule describes the slow paths: ${countOf(valueCount(study), "measured path")} to ${countOf(endpointCount(paths), "endpoint")} are too few to learn one and test it.`;
    const warnings = [{ code: "rules.cannot-tell", message, hint: "Measure more paths, to more endpoints." }];
    return { headline: message, rules: [], ...facts, slowPaths: 0, rejected: 0, warnings };
  }

  const slow = labelSlowPaths(study);
  const trainingLabels = slow.labels.map((label, i) => (isHeld[i] ? NaN : label));
  const tests = featureTests(paths, families, trainingLabels, 2 * LEAST_SUPPORT);
  const noise = noiseBesideCauses(study, families, seed);
  const untested = unmeasuredPaths(dataset).paths;
  const learnt = findSubgroups(tests, trainingLabels, ROUNDS, LEAST_SUPPORT);
  const rules = learnt.flatMap((literals): Rule[] => {
    const covered = coveredRows(literals, tests, paths.length);
    const scores = scoresOf(covered, isHeld, slow);
    const critical = criticalT(FALSE_ALARM / (2 * tests.length) ** literals.length, paths.length - 3);
    if (scores.heldOut.support < LEAST_SUPPORT || scores.heldOut.lift < LEAST_LIFT) return [];
    if (!(excessZ(covered, study, noise) >= critical)) return [];
    const clauses = literals.map((literal) => clauseOf(literal, tests));
    const members = paths.filter((_, i) => covered[i]);
    const rule = {
      clauses,
      sentence: sentenceOf(clauses, scores.heldOut),
      ...scores,
      paths: members.map(({ number }) => number),
      slowPaths: paths.filter((_, i) => covered[i] && slow.labels[i] === 1).map(({ number }) => number),
      ...untestedPaths(clauses, members, untested),
    };
    return [rule];
  });
  rules.sort((a, b) => accuracy(b.heldOut) - accuracy(a.heldOut));

  const slowPaths = slow.labels.filter((label) => label === 1).length;
  return {
    headline: rules[0]?.sentence ?? "No rule describes the slow paths better than chance.",
    rules,
    slowAbovePs: slowPaths > 0 ? slow.slowAbovePs : undefined,
    ...facts,
    slowPaths,
    rejected: learnt.length - rules.length,
    warnings: [],
  };
}

/** Weighted relative accuracy, up to a factor that all rules share. */
function accuracy({ support, precision, lift }: RuleScore): number {
  return support * precision * (1 - 1 / lift);
}

function scoresOf(
  covered: Float64Array,
  isHeld: boolean[],
  { labels, mismatchPs }: SlowPaths,
): Pick<Rule, "heldOut" | "training" | "excessPs"> {
  const labelled = [...labels.keys()].filter((i) => !Number.isNaN(labels[i]));
  const [held, trained] = [labelled.filter((i) => isHeld[i]), labelled.filter((i) => !isHeld[i])];
  const scoreOn = (rows: number[]): RuleScore => {
    const [inside, slow] = [rows.filter((i) => covered[i]), rows.filter((i) => labels[i])];
    const hits = inside.filter((i) => labels[i]).length;
    const [precision, recall] = [hits / inside.length || 0, hits / slow.length || 0];
    return { support: inside.length, precision, lift: (precision * rows.length) / slow.length || 0, recall };
  };
  const meanPs = (side: number): number =>
    mean(held.filter((i) => covered[i] === side).map((i) => mismatchPs[i]));
  return { heldOut: scoreOn(held), training: scoreOn(trained), excessPs: meanPs(1) - meanPs(0) };
}

/**
 * How far a rule's paths stand out from the noise. Holding endpoints out is not enough: a busy gate that is
 * slow by chance is slow on held-out paths too.
 */
function excessZ(covered: Float64Array, { problem, predictedPs }: Study, noise: Noise): number {
  const isSound = (_: number, i: number): boolean => noise.extra[i] < Infinity;
  const sound = withoutSpeed(covered.filter(isSound), predictedPs.filter(isSound));
  let next = 0;
  const contrast = covered.map((one, i) => (isSound(one, i) ? sound[next++] : 0));
  const { effects, rows } = variancesAt(problem, noise.sizes);
  const variance =
    weightedSquares(effects, problem.z.rows.combine(contrast)) + weightedSquares(rows, contrast);
  return dot(contrast, noise.response) / Math.sqrt(variance);
}

function sentenceOf(clauses: Clause[], { support, precision, lift }: RuleScore): string {
  const conditions = listOf(clauses.map(({ text }) => text));
  const verdict = precision >= 0.5 ? "are slow" : "are more often slow";
  return `Paths that ${conditions} ${verdict}: ${percent(precision)} of ${countOf(support, "held-out path")}, ${fixed(lift)} times the usual share.`;
}
