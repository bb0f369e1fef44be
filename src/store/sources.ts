import type { Database } from "better-sqlite3";
import type { StatedLibrary } from "../model/corners.ts";
import type { Source, StoredSource } from "../model/source.ts";
import type { TimeUnit } from "../model/units.ts";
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

type SourceRow = Pick<
  StoredSource,
  "id" | "name" | "kind" | "format" | "sha256" | "readerVersion" | "importedAt"
> & {
  simulated: number;
  notes: string;
  recipe: string | null;
  timeUnit: TimeUnit | null;
  statedLibraries: string | null;
};

export function saveSource(db: Database, source: Source): void {
  const { name, kind, format, sha256, readerVersion, simulated, notes, recipe, timeUnit } = source;
  const { lastInsertRowid } = db
    .prepare(
      `INSERT INTO source (name, kind, format, sha256, reader_version, simulated, notes, recipe, time_unit)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    )
    .run(
      name,
      kind,
      format,
      sha256,
      readerVersion,
      Number(simulated ?? 0),
      JSON.stringify(notes),
      recipe ? JSON.stringify(recipe) : null,
      timeUnit ?? null,
    );
  for (const part of PARTS) part.save(db, Number(lastInsertRowid), source);
}

/**
 * Puts a newer reading of a file in place of the stored one, which keeps its id, name and recipe. Does
 * nothing if another process has meanwhile done so, or has removed the file.
 */
export function replaceSource(db: Database, source: Source): void {
  const { sha256, readerVersion, simulated, notes, timeUnit } = source;
  const id = db
    .prepare<unknown[], number>(
      `UPDATE source SET reader_version = ?, simulated = ?, notes = ?, time_unit = ?
       WHERE sha256 = ? AND reader_version < ? RETURNING id`,
    )
    .pluck()
    .get(
      readerVersion,
      Number(simulated ?? 0),
      JSON.stringify(notes),
      timeUnit ?? null,
      sha256,
      readerVersion,
    );
  if (id === undefined) return;
  for (const table of listTables(db)) db.prepare(`DELETE FROM ${table} WHERE source_id = ?`).run(id);
  for (const part of PARTS) part.save(db, id, source);
}

/** The tables that hold the files' lists, which are those with the key `(source_id, position)`. */
function listTables(db: Database): string[] {
  return db
    .prepare<[], string>(
      `SELECT t.name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
       WHERE t.type = 'table' AND c.name = 'position'`,
    )
    .pluck()
    .all();
}

/** The imported files in the order of import, without their data. */
export function listSources(db: Database): StoredSource[] {
  return db
    .prepare<[], SourceRow>(
      `SELECT id, name, kind, format, sha256, reader_version AS readerVersion, imported_at AS importedAt,
         simulated, notes, recipe, time_unit AS timeUnit, stated_libraries AS statedLibraries
       FROM source ORDER BY id`,
    )
    .all()
    .map((row) => ({
      ...row,
      simulated: row.simulated === 1,
      notes: JSON.parse(row.notes),
      recipe: row.recipe === null ? undefined : JSON.parse(row.recipe),
      timeUnit: row.timeUnit ?? undefined,
      statedLibraries: row.statedLibraries === null ? undefined : JSON.parse(row.statedLibraries),
    }));
}

/** A listed file with its data. */
export function loadSource(db: Database, listed: StoredSource, depth: Depth): StoredSource {
  return Object.assign({ ...listed }, ...PARTS.map((part) => part.load(db, listed.id, depth)));
}

export function stateLibraries(db: Database, id: number, stated: StatedLibrary[]): void {
  const json = stated.length > 0 ? JSON.stringify(stated) : null;
  db.prepare("UPDATE source SET stated_libraries = ? WHERE id = ?").run(json, id);
}

export function deleteSource(db: Database, id: number): void {
  db.prepare("DELETE FROM source WHERE id = ?").run(id);
}
