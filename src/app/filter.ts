import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { PathFilter } from "../analyses/filter/filter-paths.ts";
import { linkCircuit } from "../circuit/logic/link.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import { filterSettingsSchema, type FilterResult, type FilterSettings } from "../model/filter.ts";
import type { Progress } from "../model/progress.ts";
import { listOf } from "../model/words.ts";
import { loadProject, projectInput, type Project } from "./project.ts";
import { RunLog, type NewRun } from "./runs.ts";
import { job, query } from "./use-case.ts";

export interface FilterParameters {
  settings: FilterSettings;
  /** The hashes of the reports, libraries and netlists. Tester data has no bearing on the result. */
  designFiles: string[];
  /** For each of those files. Absent in older projects. */
  readerVersions?: number[];
}

const filters = new RunLog<FilterParameters, FilterResult>("filter");
const filterInput = { ...projectInput, settings: filterSettingsSchema.prefault({}) };

function parametersOf({ sources }: Project, settings: FilterSettings): FilterParameters {
  const files = sources.filter(({ report, library, netlist }) => report || library || netlist);
  return {
    settings,
    designFiles: files.map(({ sha256 }) => sha256),
    readerVersions: files.map(({ readerVersion }) => readerVersion),
  };
}

function isRunOf(parameters: FilterParameters, project: Project, settings: FilterSettings): boolean {
  // Stored settings have been through JSON, which drops what is undefined.
  return isDeepStrictEqual(parameters, JSON.parse(JSON.stringify(parametersOf(project, settings))));
}

/** Warns of those of some measured paths that the newest filter run proved false. It never runs the filter. */
export function falsePathWarnings(project: Project, measured: number[]): Diagnostic[] {
  const run = filters.find(project.file);
  if (!run || !isRunOf(run.parameters, project, run.parameters.settings)) return [];
  const removed = new Set(run.result.removed);
  const paths = measured.filter((path) => removed.has(path)).map(String);
  if (paths.length === 0) return [];
  const subject =
    paths.length === 1
      ? `Path ${paths[0]} has measurements, but was`
      : `Paths ${listOf(paths, 5)} have measurements, but were`;
  return [
    {
      code: "data.false-path-measured",
      message: `${subject} proven false in functional mode. The measurements are used all the same.`,
      hint: "A scan test can exercise a false path. Otherwise the test times another path, so check its join.",
    },
  ];
}

function prepare(
  { file, linkable, design }: Project,
  settings: FilterSettings,
  progress: Progress,
): { pathFilter: PathFilter; warnings: Diagnostic[] } {
  progress("Flattening the netlist");
  const { circuit, warnings } = linkCircuit(linkable, settings.top);
  if (design.paths.length === 0) {
    const hint = "Import a timing report.";
    throw new InputError({ code: "filter.no-paths", file, message: "The project has no paths.", hint });
  }
  return { pathFilter: new PathFilter(circuit, design.paths, settings), warnings };
}

async function runFilter(
  project: Project,
  settings: FilterSettings,
  progress: Progress,
): Promise<NewRun<FilterResult>> {
  const { pathFilter, warnings } = prepare(project, settings, progress);
  const result = await pathFilter.run(progress);
  result.warnings.unshift(...warnings);
  return filters.keep(project, parametersOf(project, settings), result.headline, result);
}

/**
 * The filter's result for a project, or nothing if it has no netlist. A stored run is reused where its
 * design files and settings are the same. Without `settings`, those of the newest run apply, else the defaults.
 */
export async function filterResultOf(
  project: Project,
  progress: Progress,
  settings?: FilterSettings,
): Promise<(NewRun<FilterResult> & { settings: FilterSettings }) | undefined> {
  if (!project.sources.some(({ netlist }) => netlist)) return undefined;
  const runs = filters.list(project.file);
  settings ??= runs[0]?.parameters.settings ?? filterSettingsSchema.parse({});
  const same = runs.find(({ parameters }) => isRunOf(parameters, project, settings));
  const run = same
    ? { id: same.id, result: filters.find(project.file, same.id)!.result }
    : await runFilter(project, settings, progress);
  return { ...run, settings };
}

/** Which paths the logic cannot exercise. */
export const filter = job(filterInput, ({ project, settings }, progress) => {
  progress("Loading the project");
  return runFilter(loadProject(project), settings, progress);
});

/** The run with this id, else the newest; null where there is none. */
export const getFilter = query(
  { ...projectInput, run: z.int().optional() },
  ({ project, run }) => filters.find(project, run) ?? null,
);

/** How kept paths are exercised. Witnesses are large and quick to find again, so runs do not store them. */
export const filterWitnesses = job(
  { ...filterInput, paths: z.array(z.int().positive()) },
  ({ project: file, settings, paths }, progress) => {
    const project = loadProject(file);
    const unknown = paths.filter((path) => path > project.design.paths.length);
    if (unknown.length > 0) {
      const message = `The project has no path ${listOf(unknown.map(String))}.`;
      throw new InputError({
        code: "filter.unknown-path",
        file,
        message,
        hint: "Give paths by their numbers.",
      });
    }
    return prepare(project, settings, progress).pathFilter.witnesses(paths, progress);
  },
);
