import type { Scope } from "../../model/dataset.ts";
import type { Design } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { conditionName, dieName, type Condition } from "../../model/silicon.ts";
import type { PatternResult } from "../../model/speedpaths.ts";
import { countOf, listOf } from "../../model/words.ts";
import { isImplausible, type JoinedTester } from "../dataset/join-tester.ts";
import type { Learning } from "./learning.ts";

export const isUsed = ({ readings }: JoinedTester): boolean =>
  readings.some((reading) => typeof reading !== "string");

/** A file that shares neither a die nor a pattern with the earlier ones cannot be put on their scale. */
function apartFiles(files: JoinedTester[]): Diagnostic[] {
  const seen = new Set<unknown>();
  return files.filter(isUsed).flatMap(({ source, tester, readings }, position) => {
    const patterns = readings.flatMap((reading) => (typeof reading === "string" ? [] : reading.path));
    const own = [...tester.dies.map(dieName), ...patterns];
    const isApart = position > 0 && !own.some((one) => seen.has(one));
    for (const one of own) seen.add(one);
    if (!isApart) return [];
    return {
      code: "speedpaths.other-dies",
      file: source.name,
      message:
        "These results share no die and no pattern with the earlier ones, so a difference in die speed can pass for one between paths.",
      hint: "Run each round on the same dies, or repeat some earlier patterns.",
    };
  });
}

export function dataWarnings(
  files: JoinedTester[],
  { paths }: Design,
  scope: Scope,
  conditions: Condition[],
): Diagnostic[] {
  const warnings = files.flatMap(({ warnings: own, tester, unmatched }) => {
    const hint =
      "Import a table of each pattern's paths (pattern,path), or the two-vector patterns and the netlist.";
    const lacksPaths = tester.tests.some(({ isPattern }, i) => isPattern && unmatched[i]);
    return own.flatMap((warning) => {
      if (warning.code !== "join.unmatched") return warning;
      return unmatched.includes(true) ? { ...warning, ...(lacksPaths && { hint }) } : [];
    });
  });
  if (conditions.length > 1 && scope.condition === undefined) {
    const [chosen, ...others] = conditions.map((condition) => `"${conditionName(condition)}"`);
    warnings.push({
      code: "data.several-conditions",
      message: `The patterns ran at ${countOf(conditions.length, "condition")}; the results at ${chosen} are used.`,
      hint: `Choose among ${listOf(others)} instead (--condition).`,
    });
  }
  if (
    scope.corner === undefined &&
    new Set(paths.flatMap((path) => (path.exclusion ? [] : [path.corner]))).size > 1
  ) {
    warnings.push({
      code: "data.several-corners",
      message:
        "The reports hold several corners, and each path is taken from the one that its number or first copy is in.",
      hint: "Choose the one that the tester matches (--corner).",
    });
  }
  return [...warnings, ...apartFiles(files)];
}

export function learningWarnings(learning: Learning, patterns: PatternResult[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, hint: string): void => {
    warnings.push({ code: `speedpaths.${code}`, message, hint });
  };
  const unexplained = patterns
    .filter((pattern) => pattern.unexplained)
    .sort((a, b) => b.periodPs - a.periodPs);
  if (unexplained.length > 0) {
    warn(
      "unexplained",
      `No listed path can explain ${countOf(unexplained.length, "pattern")}, which the ranking leaves out: ${listOf(unexplained.map(({ name }) => name))}.`,
      "A path that the report lacks may limit them, or a faster pattern does not really sensitize a path listed for it.",
    );
  }
  if (isImplausible(learning.speed)) {
    warn(
      "units",
      `Patterns take ${learning.speed.toPrecision(2)} times what the report predicts, so a unit is probably wrong.`,
      "Check the unit of the results and the time unit of the report.",
    );
  }
  const clocks = new Set(learning.evidence.paths.flatMap(({ path }) => path.capture?.clock ?? []));
  if (clocks.size > 1) {
    warn(
      "several-clocks",
      `Paths of ${listOf([...clocks])} are ranked together, by the period that each needs.`,
      "If these clocks run at different rates, a path of a slow one can lead the list without limiting the chip.",
    );
  }
  const { prior, fit } = learning.model;
  if (!fit.converged)
    warn(
      "not-converged",
      "The model had not settled when it was stopped.",
      "Trust the bounds more than the delays and chances.",
    );
  if (!prior.hasGates)
    warn(
      "no-gates",
      "So many paths overlap that the model corrects cell types only, and not single gates.",
      "Import fewer paths for a closer fit.",
    );
  return warnings;
}
