import { Option, type Command } from "commander";
import type { Scope } from "../model/dataset.ts";
import { PROCESSES, type Process } from "../model/library.ts";
import { assignments, commaList, decimal } from "./command.ts";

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
}

export const asReportedOption = (): Option =>
  new Option("--as-reported", "compare with the report's own delays, whatever the tester's condition");

export const libraryOption = (description: string): Option => new Option("--library <name>", description);

export const processOption = (description: string): Option =>
  new Option("--process <name>", description).choices(PROCESSES).conflicts("library");

/** Adds the options that choose which measurements a command takes. */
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
    .optionsGroup("Options:");
}

export function scopeOf(options: ScopeOptions): Scope {
  const { lot, wafer, excludeDie, condition, corner, period, withoutMargin, withoutPrediction } = options;
  return {
    lots: lot,
    wafers: wafer,
    excludeDies: excludeDie,
    condition,
    corner,
    asReported: options.asReported,
    library: options.library,
    process: options.process,
    periodsPs: period,
    withoutMargin,
    withoutPrediction,
  };
}
