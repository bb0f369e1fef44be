import { Argument } from "commander";
import { EXPORTERS, exportFile } from "../../app/export.ts";
import { answering, command, integer } from "../command.ts";
import { writeOutput } from "../files.ts";
import { tableLines } from "../output.ts";

const catalogue = Object.entries(EXPORTERS).map(([what, { about, formats }]) => [
  what,
  Object.keys(formats).join(", "),
  about,
]);

export const exportCommand = command("export", "write a file for another tool")
  .argument("<project>")
  .addArgument(new Argument("<what>").choices(Object.keys(EXPORTERS)))
  .requiredOption("--out <file>", "where to write it")
  .option("--format <format>", "the tool or file type, as listed below")
  .option("--run <id>", "the run to export from; the default is the newest", integer(1))
  .addHelpText("after", `\n${tableLines(["What", "Formats", ""], catalogue).join("\n")}`)
  .action(
    answering<[string, string], { out: string; format?: string; run?: number }>(
      async ([project, what], options, progress) => {
        const { out, run } = options;
        const { text, format, warnings } = await exportFile.run(
          { project, what, format: options.format, run },
          progress,
        );
        writeOutput(out, text, project);
        return {
          json: { what, format, out, warnings },
          lines: () => [`Wrote ${what} (${format}) to ${out}.`],
          warnings,
        };
      },
    ),
  );
