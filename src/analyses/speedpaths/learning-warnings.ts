import type { Diagnostic } from "../../model/diagnostic.ts";
import type { PatternResult } from "../../model/speedpaths.ts";
import { countOf, listOf } from "../../model/words.ts";
import { isImplausible } from "../dataset/join-tester.ts";
import type { Learning } from "./learning.ts";

export function learningWarnings(learning: Learning, patterns: PatternResult[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, hint: string): void => {
    warnings.push({ code, message, hint });
  };
  const unexplained = patterns
    .filter((pattern) => pattern.unexplained)
    .sort((a, b) => b.periodPs - a.periodPs);
  if (unexplained.length > 0) {
    warn(
      "speedpaths.unexplained",
      `No listed path can explain ${countOf(unexplained.length, "pattern")}, which the ranking leaves out: ${listOf(unexplained.map(({ name }) => name))}.`,
      "A path that the report lacks may limit them, or a faster pattern does not really sensitize a path listed for it.",
    );
  }
  if (isImplausible(learning.speed)) {
    warn(
      "speedpaths.units",
      `Patterns take ${learning.speed.toPrecision(2)} times what the report predicts, so a unit is probably wrong.`,
      "Check the unit of the results and the time unit of the report.",
    );
  }
  const clocks = new Set(learning.evidence.paths.flatMap(({ path }) => path.capture?.clock ?? []));
  if (clocks.size > 1) {
    warn(
      "speedpaths.several-clocks",
      `Paths of ${listOf([...clocks])} are ranked together, by the period that each needs.`,
      "If these clocks run at different rates, a path of a slow one can lead the list without limiting the chip.",
    );
  }
  const { prior, fit } = learning.model;
  if (!fit.converged)
    warn(
      "speedpaths.not-converged",
      "The model had not settled when it was stopped.",
      "Trust the bounds more than the delays and chances.",
    );
  if (!prior.hasGates)
    warn(
      "speedpaths.no-gates",
      "So many paths overlap that the model corrects cell types only, and not single gates.",
      "Import fewer paths for a closer fit.",
    );
  return warnings;
}
