import type { StatedLibrary } from "./corners.ts";
import type { FileContent } from "./file-content.ts";
import type { Recipe } from "./recipe.ts";
import type { TimeUnit } from "./units.ts";
import { listOf } from "./words.ts";

/** One imported file. */
export interface Source extends FileContent {
  name: string;
  /** As `inspect` prints it: `timing`, `liberty`, `stdf` and so on. */
  kind: string;
  /** What users call the format. */
  format: string;
  /** Of the decompressed content, so a file and its gzip are the same import. */
  sha256: string;
  /** Of the format's reader, from 1. */
  readerVersion: number;
  recipe?: Recipe;
  /** The unit that the user gave for times that state none. */
  timeUnit?: TimeUnit;
  /** For a report: the libraries that the user says it was made with. */
  statedLibraries?: StatedLibrary[];
}

export interface StoredSource extends Source {
  id: number;
  importedAt: string;
}

export const PROJECT_EXTENSION = ".slackscope";

/** What an import does with a file that the project has from an older reader. */
export function readAgain(gains: string[]): string {
  const added = gains.length > 0 ? `, which adds ${listOf(gains)}` : "";
  return `Read again in place of an older reading${added}. Earlier runs are then out of date.`;
}
