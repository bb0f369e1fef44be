import type { FileContent, ReadNotes } from "../model/file-content.ts";
import type { Recipe } from "../model/recipe.ts";
import type { TimeUnit } from "../model/units.ts";

/** A file's bytes, already decompressed. `open` may be called again, and may cut the stream anywhere. */
export interface ByteSource {
  /** What diagnostics call the file. */
  name: string;
  open(): AsyncIterable<Uint8Array>;
}

/** The start of a file: up to 256 kB, and the same decoded as text. */
export interface Head {
  bytes: Uint8Array;
  text: string;
}

export interface ReadOptions {
  /** The user's word for a timing report's unit. */
  timeUnit?: TimeUnit;
  /** The unit of the project's Liberty files, where they agree on one. */
  libraryTimeUnit?: TimeUnit;
  recipe?: Recipe;
}

export interface Reading extends FileContent {
  /** Keys that `inspect` prints beyond those it derives from the content. */
  details?: Record<string, unknown>;
}

/** A change to a reader that makes it keep more of a file, or read it differently. */
export interface Revision {
  /** What a file that was read before the change lacks, as a phrase such as "clock paths". */
  adds: string;
  /** Whether the change can matter to a file, given what was read from it before. Without this, it can. */
  concerns?(content: FileContent): boolean;
}

export interface Format {
  /** The `kind` that `inspect` prints, such as `timing` or `stdf`. */
  kind: string;
  /** What users call it, such as "OpenSTA report". */
  title: string;
  /** Oldest first, and only ever added to: projects record how many there were when they read a file. */
  revisions?: Revision[];
  recognises(head: Head): boolean;
  /** Returns all of the file or throws `InputError`. */
  read(source: ByteSource, options: ReadOptions): Promise<Reading>;
}

export function readerVersionOf({ revisions = [] }: Format): number {
  return revisions.length + 1;
}

export function emptyNotes(): ReadNotes {
  return { guesses: [], skipped: {}, warnings: [] };
}

export function countSkipped(notes: ReadNotes, what: string, count = 1): void {
  if (count > 0) notes.skipped[what] = (notes.skipped[what] ?? 0) + count;
}
