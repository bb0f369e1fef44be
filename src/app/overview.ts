import { Corners } from "../analyses/corners/corners.ts";
import { describeCorners, type CornerOverview } from "../analyses/corners/describe.ts";
import { scopeChoices, type ScopeChoices } from "../analyses/dataset/filters.ts";
import { measuredConditions } from "../analyses/dataset/gather.ts";
import { joinTesters, type JoinedTester } from "../analyses/dataset/join-tester.ts";
import { ClockPeriods, type ClockPeriod } from "../analyses/dataset/periods.ts";
import { standAlone } from "../analyses/dataset/unpredicted.ts";
import { assembleDesign } from "../analyses/design/assemble.ts";
import { designCoverage, type JoinShare } from "../analyses/design/coverage.ts";
import { CAUSE_FAMILIES, FAMILIES, isAvailable } from "../features/families.ts";
import type { FeatureFamily, PathFamily } from "../features/family.ts";
import type { Design } from "../model/design.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { conditionName, dieName } from "../model/silicon.ts";
import type { Source, StoredSource } from "../model/source.ts";
import type { Exclusion } from "../model/timing.ts";
import { describeSource, type SourceDescription } from "./describe-source.ts";
import { electricalDataOf } from "./electrical.ts";
import { loadProject, projectInput } from "./project.ts";
import { olderReaderWarnings } from "./reread.ts";
import { query } from "./use-case.ts";

/** How the results of one tester file meet the paths. */
export interface Match {
  results: number;
  matched: number;
  /** Those that should have found a path, which patterns and shmoos need not. */
  unmatched: number;
  /** The rest, by reason. */
  leftOut: Record<string, number>;
  joinedBy: JoinedTester["joinedBy"];
}

export interface FamilySummary extends Pick<FeatureFamily, "id" | "title" | "needs" | "level"> {
  available: boolean;
  hasKernel: boolean;
  /** Of a family of real values. */
  unit?: PathFamily["unit"];
  effect?: PathFamily["effect"];
}

/** How a set of files fits together. */
export interface Fit extends Omit<CornerOverview, "warnings"> {
  /** By the hash of each tester file. Empty without a timing report, when there is nothing to match. */
  matches: Record<string, Match>;
  paths: number;
  /** Paths that are kept but cannot be compared with a path-delay test. */
  excludedPaths: Partial<Record<Exclusion, number>>;
  measuredPaths: number;
  dies: number;
  /** Results that an analysis can use. */
  measurements: number;
  clocks: ClockPeriod[];
  shares: JoinShare[];
  families: FamilySummary[];
  choices: ScopeChoices;
  /** Those of `choices.conditions` at which some path was measured. */
  measuredConditions: string[];
  /** About how the files fit together. Each file's own warnings are with the file. */
  warnings: Diagnostic[];
}

export interface Overview extends Fit {
  simulated: boolean;
  sources: (SourceDescription & Pick<StoredSource, "id" | "importedAt">)[];
}

function matchOf({ tester, readings, unmatched: isUnmatched, joinedBy }: JoinedTester): Match {
  const leftOut: Record<string, number> = {};
  let [matched, unmatched] = [0, 0];
  tester.results.test.forEach((test, i) => {
    const reading = tester.results.superseded[i] ? "results replaced by a retest" : readings[test];
    if (typeof reading === "string") leftOut[reading] = (leftOut[reading] ?? 0) + 1;
    else matched++;
    if (isUnmatched[test]) unmatched++;
  });
  return { results: tester.results.test.length, matched, unmatched, leftOut, joinedBy };
}

/** As `fitOf`, for files that are about to be imported, together with those that the project has. */
export function fitOfFiles(sources: Source[], project?: string): Fit {
  const corners = new Corners(sources, project === undefined ? undefined : electricalDataOf(project));
  return fitOf(assembleDesign(sources, corners), sources, corners);
}

export function fitOf(design: Design, sources: Source[], corners = new Corners(sources)): Fit {
  const periods = new ClockPeriods(design.paths);
  const joined = joinTesters(design, sources, periods);
  const testers = design.paths.length > 0 ? joined : standAlone(joined, sources);
  const matches = new Map(testers.map((tester) => [tester.source.sha256, matchOf(tester)]));
  const measured = new Set(
    testers.flatMap(({ readings }) => readings.flatMap((one) => (typeof one === "string" ? [] : one.path))),
  );
  const dies = testers.flatMap(({ tester, source }) =>
    matches.get(source.sha256)!.matched > 0 ? tester.dies : [],
  );
  const comparable = measured.size > 0 ? [...measured] : design.paths.filter(({ exclusion }) => !exclusion);
  const excludedPaths: Overview["excludedPaths"] = {};
  for (const { exclusion } of design.paths)
    if (exclusion) excludedPaths[exclusion] = (excludedPaths[exclusion] ?? 0) + 1;
  const { shares, warnings } = designCoverage(design, sources, corners);
  const { warnings: aboutCorners, ...libraries } = describeCorners(corners);

  return {
    matches: design.paths.length > 0 ? Object.fromEntries(matches) : {},
    paths: design.paths.length,
    excludedPaths,
    measuredPaths: measured.size,
    dies: new Set(dies.map(dieName)).size,
    measurements: matches.values().reduce((sum, { matched }) => sum + matched, 0),
    clocks: periods.clocks,
    shares,
    families: CAUSE_FAMILIES.map((family) => {
      const { id, title, needs, level } = family;
      const values = family.level === "path" && { unit: family.unit, effect: family.effect };
      const hasKernel = FAMILIES.includes(family) && family.level !== "die";
      return {
        id,
        title,
        needs,
        level,
        ...values,
        hasKernel,
        available: isAvailable(family, comparable, dies),
      };
    }),
    ...libraries,
    choices: scopeChoices(design, sources),
    measuredConditions: measuredConditions(testers).map(conditionName),
    warnings: [
      ...olderReaderWarnings(sources),
      ...warnings,
      ...aboutCorners,
      ...testers.flatMap((tester) => tester.warnings),
    ],
  };
}

/** What a project holds, how its files join, and what a missing file would add. */
export const overview = query(projectInput, ({ project }): Overview => {
  const { design, sources, corners, simulated } = loadProject(project);
  const described = sources.map((source) => ({
    ...describeSource(source),
    id: source.id,
    importedAt: source.importedAt,
  }));
  return { simulated, sources: described, ...fitOf(design, sources, corners) };
});
