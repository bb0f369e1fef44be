import type { Database } from "better-sqlite3";
import { outlineSchema, type Outline } from "../model/report-outline.ts";

export function storeOutline(db: Database, outline: Outline): void {
  db.prepare("INSERT OR REPLACE INTO report_outline (id, outline) VALUES (1, ?)").run(
    JSON.stringify(outline),
  );
}

/** The saved outline, else the default one. */
export function loadOutline(db: Database): Outline {
  const json = db.prepare<[], string>("SELECT outline FROM report_outline").pluck().get();
  return outlineSchema.parse(JSON.parse(json ?? "{}"));
}
