import { IN_MEMORY, type ElectricalData } from "../analyses/corners/libraries.ts";
import type { Source, StoredSource } from "../model/source.ts";
import { loadCells, parasiticsPart } from "../store/parts/design-files.ts";
import { readProject } from "../store/project-file.ts";

const isStored = (source: Source): source is StoredSource => "id" in source;

/** Reads arcs and RC networks from a project that was loaded without them. Files not yet saved have their own. */
export function electricalDataOf(project: string): ElectricalData {
  return {
    cells: (file, names) =>
      isStored(file)
        ? readProject(project, (db) => loadCells(db, file.id, names))
        : IN_MEMORY.cells(file, names),
    parasitics: (file) =>
      isStored(file)
        ? readProject(project, (db) => parasiticsPart.load(db, file.id, "electrical")).parasitics
        : file.parasitics,
  };
}
