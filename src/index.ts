// The library: each command as a function of its options, which resolves to its JSON. See docs/library.md.
// Scripts load this file on Node 20 too, so it must import nothing from app/ but types.
import { commandFunction } from "./library/call.ts";

export type { CommandName, JsonOf, OptionsOf } from "./app/answers/answerers.ts";
export type { CallControls } from "./library/call.ts";
export { InputError, type Diagnostic } from "./model/diagnostic.ts";

/** Says what a file holds. It needs no project. */
export const inspect = commandFunction("inspect");

/** Adds files to a project, all or none, and creates the project if need be. */
export const importFiles = commandFunction("import");

/** Lists a project's files and how they join. */
export const status = commandFunction("status");

/** Takes an imported file out of a project. */
export const remove = commandFunction("remove");

/** Lists the libraries, and the one that each report was made with. */
export const corners = commandFunction("corners");

/** Says how far silicon is from the prediction. */
export const correlate = commandFunction("correlate");

/** Times the paths with another library, or at another voltage and temperature. */
export const predict = commandFunction("predict");

/** Finds why silicon differs from the prediction. */
export const diagnose = commandFunction("diagnose");

/** Builds the demo project, with simulated silicon, and diagnoses it. */
export const demo = commandFunction("demo");

/** Finds the false paths. */
export const filter = commandFunction("filter");

/** Chooses the paths to measure. */
export const select = commandFunction("select");

/** Learns from pattern results which paths limit silicon. */
export const speedpaths = commandFunction("speedpaths");

/** Writes two-vector patterns for the next tester round. */
export const patterns = commandFunction("patterns");

/** Times the paths again from Liberty and SPEF, and tries changes. */
export const retime = commandFunction("retime");

/** Explains one failing cycle gate by gate. */
export const cone = commandFunction("cone");

/** Lists the diagnoses that a project keeps. */
export const runs = commandFunction("runs");

/** Sets the causes of two diagnoses side by side. */
export const compare = commandFunction("compare");

/** Writes a file for another tool. */
export const exportFile = commandFunction("export");

/** Writes the findings as a page, a deck or a workbook. */
export const report = commandFunction("report");
