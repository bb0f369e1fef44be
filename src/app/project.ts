import { z } from "zod";
import { Corners } from "../analyses/corners/corners.ts";
import type { ElectricalData } from "../analyses/corners/libraries.ts";
import { Predictor, type Predict } from "../analyses/corners/predictor.ts";
import { selectDataset, type Selection } from "../analyses/dataset/select.ts";
import { assembleDesign } from "../analyses/design/assemble.ts";
import { pinnedDataset } from "../analyses/speedpaths/pinned-dataset.ts";
import { scopeSchema, type Scope } from "../model/dataset.ts";
import type { Design } from "../model/design.ts";
import { InputError } from "../model/diagnostic.ts";
import { conditionName } from "../model/silicon.ts";
import type { Source, StoredSource } from "../model/source.ts";
import type { Depth } from "../store/parts/part.ts";
import { readProject } from "../store/project-file.ts";
import { listSources, loadSource } from "../store/sources.ts";
import { electricalDataOf } from "./electrical.ts";

export const projectInput = { project: z.string().min(1) };
export const scopedInput = { ...projectInput, scope: scopeSchema.default({}) };
export const measuredInput = { ...scopedInput, fromSpeedpaths: z.boolean().optional() };

/** Which measurements an analysis is of. */
export interface Measured {
  scope: Scope;
  /** The paths' delays come from pattern results. */
  fromSpeedpaths?: boolean;
}

/** Nothing where the dies in scope have no result that can be used. */
export function ifMeasured<T>(select: () => T): T | undefined {
  try {
    return select();
  } catch (error) {
    const code = error instanceof InputError && error.diagnostic.code;
    if (code === "data.no-measurements" || code === "speedpaths.none-pinned") return undefined;
    throw error;
  }
}

/** A project's files, read and joined. */
export class Project {
  readonly file: string;
  readonly sources: StoredSource[];
  readonly corners: Corners;
  /** As the reports have it. A dataset's own design is at the tester's condition. */
  readonly design: Design;
  readonly predictor: Predictor;
  private latest?: { key: string; selection: Selection };

  /** Without `electrical`, the sources must be whole. */
  constructor(file: string, sources: StoredSource[], electrical?: ElectricalData) {
    this.file = file;
    this.sources = sources;
    this.corners = new Corners(sources, electrical);
    this.design = assembleDesign(sources, this.corners);
    this.predictor = new Predictor(this.design, this.corners);
  }

  get simulated(): boolean {
    return this.sources.some(({ simulated }) => simulated);
  }

  /** The files with each cell once, as it is at the first report's corner: for all that links the netlist. */
  get linkable(): Source[] {
    return this.corners.sourcesFor();
  }

  /** The measurements in scope, with the prediction moved to their condition. */
  select(scope: Scope, fromSpeedpaths = false): Selection {
    const key = JSON.stringify([scope, fromSpeedpaths]);
    if (this.latest?.key !== key) {
      this.latest = undefined; // Lets the old one be collected before the new one is built.
      this.latest = { key, selection: this.selection(scope, fromSpeedpaths, this.predicting(scope)) };
    }
    return this.latest.selection;
  }

  /**
   * As `select`, and then the same at every other condition at which the dies in scope were measured. Stages and
   * setup checks have their sensitivities. A library that the scope names is for its own condition, and sets only
   * the process of the others.
   */
  selectEveryCondition(scope: Scope, fromSpeedpaths = false): Selection[] {
    const at = (one: Scope): Selection => this.selection(one, fromSpeedpaths, this.predicting(one, true));
    const first = at(scope);
    const process = scope.library === undefined ? scope.process : first.moved?.process;
    const others = first.conditions
      .filter((name) => name !== conditionName(first.dataset.condition))
      .flatMap(
        (condition) => ifMeasured(() => at({ ...scope, condition, library: undefined, process })) ?? [],
      );
    return [first, ...others];
  }

  predicting(scope: Scope, withSensitivities = false): Predict {
    return (silicon) => this.predictor.forSilicon(silicon, scope, withSensitivities);
  }

  private selection(scope: Scope, fromSpeedpaths: boolean, predict: Predict): Selection {
    return (fromSpeedpaths ? pinnedDataset : selectDataset)(this.design, this.linkable, scope, predict);
  }
}

let loaded: { key: string; project: Project } | undefined;

/** Loads a project, or reuses the last one loaded if no file has been imported or removed since. */
export function loadProject(file: string, depth: Depth = "outline"): Project {
  const { key, sources } = readProject(file, (db) => {
    const listed = listSources(db);
    const now = JSON.stringify([file, depth, listed]);
    if (loaded?.key === now) return { key: now };
    loaded = undefined;
    return { key: now, sources: listed.map((source) => loadSource(db, source, depth)) };
  });
  // Joining may read the file again, which must not wait on the transaction above.
  const electrical = depth === "outline" ? electricalDataOf(file) : undefined;
  if (sources) loaded = { key, project: new Project(file, sources, electrical) };
  return loaded!.project;
}
