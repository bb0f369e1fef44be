import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { MonitorSettings, PathList } from "../../model/monitors.ts";
import { countOf, fixed, listOf } from "../../model/words.ts";

/** The paths that a selection is made from. */
export interface Candidates {
  /** One copy of each path, the most critical first. The lists below index it. */
  paths: Path[];
  existing: number[];
  required: number[];
}

const EXCLUSIONS = {
  hold: "hold paths",
  unconstrained: "unconstrained paths",
  borrowing: "paths that borrow time",
  "no-clock": "paths without a clock",
  "other-corner": "paths that cannot be timed at this corner",
};

/** A table of predictions need not give slack, and then the slowest path is the most critical. */
const urgency = ({ slackPs, predictedPs = 0 }: Path): number =>
  slackPs === undefined ? predictedPs : -slackPs;

const namesIn = (list?: PathList): Set<string> => new Set(list?.names);

/** Why a path is no candidate, if it is not. */
function objector(settings: MonitorSettings, falsePaths: Set<number>): (path: Path) => string | undefined {
  const [excluded, testable] = [namesIn(settings.exclude), namesIn(settings.testable)];
  const { maxSlackPs = Infinity } = settings;
  return ({ number, name, exclusion, slackPs = -Infinity }) => {
    if (exclusion) return EXCLUSIONS[exclusion];
    if (excluded.has(name)) return "paths that you excluded";
    if (falsePaths.has(number)) return "false paths";
    if (settings.testable && !testable.has(name)) return "paths that are not in the testable list";
    return slackPs > maxSlackPs ? `paths with more than ${fixed(maxSlackPs)} ps of slack` : undefined;
  };
}

/** A path that must be taken, or is on the tester, is a candidate whatever speaks against it. */
export function chooseCandidates(
  all: Path[],
  settings: MonitorSettings,
  falsePaths: number[] = [],
): Candidates & { leftOut: Record<string, number>; warnings: Diagnostic[] } {
  const [existing, required] = [namesIn(settings.existing), namesIn(settings.include)];
  checkLists(settings, new Set(all.map(({ name }) => name)));
  const objectionTo = objector(settings, new Set(falsePaths));
  const byName = new Map<string, Path>();
  const leftOut: Record<string, number> = {};
  const overruled: string[] = [];
  const order = all.toSorted(
    (a, b) => Number(Boolean(a.exclusion)) - Number(Boolean(b.exclusion)) || urgency(b) - urgency(a),
  );
  for (const path of order) {
    const objection = objectionTo(path);
    const isWanted = existing.has(path.name) || required.has(path.name);
    if (!byName.has(path.name) && (isWanted || !objection)) {
      byName.set(path.name, path);
      if (objection && required.has(path.name)) overruled.push(`${path.number} (among the ${objection})`);
    } else {
      const reason = objection ?? "further copies of a path, with the same pins and edges";
      leftOut[reason] = (leftOut[reason] ?? 0) + 1;
    }
  }

  const paths = [...byName.values()];
  if (paths.length === 0) throw noCandidates(leftOut);
  const message = `Taken only because you asked: path ${listOf(overruled)}.`;
  return {
    paths,
    existing: paths.flatMap(({ name }, i) => (existing.has(name) ? i : [])),
    required: paths.flatMap(({ name }, i) => (required.has(name) && !existing.has(name) ? i : [])),
    leftOut,
    warnings: overruled.length > 0 ? [{ code: "monitors.overruled", message }] : [],
  };
}

function checkLists({ include, exclude }: MonitorSettings, known: Set<string>): void {
  const missing = include ? [...include.unmatched, ...include.names.filter((name) => !known.has(name))] : [];
  if (missing.length > 0) {
    throw new InputError({
      code: "monitors.unknown-path",
      message: `Of the paths that must be taken, the project does not have ${listOf(missing)}.`,
      hint: "Give the names or numbers that the Paths table shows.",
    });
  }
  const both = [...namesIn(include).intersection(namesIn(exclude))];
  if (both.length === 0) return;
  throw new InputError({
    code: "monitors.contradiction",
    message: `${listOf(both)} must be taken and must not be taken.`,
    hint: "Take each out of one of the two lists.",
  });
}

function noCandidates(leftOut: Record<string, number>): InputError {
  const reasons = Object.entries(leftOut).map(([reason, count]) => `${fixed(count, 0)} ${reason}`);
  if (reasons.length === 0) {
    return new InputError({
      code: "monitors.no-paths",
      message: "The project has no paths to choose from.",
      hint: "Import a timing report. No measurements are needed.",
    });
  }
  return new InputError({
    code: "monitors.no-candidates",
    message: `No path is left to choose from. Left out: ${reasons.join("; ")}.`,
    hint: "Loosen the limits, or import a report of setup paths.",
  });
}

/** How many paths are left for a method to choose, of `count` in all. */
export function openPlaces({ paths, existing, required }: Candidates, count: number): number {
  if (required.length <= count) return Math.min(count, paths.length - existing.length) - required.length;
  throw new InputError({
    code: "monitors.too-many-required",
    message: `${countOf(required.length, "path")} must be taken, but there is room for ${count}.`,
    hint: "Raise the count, or require fewer paths.",
  });
}
