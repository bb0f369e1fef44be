import { Option, type Command } from "commander";
import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerImport, answerInspect, answerRemove, answerStatus } from "../../app/answers/import.ts";
import type { ContentDescription } from "../../app/describe-source.ts";
import type { Fit, Match } from "../../app/overview.ts";
import { timeUnitSchema } from "../../app/read-files.ts";
import { readAgain } from "../../model/source.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { leftOutLines } from "../output.ts";

function withReadingOptions(reading: Command): Command {
  return reading
    .addOption(
      new Option("--time-unit <unit>", "the unit of a report that does not state one").choices(
        timeUnitSchema.options,
      ),
    )
    .option("--recipe <file>", "corrections saved from the import dialog, as JSON");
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
    `  Feature types: ${available.join(", ") || "none"}`,
  ];
}

function importLines({ json }: AnswerOf<"import">): string[] {
  const { imported, updated, unchanged, matches } = json;
  return [
    ...imported.flatMap((source) => sourceLines(source, matches[source.sha256])),
    ...updated.flatMap((source) => [
      ...sourceLines(source, matches[source.sha256]),
      `  ${readAgain(source.gains)}`,
    ]),
    ...unchanged.map((name) => `${name}: already in the project`),
    ...fitLines(json),
  ];
}

function statusLines({ json }: AnswerOf<"status">): string[] {
  return [
    ...json.sources.flatMap((source) =>
      sourceLines({ ...source, name: `${source.id}. ${source.name}` }, json.matches[source.sha256]),
    ),
    ...fitLines(json),
  ];
}

export const inspectCommand = withReadingOptions(
  command("inspect", "say what a file holds; needs no project"),
)
  .argument("<file>")
  .action(answering(answerInspect, ({ members }) => members.flatMap((member) => sourceLines(member))));

export const importCommand = withReadingOptions(
  command("import", "add files to a project, creating it if need be"),
)
  .argument("<project>")
  .argument("<files...>", "in any order; each is recognised by its content")
  .action(answering(answerImport, importLines));

export const statusCommand = command("status", "list a project's files and how they join")
  .argument("<project>")
  .action(answering(answerStatus, statusLines));

export const removeCommand = command("remove", "take an imported file out of a project")
  .argument("<project>")
  .argument("<import>", "its name or id, as `status` lists them")
  .action(answering(answerRemove, ({ json }) => [`Removed ${json.removed}.`]));
