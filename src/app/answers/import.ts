import { z } from "zod";
import { recipeSchema } from "../../model/recipe.ts";
import { importFiles, removeImport } from "../import.ts";
import { inspect } from "../inspect.ts";
import { overview } from "../overview.ts";
import { projectInput } from "../project.ts";
import { timeUnitSchema, type InputFile } from "../read-files.ts";
import { answerer, fileOption } from "./answer.ts";
import { readSettings } from "./files.ts";

const readingOptions = { timeUnit: timeUnitSchema.optional(), recipe: fileOption.optional() };

function inputFiles(paths: string[], options: z.output<z.ZodObject<typeof readingOptions>>): InputFile[] {
  const recipe = options.recipe === undefined ? undefined : readSettings(options.recipe, recipeSchema);
  return paths.map((path) => ({ path, timeUnit: options.timeUnit, recipe }));
}

export const answerInspect = answerer({ file: fileOption, ...readingOptions }, async (options, progress) => {
  const members = await inspect.run({ file: inputFiles([options.file], options)[0] }, progress);
  return {
    json: members.length === 1 ? members[0] : { kind: "archive" as const, members },
    members,
    warnings: members.flatMap(({ warnings }) => warnings),
  };
});

export const answerImport = answerer(
  { ...projectInput, files: z.array(fileOption).min(1), ...readingOptions },
  async ({ project, files, ...reading }, progress) => {
    const json = await importFiles.run({ project, files: inputFiles(files, reading) }, progress);
    return { json, warnings: [...json.imported, ...json.updated, json].flatMap(({ warnings }) => warnings) };
  },
);

export const answerStatus = answerer(projectInput, async ({ project }) => {
  const json = await overview.run({ project });
  return { json, warnings: [...json.sources, json].flatMap(({ warnings }) => warnings) };
});

export const answerRemove = answerer(
  { ...projectInput, import: z.union([z.int(), z.string()], "give an import's name or id") },
  async ({ project, import: source }) => {
    const json = await removeImport.run({ project, source });
    return { json, warnings: json.warnings };
  },
);
