import { z } from "zod";
import { ClockPeriods } from "../analyses/dataset/periods.ts";
import { findSpeedpaths } from "../analyses/speedpaths/find-speedpaths.ts";
import { nextPatterns } from "../analyses/speedpaths/next-patterns.ts";
import { comparablePaths } from "../analyses/speedpaths/sensitization.ts";
import { writePatterns } from "../formats/patterns/write.ts";
import type { Scope } from "../model/dataset.ts";
import type { Path } from "../model/design.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import {
  patternSettingsSchema,
  speedpathSettingsSchema,
  type SpeedpathAnalysis,
  type SpeedpathSettings,
} from "../model/speedpaths.ts";
import { loadProject, projectInput, scopedInput, type Project } from "./project.ts";
import { RunLog, staleWarnings } from "./runs.ts";
import { job, query } from "./use-case.ts";

export interface SpeedpathParameters {
  scope: Scope;
  settings: SpeedpathSettings;
}

export interface Speedpaths extends SpeedpathAnalysis {
  simulated: boolean;
}

export const speedpathRuns = new RunLog<SpeedpathParameters, Speedpaths>("speedpaths");

/** Which paths limit silicon, learned from pattern results, and whether another tester round is worth it. */
export const speedpaths = job(
  { ...scopedInput, settings: speedpathSettingsSchema.prefault({}) },
  ({ project: file, scope, settings }, progress) => {
    progress("Loading the project");
    const project = loadProject(file);
    const { design, linkable } = project;
    const analysis = findSpeedpaths(design, linkable, scope, settings, progress, project.predicting(scope));
    return speedpathRuns.keep(project, { scope, settings }, analysis.headline, {
      ...analysis,
      simulated: project.simulated,
    });
  },
);

/** The run with this id, else the newest; null where there is none. */
export const getSpeedpaths = query(
  { ...projectInput, run: z.int().optional() },
  ({ project, run }) => speedpathRuns.find(project, run) ?? null,
);

export interface TargetChoice {
  run?: number;
  /** In place of the run's own number of targets. */
  targets?: number;
  /** Adds the paths in no pattern that the model expects among the top. */
  untested?: boolean;
}

/** The paths for the next round, slowest first. Before any speedpaths run, they are the timing report's. */
export function targetPaths(
  { file, design }: Project,
  { run: id, targets, untested }: TargetChoice,
): { paths: Path[]; warnings: Diagnostic[] } {
  if (id === undefined && speedpathRuns.list(file).length === 0) {
    const periods = new ClockPeriods(design.paths);
    const periodPs = (path: Path): number => path.predictedPs! / periods.cyclesOf(path);
    const worst = comparablePaths(design).sort((a, b) => periodPs(b) - periodPs(a));
    const note = {
      code: "speedpaths.first-round",
      message: "Speedpaths have not been learned yet, so the targets are the timing report's slowest paths.",
    };
    return { paths: worst.slice(0, speedpathSettingsSchema.parse({ targets }).targets), warnings: [note] };
  }
  const run = speedpathRuns.require(file, id);
  const chosen = [
    ...run.result.ranking.slice(0, targets ?? run.parameters.settings.targets),
    ...(untested ? run.result.untested : []),
  ];
  return { paths: chosen.map(({ path }) => design.paths[path - 1]), warnings: staleWarnings(run) };
}

/** Two-vector patterns for the next round's targets, as the text of a file. The caller saves it. */
export const generatePatterns = job(
  {
    ...projectInput,
    run: z.int().optional(),
    targets: z.int().positive().optional(),
    untested: z.boolean().optional(),
    settings: patternSettingsSchema.prefault({}),
  },
  async ({ project: file, settings, ...choice }, progress) => {
    progress("Loading the project");
    const project = loadProject(file);
    const { paths, warnings } = targetPaths(project, choice);
    const { set, batch, ...outcome } = await nextPatterns(project.linkable, paths, settings, progress);
    return {
      fileName: `patterns-${batch}.txt`,
      text: writePatterns(set),
      patterns: set.patterns.length,
      targets: paths.length,
      without: outcome.without,
      warnings: [...warnings, ...outcome.warnings],
    };
  },
);
