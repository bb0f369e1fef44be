import Sqlite, { type Database } from "better-sqlite3";
import { existsSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../model/diagnostic.ts";
import { formatVersion, migrate, MIGRATIONS } from "./migrate.ts";

export type { Database };

/** "Slsc", set by the first migration. */
const APPLICATION_ID = 0x536c7363;
const LOCK_WAIT_MS = 30_000;

const FAULTS = {
  "project.missing": ["There is no such project.", "Create one by importing files into it."],
  "project.no-folder": ["The project's folder does not exist.", "Create the folder, or choose another."],
  "project.empty": [
    "Nothing has been imported into this project.",
    "Import a timing report and tester data.",
  ],
  "project.foreign": [
    "This is not a Slackscope project.",
    "The project comes first: slackscope import PROJECT FILE...",
  ],
  "project.newer": [
    "A newer Slackscope saved this project; it has been left untouched.",
    "Update Slackscope.",
  ],
  "project.busy": ["Another process is writing to this project.", "Try again when it has finished."],
  "project.read-only": [
    "The project or its folder is read-only.",
    "Copy the project to a folder that you can write to.",
  ],
  "project.unwritable": [
    "The disk is full or refused a write; the project is as it was.",
    "Free some space and try again.",
  ],
  "project.damaged": [
    "The project file is damaged.",
    "Restore a copy, or import its files into a new project.",
  ],
  "project.unopenable": ["The project cannot be opened.", "Check that it is a file, and its permissions."],
} as const;
type Fault = keyof typeof FAULTS;

const SQLITE_FAULTS: Record<string, Fault> = {
  NOTADB: "project.foreign",
  BUSY: "project.busy",
  READONLY: "project.read-only",
  FULL: "project.unwritable",
  IOERR: "project.unwritable",
  CORRUPT: "project.damaged",
  CANTOPEN: "project.unopenable",
};

function fault(code: Fault, file: string): InputError {
  const [message, hint] = FAULTS[code];
  return new InputError({ code, file, message, hint });
}

function faultOf(error: unknown): Fault | undefined {
  return error instanceof Sqlite.SqliteError ? SQLITE_FAULTS[error.code.split("_")[1]] : undefined;
}

/** A project is open only while it is used, so that it is one file at all other times. */
function withConnection<T>(file: string, work: (db: Database, isNew: boolean) => T): T {
  let db: Database | undefined;
  try {
    // SQLite's default rollback journal stays: a write-ahead log needs shared memory, which NFS lacks.
    db = new Sqlite(file, { timeout: LOCK_WAIT_MS });
    const isNew = db.pragma("page_count", { simple: true }) === 0;
    if (isNew && statSync(file).size === 1) throw fault("project.foreign", file); // SQLite takes one byte for none.
    if (!isNew && db.pragma("application_id", { simple: true }) !== APPLICATION_ID)
      throw fault("project.foreign", file);
    if (formatVersion(db) > MIGRATIONS.length) throw fault("project.newer", file);
    return work(db, isNew);
  } catch (error) {
    const code = faultOf(error);
    throw code ? fault(code, file) : error;
  } finally {
    db?.close();
  }
}

/** An older project that cannot be written to is brought up to date in memory. */
function upToDate(db: Database): Database {
  try {
    migrate(db);
    return db;
  } catch (error) {
    if (faultOf(error) !== "project.read-only") throw error;
    const copy = new Sqlite(db.serialize());
    migrate(copy);
    return copy;
  }
}

/** Runs `work` on one consistent view of a project. */
export function readProject<T>(file: string, work: (db: Database) => T): T {
  if (!existsSync(file)) throw fault("project.missing", file);
  return withConnection(file, (opened, isNew) => {
    if (isNew) throw fault("project.empty", file);
    const db = upToDate(opened);
    return db.transaction(work)(db);
  });
}

/** Runs `work` as one transaction. With `create`, a project that does not exist is made by it or not at all. */
export function writeProject<T>(file: string, work: (db: Database) => T, { create = false } = {}): T {
  const existed = existsSync(file);
  if (!existed && !create) throw fault("project.missing", file);
  if (!existsSync(dirname(file))) throw fault("project.no-folder", file);
  try {
    return withConnection(file, (db) =>
      db
        .transaction(() => {
          migrate(db);
          return work(db);
        })
        .immediate(),
    );
  } finally {
    if (!existed && statSync(file, { throwIfNoEntry: false })?.size === 0) rmSync(file);
  }
}

/** As `readProject`, but a project that an import has yet to create gives undefined. */
export function readProjectIfAny<T>(file: string, work: (db: Database) => T): T | undefined {
  try {
    return readProject(file, work);
  } catch (error) {
    const code = error instanceof InputError && error.diagnostic.code;
    if (code === "project.missing" || code === "project.empty") return undefined;
    throw error;
  }
}
