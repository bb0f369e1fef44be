import { z } from "zod";
import { selectDataset, type Selection } from "../analyses/dataset/select.ts";
import { assembleDesign } from "../analyses/design/assemble.ts";
import { pinnedDataset } from "../analyses/speedpaths/pinned-dataset.ts";
import { scopeSchema, type Scope } from "../model/dataset.ts";
import type { Design } from "../model/design.ts";
import type { StoredSource } from "../model/source.ts";
import type { Depth } from "../store/parts/part.ts";
import { readProject } from "../store/project-file.ts";
import { listSources, loadSource } from "../store/sources.ts";

export const projectInput = { project: z.string().min(1) };
export const scopedInput = { ...projectInput, scope: scopeSchema.default({}) };
export const measuredInput = { ...scopedInput, fromSpeedpaths: z.boolean().optional() };

/** Which measurements an analysis is of. */
export interface Measured {
  scope: Scope;
  /** The paths' delays come from pattern results. */
  fromSpeedpaths?: boolean;
}

/** A project's files, read and joined. */
export class Project {
  readonly file: string;
  readonly sources: StoredSource[];
  readonly design: Design;
  private latest?: { key: string; selection: Selection };

  constructor(file: string, sources: StoredSource[]) {
    this.file = file;
    this.sources = sources;
    this.design = assembleDesign(sources);
  }

  get simulated(): boolean {
    return this.sources.some(({ simulated }) => simulated);
  }

  select(scope: Scope, fromSpeedpaths = false): Selection {
    const key = JSON.stringify([scope, fromSpeedpaths]);
    if (this.latest?.key !== key) {
      this.latest = undefined; // Lets the old one be collected before the new one is built.
      const datasetOf = fromSpeedpaths ? pinnedDataset : selectDataset;
      this.latest = { key, selection: datasetOf(this.design, this.sources, scope) };
    }
    return this.latest.selection;
  }
}

let loaded: { key: string; project: Project } | undefined;

/** Loads a project, or reuses the last one loaded if no file has been imported or removed since. */
export function loadProject(file: string, depth: Depth = "outline"): Project {
  return readProject(file, (db) => {
    const listed = listSources(db);
    const key = JSON.stringify([file, depth, listed]);
    if (loaded?.key !== key) {
      loaded = undefined;
      loaded = {
        key,
        project: new Project(
          file,
          listed.map((source) => loadSource(db, source, depth)),
        ),
      };
    }
    return loaded.project;
  });
}
