import { holdersOf, valueOf } from "../../learn/cover/problem.ts";
import type { Path } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Monitor, MonitorSelection, MonitorSettings, UncoveredEffect } from "../../model/monitors.ts";
import type { Progress } from "../../model/progress.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { chooseCandidates, type Candidates } from "./candidates.ts";
import { crossings, type EffectSpace } from "./effects.ts";
import { Selector, type Grouping } from "./selector.ts";

/** The count of the paper, and for a small design one path in ten. */
const USUAL_COUNT = 150;
const MOST_PATHS_LISTED = 100;

function describeMonitors(
  candidates: Candidates,
  space: EffectSpace,
  chosen: number[],
  grouping: Grouping,
): Monitor[] {
  const seen = crossings(space, chosen);
  const sizes = new Int32Array(candidates.paths.length);
  for (const monitor of grouping.monitor) sizes[monitor]++;
  return chosen
    .toSorted((a, b) => a - b)
    .map((index) => {
      const { number, name, startpoint, endpoint, slackPs } = candidates.paths[index];
      const unlessRequired = candidates.existing.includes(index) ? "existing" : "chosen";
      return {
        path: number,
        name,
        role: candidates.required.includes(index) ? "required" : unlessRequired,
        startpoint,
        endpoint,
        slackPs,
        effects: space.sets[index].length,
        onlyHere: [...space.sets[index]].flatMap((e) => (seen[e] === 1 ? space.effects[e].title : [])),
        standsFor: sizes[index],
      };
    });
}

function describeCoverage(
  paths: Path[],
  space: EffectSpace,
  chosen: number[],
): Pick<MonitorSelection, "effects" | "covered" | "coverage" | "weightedCoverage" | "byKind" | "uncovered"> {
  const { effects, weights, needs } = space;
  const seen = crossings(space, chosen);
  const holders = holdersOf(space);
  const isCovered = (e: number): boolean => seen[e] >= needs[e];
  const uncovered = effects.flatMap(({ id, title }, e): UncoveredEffect[] => {
    if (isCovered(e)) return [];
    const some = holders[e].slice(0, MOST_PATHS_LISTED).map((index) => paths[index].number);
    return [{ id, title, weight: weights[e], monitors: seen[e], candidates: holders[e].length, paths: some }];
  });
  const covered = effects.length - uncovered.length;
  return {
    effects: effects.length,
    covered,
    coverage: covered / effects.length,
    weightedCoverage: valueOf(space, chosen) / valueOf(space, [...paths.keys()]),
    byKind: Array.from(
      Map.groupBy(effects.keys(), (e) => effects[e].kind),
      ([kind, own]) => ({ kind, effects: own.length, covered: own.filter(isCovered).length }),
    ),
    uncovered: uncovered.sort((a, b) => b.weight - a.weight || b.candidates - a.candidates),
  };
}

/** Never rounds up to 100%, which would say that nothing is left. */
const shareOf = (share: number): string => percent(share < 1 ? Math.min(share, 0.999) : 1, share < 1 ? 1 : 0);

function headlineOf(selection: Omit<MonitorSelection, "headline">, settings: MonitorSettings): string {
  const { monitors, candidates, effects, coverage, weightedCoverage, proof, resolution } = selection;
  const existing = monitors.filter(({ role }) => role === "existing").length;
  const added = countOf(monitors.length - existing, existing > 0 ? "new path" : "path");
  const paths = existing > 0 ? `${added} and the ${fixed(existing, 0)} on the tester` : added;
  const often = settings.repeats > 1 ? ` ${settings.repeats} times over` : "";
  const byRisk = settings.weights.length > 0 ? ` (${shareOf(weightedCoverage)} by risk)` : "";
  const answer = `${paths} ${monitors.length === 1 ? "covers" : "cover"} ${shareOf(coverage)}${byRisk} of the ${countOf(effects, "feature")} on ${countOf(candidates, "candidate path")}${often}.`;
  if (resolution) {
    const { resolved, features, withinShare } = resolution;
    return `${answer} They should size ${fixed(resolved, 0)} of ${countOf(features, "possible cause")} to within ±${percent(withinShare)}.`;
  }
  if (!proof || coverage === 1) return answer;
  return `${answer} ${proof.gap === 0 ? "No other choice does better." : `That is within ${percent(Math.ceil(1000 * proof.gap) / 1000, 1)} of the best possible.`}`;
}

function shortfallWarnings(asked: number, available: number): Diagnostic[] {
  const message = `There is room for ${countOf(asked, "path")}, but only ${fixed(available, 0)} can be chosen, so all are taken.`;
  return asked > available ? [{ code: "monitors.few-candidates", message }] : [];
}

/** Chooses the paths to measure. `falsePaths` are the numbers of those that cannot be sensitized. */
export async function selectMonitors(
  all: Path[],
  settings: MonitorSettings,
  falsePaths: number[] = [],
  progress: Progress = () => {},
): Promise<MonitorSelection> {
  progress("Listing the features");
  const { leftOut, warnings, ...candidates } = chooseCandidates(all, settings, falsePaths);
  const { paths, existing, required } = candidates;
  const available = paths.length - existing.length;
  const { count = Math.max(required.length, Math.min(USUAL_COUNT, Math.ceil(available / 10))) } = settings;
  const selector = new Selector(candidates, settings);
  const { space } = selector;

  progress("Choosing paths");
  const choice = await selector.choose(settings.method, count);
  const { chosen, proof, resolution } = choice;
  progress("Grouping similar paths");
  const grouping = choice.grouping ?? selector.groupAround(chosen);
  const selection = {
    monitors: describeMonitors(candidates, space, chosen, grouping),
    candidates: paths.length,
    ...describeCoverage(paths, space, chosen),
    proof,
    resolution,
    fuzziness: grouping.fuzziness,
    clusters: {
      path: paths.map(({ number }) => number),
      monitor: Array.from(grouping.monitor, (index) => paths[index].number),
      membership: Array.from(grouping.membership, (share) => Number(share.toFixed(3))),
    },
    leftOut,
    warnings: [
      ...warnings,
      ...space.warnings,
      ...shortfallWarnings(count, available),
      ...(choice.warnings ?? []),
    ],
  };
  return { headline: headlineOf(selection, settings), ...selection };
}
