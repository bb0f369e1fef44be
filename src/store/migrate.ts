import type { Database } from "better-sqlite3";
import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../package-file.ts";

/** Entry `n` takes a project from format `n` to format `n + 1`. */
export const MIGRATIONS = readdirSync(packageFile("migrations"))
  .filter((name) => name.endsWith(".sql"))
  .sort()
  .map((name) => readFileSync(packageFile("migrations", name), "utf8"));

export function formatVersion(db: Database): number {
  return db.pragma("user_version", { simple: true }) as number;
}

/** Brings a project up to date. The changes and the new version number commit together or not at all. */
export function migrate(db: Database, migrations = MIGRATIONS): void {
  if (formatVersion(db) === migrations.length) return;
  db.transaction(() => {
    // Read again under the lock, in case another process has just done this.
    for (const sql of migrations.slice(formatVersion(db))) db.exec(sql);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
