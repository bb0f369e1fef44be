import type { Scope } from "../../model/dataset.ts";
import type { Design } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { conditionName, dieName, type Condition } from "../../model/silicon.ts";
import { countOf, listOf } from "../../model/words.ts";
import type { JoinedTester } from "../dataset/join-tester.ts";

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
