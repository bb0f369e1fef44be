import { Option, type Command } from "commander";
import { OPTION_OF } from "../app/answers/scope.ts";
import { getScope } from "../app/scope.ts";
import { PROCESSES } from "../model/library.ts";
import { scopeText } from "../model/scope-words.ts";
import { assignments, commaList, decimal } from "./command.ts";
import { printToStderr } from "./output.ts";

const asReportedOption = (): Option =>
  new Option("--as-reported", "compare with the report's own delays, whatever the tester's condition");

export const libraryOption = (description: string): Option => new Option("--library <name>", description);

export const processOption = (description: string): Option =>
  new Option("--process <name>", description).choices(PROCESSES).conflicts("library");

/** The command line does not show what `--saved-filter` stands for, so the command says it. */
async function printSavedFilter(command: Command): Promise<void> {
  if (!command.getOptionValue("savedFilter")) return;
  const saved = await getScope.run({ project: command.processedArgs[0] });
  printToStderr(`Saved filter: ${scopeText(saved) || "none"}.`);
}

/** Adds the options that choose which measurements a command takes. Its first argument must be the project. */
export function withScopeOptions(command: Command): Command {
  return command
    .optionsGroup("Which measurements:")
    .option("--lot <names>", "only these lots", commaList)
    .option("--wafer <names>", "only these wafers, as WAFER or LOT/WAFER", commaList)
    .option("--exclude-die <names>", "leave out these dies, as DIE or LOT/WAFER/DIE", commaList)
    .option("--condition <name>", 'voltage and temperature, such as "0.9 V, 25 °C"')
    .option("--corner <name>", "the timing corner to compare with")
    .addOption(asReportedOption())
    .addOption(libraryOption("move the prediction to this library").conflicts("asReported"))
    .addOption(
      processOption("move it to this process, not the one that silicon is nearest").conflicts("asReported"),
    )
    .option("--period <clock=ps>", "a clock's period, in place of the inferred one", assignments(decimal))
    .option("--without-margin", "take clock uncertainty and derates out of the prediction")
    .option("--without-prediction", "analyse the tests that belong to no path, such as ring oscillators")
    .addOption(
      new Option("--saved-filter", "take all of these from the filter that the app saved").conflicts(
        Object.values(OPTION_OF),
      ),
    )
    .optionsGroup("Options:")
    .hook("preAction", printSavedFilter);
}
