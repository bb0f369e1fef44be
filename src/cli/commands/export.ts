import { Argument } from "commander";
import { answerExport } from "../../app/answers/export.ts";
import { EXPORTERS } from "../../app/export.ts";
import { answering, command, integer } from "../command.ts";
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
  .action(answering(answerExport, ({ json }) => [`Wrote ${json.what} (${json.format}) to ${json.out}.`]));
