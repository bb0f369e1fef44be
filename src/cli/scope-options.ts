import { Option, type Command } from "commander";
import { getScope } from "../app/scope.ts";
import { isSameScope, type Scope } from "../model/dataset.ts";
import { formatDiagnostic } from "../model/diagnostic.ts";
import { PROCESSES, type Process } from "../model/library.ts";
import { scopeText } from "../model/scope-words.ts";
import { assignments, commaList, decimal } from "./command.ts";
import { printToStderr } from "./output.ts";

export interface ScopeOptions {
  lot?: string[];
  wafer?: string[];
  excludeDie?: string[];
  condition?: string;
  corner?: string;
  asReported?: boolean;
  library?: string;
  process?: Process;
  period?: Record<string, number>;
  withoutMargin?: boolean;
  withoutPrediction?: boolean;
  savedFilter?: boolean;
}

/** The option that sets each part of a scope. */
const OPTION_OF = {
  lots: "lot",
  wafers: "wafer",
  excludeDies: "excludeDie",
  condition: "condition",
  corner: "corner",
  asReported: "asReported",
  library: "library",
  process: "process",
  periodsPs: "period",
  withoutMargin: "withoutMargin",
  withoutPrediction: "withoutPrediction",
} as const satisfies Record<keyof Scope, keyof ScopeOptions>;

const asReportedOption = (): Option =>
  new Option("--as-reported", "compare with the report's own delays, whatever the tester's condition");

export const libraryOption = (description: string): Option => new Option("--library <name>", description);

export const processOption = (description: string): Option =>
  new Option("--process <name>", description).choices(PROCESSES).conflicts("library");

/**
 * Fills in the options from the filter that the app saved, where `--saved-filter` asks for it. A click in the app
 * must never change what a script computes, so otherwise the command only says that there is such a filter.
 */
async function meetSavedFilter(command: Command): Promise<void> {
  const options = command.opts<ScopeOptions>();
  const saved = await getScope.run({ project: command.processedArgs[0] });
  const filter = scopeText(saved);
  if (options.savedFilter) {
    for (const [key, value] of Object.entries(saved))
      command.setOptionValue(OPTION_OF[key as keyof Scope], value);
    printToStderr(`Saved filter: ${filter || "none"}.`);
  } else if (filter && !isSameScope(saved, scopeOf(options))) {
    const message = `The app has saved a filter in this project: ${filter}.`;
    const hint = "A command reads it only with --saved-filter.";
    printToStderr(`warning: ${formatDiagnostic({ code: "scope.saved-not-read", message, hint })}`);
  }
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
    .hook("preAction", meetSavedFilter);
}

export function scopeOf(options: ScopeOptions): Scope {
  return Object.fromEntries(Object.entries(OPTION_OF).map(([key, option]) => [key, options[option]]));
}

/** The scope that the options spell out. `--as-reported` alone does not, since a report adds it to its runs' own. */
export function reportScopeOf(options: ScopeOptions): Scope | undefined {
  const scope = scopeOf(options);
  return options.savedFilter || !isSameScope({ ...scope, asReported: false }) ? scope : undefined;
}
