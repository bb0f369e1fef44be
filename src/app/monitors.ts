import { z } from "zod";
import { EFFECT_FAMILIES, placesOf } from "../analyses/monitors/effect-sources.ts";
import { selectMonitors } from "../analyses/monitors/select-monitors.ts";
import { studyMonitors } from "../analyses/monitors/study-monitors.ts";
import { isAvailable } from "../features/families.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import {
  monitorSettingsSchema,
  type MonitorSelection,
  type MonitorSettings,
  type MonitorStudy,
} from "../model/monitors.ts";
import type { Progress } from "../model/progress.ts";
import { countOf, fixed, listOf } from "../model/words.ts";
import { filterResultOf } from "./filter.ts";
import { loadProject, projectInput, type Project } from "./project.ts";
import { RunLog, type NewRun } from "./runs.ts";
import { job, query } from "./use-case.ts";

export interface Monitors extends MonitorSelection {
  /** How false paths were kept out, or that they were not. */
  filtering: { by: "filter" | "list" | "none"; sentence: string };
}

export const EFFECT_FAMILY_IDS = EFFECT_FAMILIES.map(({ id }) => id);

export const selections = new RunLog<{ settings: MonitorSettings }, Monitors>("monitors", "select");
const studies = new RunLog<{ selection: number }, MonitorStudy>("monitor study", "select --compare");

interface Filtering extends Pick<Monitors, "filtering" | "warnings"> {
  falsePaths: number[];
}

function unfiltered(why: string, hint?: string): Filtering {
  const sentence = `The selection is unfiltered, so some paths may be false: ${why}.`;
  const warnings = hint ? [{ code: "monitors.unfiltered", message: sentence, hint }] : [];
  return { filtering: { by: "none", sentence }, falsePaths: [], warnings };
}

async function filtered(
  project: Project,
  { testable, filter }: MonitorSettings,
  progress: Progress,
): Promise<Filtering> {
  if (testable) {
    const { entries, unmatched, names, source } = testable;
    const sentence = `${fixed(entries - unmatched.length, 0)} of the ${countOf(entries, "entry", "entries")} in ${source} joined, and give ${countOf(names.length, "testable path")}.`;
    return { filtering: { by: "list", sentence }, falsePaths: [], warnings: [] };
  }
  if (!filter) return unfiltered("the filter was turned off");
  const run = project.design.paths.length > 0 ? await filterResultOf(project, progress) : undefined;
  if (!run)
    return unfiltered(
      "the project has no netlist",
      "Import Verilog and Liberty, or give your own list of testable paths.",
    );
  const held = Object.entries(run.settings.hold).map(([pin, level]) => `${pin} at ${level}`);
  const { headline, removed, warnings } = run.result;
  const sentence = held.length > 0 ? `${headline} Held: ${listOf(held)}.` : headline;
  return { filtering: { by: "filter", sentence }, falsePaths: removed, warnings };
}

function unmatchedWarnings({ testable, exclude, existing }: MonitorSettings): Diagnostic[] {
  return [testable, exclude, existing].flatMap((list) =>
    list?.unmatched.length
      ? {
          code: "monitors.unmatched",
          message: `${fixed(list.unmatched.length, 0)} of the ${countOf(list.entries, "entry", "entries")} in ${list.source} joined no path: ${listOf(list.unmatched)}.`,
          hint: "Check that the list was made from the same design and timing report.",
        }
      : [],
  );
}

/** Which paths to measure. It needs no measurements. The filter runs with the settings that it last had. */
export const select = job(
  { ...projectInput, settings: monitorSettingsSchema.prefault({}) },
  async ({ project: file, settings }, progress) => {
    progress("Loading the project");
    const project = loadProject(file);
    const { filtering, falsePaths, warnings } = await filtered(project, settings, progress);
    const selection = await selectMonitors(project.design.paths, settings, falsePaths, progress);
    return selections.keep(project, { settings }, selection.headline, {
      ...selection,
      filtering,
      warnings: [...warnings, ...unmatchedWarnings(settings), ...selection.warnings],
    });
  },
);

/**
 * Coverage against the count for every method, the elbow, the cluster map and the error injection.
 * A selection that the project could not keep is given by its settings, and is made again.
 */
export const studySelection = job(
  { ...projectInput, run: z.union([z.int(), monitorSettingsSchema]) },
  async ({ project: file, run }, progress): Promise<NewRun<MonitorStudy>> => {
    const { id, parameters, result } =
      typeof run === "number"
        ? selections.require(file, run)
        : {
            ...(await select.run({ project: file, settings: run }, progress)),
            parameters: { settings: run },
          };
    const project = loadProject(file);
    const study = await studyMonitors(project.design.paths, parameters.settings, result, progress);
    return id === undefined
      ? { result: study }
      : studies.keep(project, { selection: id }, `Study of run ${id}`, study);
  },
);

/** The selection with this id, else the newest, with its study if it has one; null where there is none. */
export const getSelection = query({ ...projectInput, run: z.int().optional() }, ({ project, run }) => {
  const selection = selections.find(project, run);
  if (!selection) return null;
  const kept = studies.list(project).find(({ parameters }) => parameters.selection === selection.id);
  return { ...selection, study: kept && studies.find(project, kept.id)?.result };
});

export const listSelections = query(projectInput, ({ project }) =>
  selections.list(project).map(({ id, createdAt, stale, parameters: { settings } }) => ({
    id,
    createdAt,
    stale,
    method: settings.method,
    count: settings.count,
  })),
);

/** What a selection can be asked for here: the cells to weigh, the families, and whether there is a netlist. */
export const selectionChoices = query(projectInput, ({ project }) => {
  const { design, sources } = loadProject(project);
  const cells = new Map<string, number>();
  for (const { stages } of design.paths) {
    for (const cell of new Set(stages.map((stage) => stage.cell)))
      cells.set(cell, (cells.get(cell) ?? 0) + 1);
  }
  return {
    paths: design.paths.length,
    hasNetlist: sources.some(({ netlist }) => netlist),
    cells: Array.from(cells, ([cell, paths]) => ({ cell, paths })).sort((a, b) => b.paths - a.paths),
    families: EFFECT_FAMILIES.filter((family) => isAvailable(family, design.paths, [])).map((family) => ({
      id: family.id,
      title: family.title,
      isPlace: family.level === "path" && family.effect === "place",
    })),
  };
});

/** Where the gates of some paths are, from launch to capture. A path without a place is left out. */
export const pathPlaces = query(
  { ...projectInput, paths: z.array(z.int().positive()) },
  ({ project, paths }) => {
    const { design } = loadProject(project);
    const routes = paths.flatMap((path) =>
      design.paths[path - 1] ? { path, places: placesOf(design.paths[path - 1]) } : [],
    );
    return { dieArea: design.dieArea, routes: routes.filter(({ places }) => places.length > 0) };
  },
);
