import { median } from "../../learn/statistics.ts";
import { couldBeCorner, type CornerRange } from "../../model/corners.ts";
import { windowPs, type Design, type Path } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { EXACT, referenceName, type Test, type TesterData } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { countOf, listOf } from "../../model/words.ts";
import { PathFinder, type Join, type JoinMethod, type Miss } from "../join.ts";
import type { ClockPeriods } from "./periods.ts";

/** Turns a test's stored value into a launch-to-capture time: `offsetPs + scale * value`. */
export interface Reading {
  path: Path;
  scale: number;
  offsetPs: number;
}

/** How one tester file meets the design. */
export interface JoinedTester {
  source: Source;
  tester: TesterData;
  /** For each test, how to read it, or a plural phrase that says why it cannot be compared. */
  readings: (Reading | string)[];
  /** For each test, whether it should have found a path and did not. */
  unmatched: boolean[];
  /** How many tests joined in each way. */
  joinedBy: Partial<Record<JoinMethod, number>>;
  warnings: Diagnostic[];
}

const MISSES: Record<Miss, string> = {
  unknown: "results of tests that match no path",
  ambiguous: "results of tests that match more than one path",
  conflict: "results whose path number disagrees with their start and end",
  several: "results of patterns that exercise several paths",
  "other-corner": "results of paths that the chosen corner does not have",
};

/** Silicon that is further than this factor from its prediction is more likely a mistake than a finding. */
const PLAUSIBLE_RATIO = 3;
/** A supply that is this share from the report's can make more of a difference than that. */
const OTHER_SUPPLY = 0.1;
const RATIO_SAMPLE = 10_000;

export function readingOf({ quantity }: Test, path: Path, periods: ClockPeriods): Reading | string {
  if (path.exclusion) return `results of paths with no setup prediction (${path.exclusion})`;
  if (quantity !== "slack") {
    return { path, scale: quantity === "period" ? periods.cyclesOf(path) : 1, offsetPs: 0 };
  }
  const offsetPs = windowPs(path) ?? path.predictedPs! + (path.slackPs ?? NaN);
  return Number.isNaN(offsetPs) ? "slacks of paths whose clock is unknown" : { path, scale: -1, offsetPs };
}

/** Measured over predicted, typically; NaN where nothing can be compared. */
function typicalRatio({ results }: TesterData, readings: (Reading | string)[]): number {
  const ratios: number[] = [];
  const step = Math.ceil(results.test.length / RATIO_SAMPLE);
  for (let i = 0; i < results.test.length; i += step) {
    const reading = readings[results.test[i]];
    if (typeof reading === "string" || results.bound[i] !== EXACT) continue;
    ratios.push((reading.offsetPs + reading.scale * results.valuePs[i]) / reading.path.predictedPs!);
  }
  return median(ratios);
}

export const isImplausible = (ratio: number): boolean =>
  ratio > PLAUSIBLE_RATIO || ratio < 1 / PLAUSIBLE_RATIO;

/** An imported corner can account for a ratio, and so can a supply that differs from the report's in the right way. */
function isWrongUnit(ratio: number, { conditions }: TesterData, range?: CornerRange): boolean {
  if (!isImplausible(ratio) || !range) return isImplausible(ratio);
  if (!isImplausible(ratio / (ratio > 1 ? range.slowest : range.fastest))) return false;
  if (ratio > range.fastest && ratio < range.slowest) return false;
  const isOtherSupply = conditions.some(({ voltageV = NaN }) => {
    const share = voltageV / (range.voltageV ?? NaN) - 1;
    return ratio > 1 ? share < -OTHER_SUPPLY : share > OTHER_SUPPLY;
  });
  return !(isOtherSupply && couldBeCorner(ratio));
}

