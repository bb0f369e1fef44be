import type { Database } from "better-sqlite3";
import type { StatedLibrary } from "../model/corners.ts";

/** An analysis as it was asked for, and the files that it saw. */
export interface Run<Parameters> {
  id: number;
  createdAt: string;
  parameters: Parameters;
  /** Every file in the project at the time, in the order of import. `readerVersion` is 1 where absent. */
  inputs: {
    id: number;
    name: string;
    sha256: string;
    readerVersion?: number;
    statedLibraries?: StatedLibrary[];
    hasPaths: boolean;
  }[];
  /** The answer in a sentence. */
  headline: string;
}

type RunRow = Omit<Run<string>, "inputs"> & { inputs: string };

export function saveRun(
  db: Database,
  kind: string,
  { parameters, inputs, headline }: Omit<Run<unknown>, "id" | "createdAt">,
  result: unknown,
): number {
  const { lastInsertRowid } = db
    .prepare("INSERT INTO run (kind, parameters, inputs, headline, result) VALUES (?, ?, ?, ?, ?)")
    .run(kind, JSON.stringify(parameters), JSON.stringify(inputs), headline, JSON.stringify(result));
  return Number(lastInsertRowid);
}

/** The newest first. */
export function listRuns<Parameters>(db: Database, kind: string): Run<Parameters>[] {
  return db
    .prepare<[string], RunRow>(
      "SELECT id, created_at AS createdAt, parameters, inputs, headline FROM run WHERE kind = ? ORDER BY id DESC",
    )
    .all(kind)
    .map((row) => ({ ...row, parameters: JSON.parse(row.parameters), inputs: JSON.parse(row.inputs) }));
}

export function loadRunResult<Result>(db: Database, id: number): Result {
  return JSON.parse(db.prepare<[number], string>("SELECT result FROM run WHERE id = ?").pluck().get(id)!);
}
