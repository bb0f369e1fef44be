import { z } from "zod";
import { previewTable } from "../formats/table/preview.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Source } from "../model/source.ts";
import type { TableLayout } from "../model/table-layout.ts";
import type { TimeUnit } from "../model/units.ts";
import { describeSource, type SourceDescription } from "./describe-source.ts";
import { existingSources } from "./import.ts";
import { fitOfFiles, type Fit } from "./overview.ts";
import {
  inputFileSchema,
  librariesFirst,
  membersOf,
  readMember,
  readOptions,
  type Member,
} from "./read-files.ts";
import { gainsOf, reread } from "./reread.ts";
import { job } from "./use-case.ts";

export interface FilePreview {
  /** The position of the file, or of the archive that holds it, among those given. */
  file: number;
  name: string;
  /** Exactly one of `content` and `problem` is present. */
  content?: SourceDescription;
  problem?: Diagnostic;
  /** The name under which the project already has this content. */
  duplicateOf?: string;
  /** Present where the project has it from an older reader, and will read it again: what that adds. */
  gains?: string[];
  /** For a report that does not state its own unit. */
  assumedTimeUnit?: TimeUnit;
  /** Tester files and tables do; design files leave nothing to correct. */
  takesRecipe?: boolean;
  table?: TableLayout;
}

export interface ImportPreview {
  files: FilePreview[];
  /** The project as it would be with the readable files. */
  fit: Fit;
}

const RECIPE_KINDS = ["table", "shmoo", "stdf"];

function problemOf(error: unknown): Diagnostic {
  if (error instanceof InputError) return error.diagnostic;
  throw error;
}

/** Reads and joins files as an import would, and stores nothing. One bad file does not hide the others. */
export const previewImport = job(
  { project: z.string().optional(), files: z.array(inputFileSchema) },
  async ({ project, files }, progress): Promise<ImportPreview> => {
    const known: Source[] = project === undefined ? [] : existingSources(project);
    const previews: FilePreview[] = [];
    const members: Member[] = [];
    for (const [index, file] of files.entries()) {
      try {
        members.push(...(await membersOf(file, progress)));
      } catch (error) {
        previews.push({ file: index, name: file.name ?? file.path, problem: problemOf(error) });
      }
    }

    for (const member of librariesFirst(members)) {
      const preview: FilePreview = { file: files.indexOf(member.file), name: member.name };
      preview.takesRecipe = RECIPE_KINDS.includes(member.format.kind);
      previews.push(preview);
      try {
        const again = await reread(member, known);
        if (again) {
          const { before, after } = again;
          known[known.indexOf(before)] = after;
          preview.content = describeSource(after);
          preview.duplicateOf = before.name;
          preview.gains = gainsOf(before);
          preview.takesRecipe = false;
          continue;
        }
        if (member.format.kind === "table")
          preview.table = await previewTable(member.bytes, readOptions(member.file, known));
        const source = await readMember(member, known);
        preview.content = describeSource(source);
        preview.duplicateOf = known.find(({ sha256 }) => sha256 === source.sha256)?.name;
        if (source.report?.timeUnitSource !== "report") preview.assumedTimeUnit = source.report?.timeUnit;
        if (!preview.duplicateOf) known.push(source);
      } catch (error) {
        preview.problem = problemOf(error);
      }
    }
    progress("Joining");
    return { files: previews.sort((a, b) => a.file - b.file), fit: fitOfFiles(known, project) };
  },
);
