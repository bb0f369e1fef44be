import type { Database } from "better-sqlite3";
import type { FileContent } from "../../model/file-content.ts";

/** Timing arcs and RC networks are most of a project's bytes, and only delay calculation needs them. */
export type Depth = "outline" | "electrical";

/** Stores one part of a file's content. At `electrical` depth, `load` gives back all that `save` was given. */
export interface Part {
  save(db: Database, sourceId: number, content: FileContent): void;
  load(db: Database, sourceId: number, depth: Depth): Partial<FileContent>;
}