function warningsOf(
  { source, tester, readings, unmatched, joinedBy }: JoinedTester,
  range?: CornerRange,
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, hint: string): void => {
    warnings.push({ code, file: source.name, message, hint });
  };
  const ratio = typicalRatio(tester, readings);
  if (isWrongUnit(ratio, tester, range)) {
    const factor = (ratio > 1 ? ratio : 1 / Math.abs(ratio)).toLocaleString("en-US", {
      maximumSignificantDigits: 2,
    });
    warn(
      "join.units",
      `Measurements are about ${ratio > 1 ? `${factor} times` : `1/${factor} of`} the prediction, so a unit is probably wrong.`,
      "Check the unit of this file and the time unit of the report; remove the wrong import and import it again.",
    );
  }
  const lost = tester.tests.filter((_, i) => unmatched[i]);
  if (lost.length > 0) {
    const names = lost.map(referenceName);
    warn(
      "join.unmatched",
      `${lost.length} of ${countOf(tester.tests.length, "test")} cannot be joined to one path: ${listOf(names)}.`,
      "Import a mapping table (test,path), or choose how tests join in the import dialog or a recipe.",
    );
  }
  const guessed = source.recipe?.join
    ? 0
    : (joinedBy["number-in-name"] ?? 0) + (joinedBy["test-number"] ?? 0);
  if (guessed > 0) {
    const what = joinedBy["test-number"] ? "their test number" : "the number in their name";
    warn(
      "join.guessed",
      `${countOf(guessed, "test")} were joined by taking ${what} for the path's position in the report.`,
      "If the test program numbers paths in another way, import a mapping table (test,path).",
    );
  }
  return warnings;
}

function joinOne(
  source: Source,
  tester: TesterData,
  finder: PathFinder,
  periods: ClockPeriods,
  patternNames: Set<string>,
  range?: CornerRange,
): JoinedTester {
  const read = (joins: Join[]): (Reading | string)[] =>
    joins.map(({ path, miss }, i) => (path ? readingOf(tester.tests[i], path, periods) : MISSES[miss]));
  const rule = source.recipe?.join;
  // A two-vector pattern may be named after the path that it targets, but it exercises others too.
  let joins = tester.tests.map((test): Join =>
    patternNames.has(test.label) && finder.mapped(test).length === 0
      ? { miss: "several" }
      : finder.find(test, rule),
  );
  if ((rule?.by ?? "auto") === "auto" && joins.every(({ miss }) => miss === "unknown")) {
    // Test numbers are the last resort, and count only where all of them fit and the values agree.
    const numbered = tester.tests.map((test) => finder.find(test, { by: "test-number" }));
    const distinct = new Set(numbered.flatMap(({ path }) => path ?? [])).size === numbered.length;
    if (distinct && !isWrongUnit(typicalRatio(tester, read(numbered)), tester, range)) joins = numbered;
  }

  const readings = read(joins);
  const joinedBy: JoinedTester["joinedBy"] = {};
  const unmatched = joins.map(({ by, miss }, i) => {
    if (by) joinedBy[by] = (joinedBy[by] ?? 0) + 1;
    const standsAlone = miss === "unknown" && (source.shmoos?.length || rule?.by === "none");
    if (standsAlone)
      readings[i] = `${source.shmoos?.length ? "shmoo walls" : "results"} that belong to no path`;
    return !standsAlone && (miss === "unknown" || miss === "ambiguous" || miss === "conflict");
  });
  const joined = { source, tester, readings, unmatched, joinedBy, warnings: [] };
  return { ...joined, warnings: warningsOf(joined, range) };
}

export function joinTesters(
  design: Design,
  sources: Source[],
  periods: ClockPeriods,
  corner?: string,
): JoinedTester[] {
  const finder = new PathFinder(design.paths, sources, corner);
  const patternNames = new Set(
    sources.flatMap(({ patterns }) => patterns?.patterns.map(({ name }) => name) ?? []),
  );
  return sources.flatMap((source) =>
    source.tester ? joinOne(source, source.tester, finder, periods, patternNames, design.cornerRange) : [],
  );
}
