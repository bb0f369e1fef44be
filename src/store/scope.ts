import type { Database } from "better-sqlite3";
import { scopeSchema, type Scope } from "../model/dataset.ts";

export function storeScope(db: Database, scope: Scope): void {
  db.prepare("INSERT OR REPLACE INTO scope (id, scope) VALUES (1, ?)").run(JSON.stringify(scope));
}

/** The saved scope, else the one that takes everything. */
export function loadScope(db: Database): Scope {
  const json = db.prepare<[], string>("SELECT scope FROM scope").pluck().get();
  return scopeSchema.parse(JSON.parse(json ?? "{}"));
}
