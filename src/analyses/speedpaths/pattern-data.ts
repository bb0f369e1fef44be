import type { Observations, Scope } from "../../model/dataset.ts";
import { marginPs, type Design, type Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import { conditionName, dieName, type Condition, type Die, type Test } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { asReported, type Prediction } from "../corners/predictor.ts";
import { siliconOf } from "../corners/silicon.ts";
import { checkScope } from "../dataset/filters.ts";
import { measuredConditions } from "../dataset/gather.ts";
import { joinTesters, readingOf, type JoinedTester, type Reading } from "../dataset/join-tester.ts";
import { ClockPeriods } from "../dataset/periods.ts";
import { assumedPeriods, observe, without } from "../dataset/select.ts";
import { dataWarnings } from "./data-warnings.ts";
import type { TimedPath } from "./delay-prior.ts";
import { Sensitization } from "./sensitization.ts";

export interface TestedPattern {
  name: string;
  paths: Path[];
  /** Indexes `PatternData.files`: the first with a test of it. */
  file: number;
}

/** Pattern results at one condition, joined to their paths. */
export interface PatternData {
  /** In order of import. */
  patterns: TestedPattern[];
  files: JoinedTester[];
  dies: Die[];
  condition: Condition;
  /** Every condition that the patterns ran at. */
  conditions: string[];
  /** The patterns' paths are those of its design. */
  prediction: Prediction;
  /** Here `path` indexes `patterns`, and `measuredPs` is a clock period. */
  observations: Observations;
  timed(path: Path): TimedPath;
  leftOut: Record<string, number>;
  warnings: Diagnostic[];
}

type Scaling = Omit<Reading, "path">;

/** How a test's stored value becomes a clock period. A delay or a slack gives one only where its paths agree. */
function scalingOf(test: Test, paths: Path[], periods: ClockPeriods): Scaling | string {
  if (test.quantity === "period") return { scale: 1, offsetPs: 0 };
  const each = paths.map((path): Scaling | undefined => {
    const [reading, cycles] = [readingOf(test, path, periods), periods.cyclesOf(path)];
    return typeof reading === "string"
      ? undefined
      : { scale: reading.scale / cycles, offsetPs: reading.offsetPs / cycles };
  });
  const [first] = each;
  return first && each.every((one) => one?.scale === first.scale && one.offsetPs === first.offsetPs)
    ? first
    : "delays and slacks of patterns whose paths do not share a known clock window";
}

/** Lets patterns go through the steps that gather results by path, each as a stage-less path of its own. */
class PatternList {
  readonly patterns: TestedPattern[] = [];
  private readonly standIns = new Map<string, Path>();

  standIn(key: string, pattern: TestedPattern): Path {
    if (!this.standIns.has(key)) {
      const number = this.patterns.push(pattern);
      this.standIns.set(key, { number, name: key, startpoint: "", endpoint: "", type: "max", stages: [] });
    }
    return this.standIns.get(key)!;
  }
}

/** Each tester file with its tests read as patterns. A test of one path is a pattern of that path. */
function asPatterns(
  joined: JoinedTester[],
  sensitization: Sensitization,
  periods: ClockPeriods,
): { files: JoinedTester[]; patterns: TestedPattern[] } {
  const listed = joined.map(({ tester }) => tester.tests.map((test) => sensitization.pathsOf(test)));
  const isPattern = joined.map(({ tester }, file) =>
    listed[file].map((paths, i) => paths !== undefined && sensitization.isPattern(tester.tests[i], paths)),
  );
  const patternDies = new Set(
    joined.flatMap(({ tester }, file) => (isPattern[file].includes(true) ? tester.dies.map(dieName) : [])),
  );
  const list = new PatternList();
  const files = joined.map((one, file): JoinedTester => {
    // Other dies have another mean speed, which would pass for a difference between paths.
    const sameSilicon =
      patternDies.size === 0 || one.tester.dies.some((die) => patternDies.has(dieName(die)));
    const readings = one.tester.tests.map((test, i): Reading | string => {
      const direct = one.readings[i];
      const paths = isPattern[file][i]
        ? listed[file][i]!
        : typeof direct === "string"
          ? direct
          : [direct.path];
      if (typeof paths === "string")
        return test.isPattern && one.unmatched[i] ? "results of patterns whose paths are not known" : paths;
      if (!sameSilicon) return "results of single paths on dies that no pattern ran on";
      const scaling = scalingOf(test, paths, periods);
      if (typeof scaling === "string") return scaling;
      const key = `${paths.map(({ number }) => number)}${isPattern[file][i] ? ` ${test.label}` : ""}`;
      const name = isPattern[file][i] ? test.label || `${test.testNumber}` : `path ${paths[0].number}`;
      return { ...scaling, path: list.standIn(key, { name, paths, file }) };
    });
    const unmatched = one.unmatched.map((lost, i) => lost && !isPattern[file][i]);
    return { ...one, readings, unmatched, warnings: sameSilicon ? one.warnings : [] };
  });
  return { files, patterns: list.patterns };
}

function requirePaths({ paths }: Design, { withoutPrediction }: Scope): void {
  if (paths.length > 0 && !withoutPrediction) return;
  throw new InputError({
    code: "data.no-measurements",
    message: "Speedpaths are found among the paths of a timing report.",
    hint: withoutPrediction
      ? "Stop filtering for tests without a path (--without-prediction)."
      : "Import one.",
  });
}

/** Joins a project's pattern results to their paths, and keeps those in scope. */
export function selectPatterns(
  design: Design,
  sources: Source[],
  scope: Scope,
  predict = asReported(design),
): PatternData {
  requirePaths(design, scope);
  checkScope(scope, design, sources);
  const periods = new ClockPeriods(design.paths, scope.periodsPs);
  const sensitization = new Sensitization(design, sources, scope.corner);
  const { files, patterns } = asPatterns(
    joinTesters(design, sources, periods, scope.corner),
    sensitization,
    periods,
  );

  const conditions = measuredConditions(files);
  const chosen = scope.condition ?? conditions.map(conditionName)[0];
  const condition = conditions.find((one) => conditionName(one) === chosen)!;
  const warnings = [
    ...dataWarnings(files, design, scope, conditions),
    ...sensitization.warnings(),
    ...assumedPeriods(periods.clocks),
  ];
  const patternOf = ({ number }: Path): TestedPattern => patterns[number - 1];
  const all = observe(files, scope, chosen, warnings);
  const withCycles = (path: Path): { path: Path; cycles: number } => ({
    path,
    cycles: periods.cyclesOf(path),
  });
  const prediction = predict(
    siliconOf(condition, all.observations, (i) => patternOf(all.paths[i]).paths.map(withCycles)),
  );
  const moved = ({ number }: Path): Path => prediction.design.paths[number - 1];
  const isLost = (standIn: Path): boolean =>
    patternOf(standIn).paths.some((path) => moved(path).exclusion === "other-corner");
  const observed = all.paths.some(isLost) ? observe(without(files, isLost), scope, chosen, warnings) : all;
  const { dies, observations, leftOut } = observed;
  const stillHolds = ({ code }: Diagnostic): boolean =>
    !prediction.library || code !== "data.several-corners";
  return {
    patterns: observed.paths
      .map(patternOf)
      .map((pattern) => ({ ...pattern, paths: pattern.paths.map(moved) })),
    files,
    dies,
    condition,
    conditions: conditions.map(conditionName),
    prediction,
    observations,
    timed(path) {
      const cycles = periods.cyclesOf(design.paths[path.number - 1]);
      return {
        path,
        cycles,
        reportPs: (path.predictedPs! - (scope.withoutMargin ? marginPs(path) : 0)) / cycles,
      };
    },
    leftOut,
    warnings: [...prediction.warnings, ...warnings.filter(stillHolds)],
  };
}
