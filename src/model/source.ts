import type { FileContent } from "./file-content.ts";
import type { Recipe } from "./recipe.ts";

/** One imported file. */
export interface Source extends FileContent {
  name: string;
  /** As `inspect` prints it: `timing`, `liberty`, `stdf` and so on. */
  kind: string;
  /** What users call the format. */
  format: string;
  /** Of the decompressed content, so a file and its gzip are the same import. */
  sha256: string;
  recipe?: Recipe;
}

export interface StoredSource extends Source {
  id: number;
  importedAt: string;
}

export const PROJECT_EXTENSION = ".slackscope";
