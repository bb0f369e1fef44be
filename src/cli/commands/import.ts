import { Option, type Command } from "commander";
import type { ContentDescription } from "../../app/describe-source.ts";
import { importFiles, removeImport } from "../../app/import.ts";
import { inspect } from "../../app/inspect.ts";
import { overview, type Fit, type Match } from "../../app/overview.ts";
import { timeUnitSchema, type InputFile } from "../../app/read-files.ts";
import { recipeSchema } from "../../model/recipe.ts";
import { readAgain } from "../../model/source.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { readSettings } from "../files.ts";
import { leftOutLines } from "../output.ts";

type ReadingOptions = Pick<InputFile, "timeUnit"> & { recipe?: string };

function withReadingOptions(reading: Command): Command {
  return reading
    .addOption(
      new Option("--time-unit <unit>", "the unit of a report that does not state one").choices(
        timeUnitSchema.options,
      ),
    )
    .option("--recipe <file>", "corrections saved from the import dialog, as JSON");
}

function inputFiles(paths: string[], { timeUnit, recipe: recipeFile }: ReadingOptions): InputFile[] {
  const recipe = recipeFile === undefined ? undefined : readSettings(recipeFile, recipeSchema);
  return paths.map((path) => ({ path, timeUnit, recipe }));
}

function sourceLines(
  { name, format, holds, simulated, guesses, skipped }: ContentDescription,
  match?: Match,
): string[] {
  return [
    `${name}: ${format}${simulated ? " (simulated)" : ""}, ${holds}`,
    ...guesses.map((guess) => `  ${guess}`),
    ...leftOutLines(skipped, "  Skipped:"),
    ...(match
      ? [
          `  ${countOf(match.matched, "result")} matched a path`,
          ...leftOutLines(match.leftOut, "  Kept, not compared:"),
        ]
      : []),
  ];
}

function fitLines(fit: Fit): string[] {
  const { paths, excludedPaths, measuredPaths, dies, shares, clocks, families, reportLibraries } = fit;
  const available = families.filter((family) => family.available).map(({ id }) => id);
  return [
    `The project has ${countOf(paths, "path")}, and ${fixed(measuredPaths, 0)} measured on ${countOf(dies, "die")}.`,
    ...Object.entries(excludedPaths).map(
      ([why, count]) => `  ${countOf(count, "path")} without a setup prediction (${why})`,
    ),
    ...shares.map(
      ({ what, joined, total }) => `  ${percent(joined / total, 1)} of ${what} (${joined} of ${total})`,
    ),
    ...reportLibraries.flatMap(({ isKnown, sentence }) => (isKnown ? `  ${sentence}` : [])),
    ...clocks.map(({ clock, periodPs, scaledPaths }) => {
      const scaled =
        scaledPaths > 0
          ? `; ${countOf(scaledPaths, "path")} scaled for taking more or less than a cycle`
          : "";
      return `  Clock ${clock}: ${fixed(periodPs)} ps${scaled}`;
    }),
    `  Feature families: ${available.join(", ") || "none"}`,
  ];
}

export const inspectCommand = withReadingOptions(
  command("inspect", "say what a file holds; needs no project"),
)
  .argument("<file>")
  .action(
    answering<[string], ReadingOptions>(async ([path], options, progress) => {
      const members = await inspect.run({ file: inputFiles([path], options)[0] }, progress);
      return {
        json: members.length === 1 ? members[0] : { kind: "archive", members },
        lines: () => members.flatMap((member) => sourceLines(member)),
        warnings: members.flatMap(({ warnings }) => warnings),
      };
    }),
  );

export const importCommand = withReadingOptions(
  command("import", "add files to a project, creating it if need be"),
)
  .argument("<project>")
  .argument("<files...>", "in any order; each is recognised by its content")
  .action(
    answering<[string, string[]], ReadingOptions>(async ([project, paths], options, progress) => {
      const result = await importFiles.run({ project, files: inputFiles(paths, options) }, progress);
      return {
        json: result,
        lines: () => [
          ...result.imported.flatMap((source) => sourceLines(source, result.matches[source.sha256])),
          ...result.updated.flatMap((source) => [
            ...sourceLines(source, result.matches[source.sha256]),
            `  ${readAgain(source.gains)}`,
          ]),
          ...result.unchanged.map((name) => `${name}: already in the project`),
          ...fitLines(result),
        ],
        warnings: [...result.imported, ...result.updated, result].flatMap(({ warnings }) => warnings),
      };
    }),
  );

export const statusCommand = command("status", "list a project's files and how they join")
  .argument("<project>")
  .action(
    answering<[string], object>(async ([project]) => {
      const result = await overview.run({ project });
      return {
        json: result,
        lines: () => [
          ...result.sources.flatMap((source) =>
            sourceLines({ ...source, name: `${source.id}. ${source.name}` }, result.matches[source.sha256]),
          ),
          ...fitLines(result),
        ],
        warnings: [...result.sources.flatMap(({ warnings }) => warnings), ...result.warnings],
      };
    }),
  );

export const removeCommand = command("remove", "take an imported file out of a project")
  .argument("<project>")
  .argument("<import>", "its name or id, as `status` lists them")
  .action(
    answering<[string, string], object>(async ([project, source]) => {
      const result = await removeImport.run({ project, source });
      return { json: result, lines: () => [`Removed ${result.removed}.`], warnings: result.warnings };
    }),
  );
