import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Corner } from "../analyses/corners/libraries.ts";
import { ClockPeriods } from "../analyses/dataset/periods.ts";
import type { Selection } from "../analyses/dataset/select.ts";
import { netlistMismatch } from "../analyses/design/other-netlist.ts";
import { stageChoices } from "../analyses/retime/choices.ts";
import { replacementsFor, swappableGate } from "../analyses/retime/edits.ts";
import { LearnedCauses } from "../analyses/retime/learned.ts";
import { retimeDesign } from "../analyses/retime/retime.ts";
import { Retimer } from "../analyses/retime/retimer.ts";
import { TimingGraph } from "../circuit/delay/graph.ts";
import type { Circuit } from "../circuit/logic/circuit.ts";
import { linkCircuit } from "../circuit/logic/link.ts";
import type { Scope } from "../model/dataset.ts";
import type { Design, Path } from "../model/design.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import { whatIfSchema, type WhatIf } from "../model/retime.ts";
import { AT_LEAST } from "../model/silicon.ts";
import { countOf } from "../model/words.ts";
import { diagnoses } from "./diagnose.ts";
import { pathRows } from "./paths.ts";
import { ifMeasured, loadProject, projectInput, scopedInput, type Project } from "./project.ts";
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

/** A project's paths, ready to be timed with and without changes. */
class Retimers {
  readonly project: Project;
  /** One for each library that a report was made with. */
  readonly reported: Retimer[];
  readonly warnings: Diagnostic[];
  readonly #circuit?: Circuit;
  readonly #moved = new WeakMap<Design, Retimer>();

  constructor(project: Project) {
    const { file, sources, corners, design } = project;
    if (!sources.some(({ library }) => library) || design.paths.every(({ stages }) => stages.length === 0)) {
      throw new InputError({
        code: "retime.missing-files",
        file,
        message: "Re-timing needs a timing report with stages, and its Liberty.",
        hint: "Import both. SPEF and the netlist make it more exact.",
      });
    }
    const circuit = sources.some(({ netlist }) => netlist)
      ? linkCircuit(project.linkable).circuit
      : undefined;
    const mismatch = circuit && netlistMismatch(circuit, design.paths);
    const hint = "Import the netlist that the report was written for.";
    this.project = project;
    this.#circuit = mismatch ? undefined : circuit;
    this.warnings = mismatch
      ? [{ code: "retime.other-netlist", message: `${mismatch} The netlist is not used.`, hint }]
      : [];
    const libraries = new Map(corners.reports.map((report) => [report, corners.libraryOf(report)!]));
    const byLibrary = Map.groupBy(design.paths, (path) => libraries.get(corners.reportOf(path))!);
    this.reported = Array.from(byLibrary, ([library, paths]) => new Retimer(this.#graphAt(library), paths));
  }

  /** Nothing where the prediction has not moved. */
  moved(selection?: Selection): Retimer | undefined {
    const library = selection?.moved?.library;
    if (!library) return undefined;
    const { design } = selection.dataset;
    if (!this.#moved.has(design)) {
      const paths = design.paths.filter(({ exclusion }) => !exclusion);
      this.#moved.set(design, new Retimer(this.#graphAt(library), paths, true));
    }
    return this.#moved.get(design);
  }

  #graphAt(library: Corner): TimingGraph {
    const { corners, design } = this.project;
    return new TimingGraph(corners.sourcesAt(library), design.paths, this.#circuit);
  }
}

const prepared = new WeakMap<Project, Retimers>();

function load(file: string): Retimers {
  const project = loadProject(file, "electrical");
  if (!prepared.has(project)) prepared.set(project, new Retimers(project));
  return prepared.get(project)!;
}

/** Changes are to the paths of a report, whichever tests the other screens show. */
const ofPaths = (scope: Scope): Scope => ({ ...scope, withoutPrediction: undefined });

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
  const message = `${countOf(cutOff, "path")} ran off the slow end of the tester's search on some dies. Means leave those results out, so Fmax may be too high.`;
  return { measuredPs, warnings: cutOff > 0 ? [{ code: "retime.cut-off", message }] : [] };
}

/** Every path timed from the library, and what swaps, loads and the learned causes would change. */
export const retime = query(whatIfInput, ({ project: file, scope, whatIf }, progress) => {
  progress("Loading the project");
  const retimers = load(file);
  const { project, warnings } = retimers;
  const { causes, warnings: aboutRun } = learned(file, scope, whatIf);
  const { measuredPs, warnings: aboutSilicon } = measured(project, ofPaths(scope));
  const selection = ifMeasured(() => project.select(ofPaths(scope)));
  const prediction = selection?.dataset.prediction;
  progress("Re-timing");
  const moved = retimers.moved(selection);
  const periods = new ClockPeriods(moved?.paths ?? project.design.paths, scope.periodsPs);
  const result = retimeDesign(retimers.reported, whatIf, { measuredPs, periods, causes, moved });
  const aboutCorner = selection?.warnings.filter(({ code }) => code.startsWith("corner.")) ?? [];
  return {
    ...result,
    simulated: project.simulated,
    prediction,
    warnings: [...aboutCorner, ...warnings, ...aboutRun, ...aboutSilicon, ...result.warnings],
  };
});

/** One path's stages under the changes so far, and the best further swap at each. */
export const swapChoices = query(
  { ...whatIfInput, path: z.int() },
  ({ project: file, scope, whatIf, path }) => {
    const retimers = load(file);
    requirePath(retimers.project, path);
    const moved = retimers.moved(ifMeasured(() => retimers.project.select(ofPaths(scope))));
    const isWanted = ({ number }: Path): boolean => number === path;
    const retimer = [moved ?? [], retimers.reported].flat().find(({ paths }) => paths.some(isWanted))!;
    const { causes } = learned(file, scope, whatIf);
    return { path, stages: stageChoices(retimer, retimer.paths.find(isWanted)!, whatIf, causes) };
  },
);

/** An instance's cell, and those that can take its place. */
export const replacementCells = query({ ...projectInput, instance: z.string() }, ({ project, instance }) => {
  const [{ graph }] = load(project).reported;
  const { cell } = swappableGate(graph, instance);
  return { cell: cell.name, replacements: replacementsFor(graph, cell).map(({ name }) => name) };
});
