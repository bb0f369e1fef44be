import type { Database } from "better-sqlite3";
import type { Source, StoredSource } from "../model/source.ts";
import { layoutPart, libraryPart, parasiticsPart } from "./parts/design-files.ts";
import { mappingPart, pathColumnsPart, shmooPart } from "./parts/lists.ts";
import { netlistPart } from "./parts/netlist.ts";
import type { Depth } from "./parts/part.ts";
import { patternsPart } from "./parts/patterns.ts";
import { reportPart } from "./parts/report.ts";
import { testerPart } from "./parts/tester.ts";

const PARTS = [
  reportPart,
  libraryPart,
  layoutPart,
  parasiticsPart,
  netlistPart,
  testerPart,
  shmooPart,
  pathColumnsPart,
  mappingPart,
  patternsPart,
];

type SourceRow = Pick<StoredSource, "id" | "name" | "kind" | "format" | "sha256" | "importedAt"> & {
  simulated: number;
  notes: string;
  recipe: string | null;
};

export function saveSource(db: Database, source: Source): void {
  const { name, kind, format, sha256, simulated, notes, recipe } = source;
  const { lastInsertRowid } = db
    .prepare(
      "INSERT INTO source (name, kind, format, sha256, simulated, notes, recipe) VALUES (?, ?, ?, ?, ?, ?, ?)",
    )
    .run(
      name,
      kind,
      format,
      sha256,
      Number(simulated ?? 0),
      JSON.stringify(notes),
      recipe ? JSON.stringify(recipe) : null,
    );
  for (const part of PARTS) part.save(db, Number(lastInsertRowid), source);
}

/** The imported files in the order of import, without their data. */
export function listSources(db: Database): StoredSource[] {
  return db
    .prepare<[], SourceRow>(
      "SELECT id, name, kind, format, sha256, imported_at AS importedAt, simulated, notes, recipe FROM source ORDER BY id",
    )
    .all()
    .map((row) => ({
      ...row,
      simulated: row.simulated === 1,
      notes: JSON.parse(row.notes),
      recipe: row.recipe === null ? undefined : JSON.parse(row.recipe),
    }));
}

/** A listed file with its data. */
export function loadSource(db: Database, listed: StoredSource, depth: Depth): StoredSource {
  return Object.assign({ ...listed }, ...PARTS.map((part) => part.load(db, listed.id, depth)));
}

export function deleteSource(db: Database, id: number): void {
  db.prepare("DELETE FROM source WHERE id = ?").run(id);
}
