import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { ClockPeriods } from "../analyses/dataset/periods.ts";
import { netlistMismatch } from "../analyses/design/other-netlist.ts";
import { stageChoices } from "../analyses/retime/choices.ts";
import { replacementsFor, swappableGate } from "../analyses/retime/edits.ts";
import { LearnedCauses } from "../analyses/retime/learned.ts";
import { retimeDesign } from "../analyses/retime/retime.ts";
import { Retimer } from "../analyses/retime/retimer.ts";
import { TimingGraph } from "../circuit/delay/graph.ts";
import { linkCircuit } from "../circuit/logic/link.ts";
import type { Scope } from "../model/dataset.ts";
import type { Path } from "../model/design.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import { whatIfSchema, type WhatIf } from "../model/retime.ts";
import { AT_LEAST } from "../model/silicon.ts";
import { countOf } from "../model/words.ts";
import { diagnoses } from "./diagnose.ts";
import { pathRows } from "./paths.ts";
import { loadProject, projectInput, scopedInput, type Project } from "./project.ts";
import { staleWarnings } from "./runs.ts";
import { query } from "./use-case.ts";

const whatIfInput = { ...scopedInput, whatIf: whatIfSchema.prefault({}) };

export function requirePath({ file, design }: Project, number: number): Path {
  const path = design.paths[number - 1];
  if (path) return path;
  throw new InputError({
    code: "path.unknown",
    file,
    message: `There is no path ${number}.`,
    hint: "Give its number.",
  });
}

function prepare({ file, linkable: sources, design: { paths } }: Project): {
  retimer: Retimer;
  warnings: Diagnostic[];
} {
  if (!sources.some(({ library }) => library) || paths.every(({ stages }) => stages.length === 0)) {
    throw new InputError({
      code: "retime.missing-files",
      file,
      message: "Re-timing needs a timing report with stages, and its Liberty.",
      hint: "Import both. SPEF and the netlist make it more exact.",
    });
  }
  const circuit = sources.some(({ netlist }) => netlist) ? linkCircuit(sources).circuit : undefined;
  const mismatch = circuit && netlistMismatch(circuit, paths);
  const hint = "Import the netlist that the report was written for.";
  return {
    retimer: new Retimer(new TimingGraph(sources, paths, mismatch ? undefined : circuit), paths),
    warnings: mismatch
      ? [{ code: "retime.other-netlist", message: `${mismatch} The netlist is not used.`, hint }]
      : [],
  };
}

const prepared = new WeakMap<Project, ReturnType<typeof prepare>>();

function load(file: string): ReturnType<typeof prepare> & { project: Project } {
  const project = loadProject(file, "electrical");
  if (!prepared.has(project)) prepared.set(project, prepare(project));
  return { project, ...prepared.get(project)! };
}

function learned(
  file: string,
  scope: Scope,
  whatIf: WhatIf,
): { causes?: LearnedCauses; warnings: Diagnostic[] } {
  if (!whatIf.applyCauses) return { warnings: [] };
  const run = diagnoses.require(file);
  const warnings = staleWarnings(run);
  // A stored scope has been through JSON, which drops what is undefined.
  if (!isDeepStrictEqual(run.parameters.scope, JSON.parse(JSON.stringify(scope)))) {
    warnings.push({
      code: "run.other-filter",
      message: `The causes are those of run ${run.id}, which took other measurements than these.`,
      hint: "Diagnose again with the same filter.",
    });
  }
  return { causes: new LearnedCauses(run.result.causes), warnings };
}

function measured(
  project: Project,
  scope: Scope,
): { measuredPs: Map<number, number>; warnings: Diagnostic[] } {
  const rows = pathRows(project, scope).filter((row) => row.measuredPs !== undefined);
  const measuredPs = new Map(rows.map((row) => [row.path, row.measuredPs!]));
  const observations = rows.length > 0 ? project.select(scope).dataset.observations : undefined;
  const cutOff = new Set(observations?.path.filter((_, i) => observations.bound[i] === AT_LEAST)).size;
  const message = `${countOf(cutOff, "path")} ran off the slow end of the tester's search on some dies. Means leave those results out, so the top frequency may be too high.`;
  return { measuredPs, warnings: cutOff > 0 ? [{ code: "retime.cut-off", message }] : [] };
}

/** Every path timed from the library, and what swaps, loads and the learned causes would change. */
export const retime = query(whatIfInput, ({ project: file, scope, whatIf }, progress) => {
  progress("Loading the project");
  const { project, retimer, warnings } = load(file);
  const { causes, warnings: aboutRun } = learned(file, scope, whatIf);
  const { measuredPs, warnings: aboutSilicon } = measured(project, {
    ...scope,
    withoutPrediction: undefined,
  });
  progress("Re-timing");
  const periods = new ClockPeriods(project.design.paths, scope.periodsPs);
  const result = retimeDesign(retimer, whatIf, { measuredPs, periods, causes });
  return {
    ...result,
    simulated: project.simulated,
    warnings: [...warnings, ...aboutRun, ...aboutSilicon, ...result.warnings],
  };
});

/** One path's stages under the changes so far, and the best further swap at each. */
export const swapChoices = query(
  { ...whatIfInput, path: z.int() },
  ({ project: file, scope, whatIf, path }) => {
    const { project, retimer } = load(file);
    return {
      path,
      stages: stageChoices(retimer, requirePath(project, path), whatIf, learned(file, scope, whatIf).causes),
    };
  },
);

/** An instance's cell, and those that can take its place. */
export const replacementCells = query({ ...projectInput, instance: z.string() }, ({ project, instance }) => {
  const { graph } = load(project).retimer;
  const { cell } = swappableGate(graph, instance);
  return { cell: cell.name, replacements: replacementsFor(graph, cell).map(({ name }) => name) };
});
