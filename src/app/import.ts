import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Source, StoredSource } from "../model/source.ts";
import { readProjectIfAny, writeProject } from "../store/project-file.ts";
import { deleteSource, listSources, loadSource, replaceSource, saveSource } from "../store/sources.ts";
import { describeSource, type SourceDescription } from "./describe-source.ts";
import { fitOfFiles, type Fit } from "./overview.ts";
import { projectInput } from "./project.ts";
import { inputFileSchema, librariesFirst, membersOf, readMember, type Member } from "./read-files.ts";
import { gainsOf, reread, type Reread } from "./reread.ts";
import { job } from "./use-case.ts";

export interface ImportResult extends Fit {
  imported: SourceDescription[];
  /** The files that the project had from an older reader, and has read again. `gains` is what that added. */
  updated: (SourceDescription & { gains: string[] })[];
  /** The other files whose content the project already had. */
  unchanged: string[];
}

/** The project's files with their data; none where an import has yet to create it. */
export function existingSources(project: string): StoredSource[] {
  return (
    readProjectIfAny(project, (db) => listSources(db).map((source) => loadSource(db, source, "outline"))) ??
    []
  );
}

/** A second import changes nothing, which must be said to a user who asked for something new. */
function ignoredSettings(again: Source, first: Source): Diagnostic[] {
  const sameRecipe = !again.recipe || JSON.stringify(again.recipe) === JSON.stringify(first.recipe);
  if (sameRecipe && again.report?.timeUnit === first.report?.timeUnit && again.name === first.name) return [];
  return [
    {
      code: "import.duplicate",
      file: again.name,
      message: `The project already has this content, as ${first.name}, and keeps it as it was read then.`,
      hint: "To read it in another way, remove that import first.",
    },
  ];
}

/** A file that is read again keeps the settings of its first import, which others must not be taken to change. */
function keptSettings({ file, name }: Member, { recipe, timeUnit, report }: Source): Diagnostic[] {
  const sameRecipe = !file.recipe || isDeepStrictEqual(file.recipe, recipe);
  if (sameRecipe && (!file.timeUnit || file.timeUnit === (report?.timeUnit ?? timeUnit))) return [];
  return [
    {
      code: "import.settings-kept",
      file: name,
      message:
        "The file was read again with the time unit and recipe of its first import, not those given now.",
      hint: "To read it in another way, remove that import first.",
    },
  ];
}

/** Reads every file before it stores any, in one transaction, so a failure leaves the project as it was. */
export const importFiles = job(
  { ...projectInput, files: z.array(inputFileSchema).min(1) },
  async ({ project, files }, progress): Promise<ImportResult> => {
    const known: Source[] = existingSources(project);
    const members: Member[] = [];
    for (const file of files) members.push(...(await membersOf(file, progress)));

    const [unchanged, warnings] = [[] as string[], [] as Diagnostic[]];
    const read: Source[] = [];
    const rereads: Reread[] = [];
    for (const member of librariesFirst(members)) {
      const again = await reread(member, known);
      if (again) {
        known[known.indexOf(again.before)] = again.after;
        rereads.push(again);
        warnings.push(...keptSettings(member, again.after));
        continue;
      }
      const source = await readMember(member, known);
      const first = known.find(({ sha256 }) => sha256 === source.sha256);
      if (first) {
        unchanged.push(source.name);
        warnings.push(...ignoredSettings(source, first));
      } else {
        known.push(source);
        read.push(source);
      }
    }

    // Joining can refuse a recipe, so it comes before the write.
    progress("Joining");
    const fit = fitOfFiles(known, project);
    progress("Saving");
    if (read.length + rereads.length > 0) {
      writeProject(
        project,
        (db) => {
          for (const { after } of rereads) replaceSource(db, after);
          const stored = new Set(listSources(db).map(({ sha256 }) => sha256));
          for (const source of read) if (!stored.has(source.sha256)) saveSource(db, source);
        },
        { create: true },
      );
    }
    return {
      imported: read.map(describeSource),
      updated: rereads.map(({ before, after }) => ({ ...describeSource(after), gains: gainsOf(before) })),
      unchanged,
      ...fit,
      warnings: [...warnings, ...fit.warnings],
    };
  },
);

/** Takes an imported file out again. `source` is its id, or its name where that is unique. */
export const removeImport = job(
  { ...projectInput, source: z.union([z.int(), z.string()]) },
  ({ project, source }) =>
    writeProject(project, (db) => {
      const all = listSources(db);
      const named = all.filter(({ name }) => name === source);
      const found = named.length > 0 ? named : all.filter(({ id }) => `${id}` === `${source}`);
      if (found.length !== 1) {
        throw new InputError({
          code: "import.unknown",
          file: project,
          message: `${found.length === 0 ? "No import is" : "Several imports are"} called "${source}".`,
          hint: `Give one of these ids: ${all.map(({ id, name }) => `${id} (${name})`).join(", ")}.`,
        });
      }
      const [{ id, name }] = found;
      const warnings: Diagnostic[] = [];
      if (loadSource(db, found[0], "outline").report?.paths.length) {
        warnings.push({
          code: "import.renumbered",
          file: name,
          message:
            "Path numbers count through the reports that remain, so tests that join by number may now mean other paths.",
          hint: "Tests that join by name are not affected.",
        });
      }
      deleteSource(db, id);
      return { removed: name, warnings };
    }),
);
