import type { FileContent, ReadNotes } from "../../model/file-content.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { TesterData } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, emptyNotes } from "../format.ts";
import { forEachDataRow } from "./data-rows.ts";
import { checkLayout, headersOf, isMapping } from "./layout-check.ts";
import { columnOf, columnsOf, type Layout } from "./layout.ts";
import { MeasurementReader } from "./measurements.ts";
import { mappingReader, PathReader } from "./path-rows.ts";
import { ResultSink } from "./result-sink.ts";
import { MEASUREMENTS } from "./roles.ts";
import { errorAt } from "./sheet.ts";

/** More than any test plan has: the column probably logs a sensor and not a setting. */
const MANY_CONDITIONS = 50;

function noteLayout(layout: Layout, notes: ReadNotes): void {
  for (const { unit, unitSource, quantity, quantitySource } of layout.columns) {
    if (unitSource)
      notes.guesses.push(
        `The unit, ${unit?.replace(/^([mg]?)hz/, (_, prefix) => `${prefix.toUpperCase()}Hz`)}, is from ${unitSource}.`,
      );
    if (quantitySource) notes.guesses.push(`That each result is a ${quantity} is from ${quantitySource}.`);
  }
  const [dies, tests] = [columnsOf(layout, "die-values"), columnsOf(layout, "test-values")];
  if (dies.length > 0)
    notes.guesses.push(`Each row is a path, and these columns are dies: ${headersOf(dies, 3)}.`);
  if (tests.length > 0)
    notes.guesses.push(`Each row is a die, and these columns are tests: ${headersOf(tests, 3)}.`);
  if (layout.numbers.mark === ",") notes.guesses.push("The numbers have decimal commas.");

  const isTester = columnsOf(layout, ...MEASUREMENTS).length > 0;
  const unused = columnsOf(
    layout,
    "ignored",
    "verdict",
    ...(isTester ? [] : (["lot", "wafer", "die", "site"] as const)),
  ).filter(({ key, cells }) => key !== "" || cells.some((cell) => cell !== ""));
  countSkipped(notes, "unused columns", unused.length);
  if (unused.length > 0) notes.guesses.push(`Not used: ${headersOf(unused, 8)}.`);
}

async function readSheet(
  layout: Layout,
  recipe: Recipe,
  sink: ResultSink,
  content: FileContent,
): Promise<void> {
  checkLayout(layout, recipe.die !== undefined);
  const { notes } = content;
  const measurements = new MeasurementReader(layout, recipe, sink, notes);
  const paths = new PathReader(layout);
  const mappingsOf = isMapping(layout) ? mappingReader(layout) : undefined;
  const simulated = await forEachDataRow(layout, notes, (row) => {
    measurements.read(row);
    paths.read(row);
    const mappings = mappingsOf?.(row);
    if (mappings?.length === 0) countSkipped(notes, "rows that name no path");
    for (const mapping of mappings ?? []) (content.mapping ??= []).push(mapping);
  });
  const { report, pathColumns = [] } = paths.finish(notes);
  noteLayout(layout, notes);

  if (simulated) content.simulated = true;
  if (pathColumns.length > 0) content.pathColumns = [...(content.pathColumns ?? []), ...pathColumns];
  if (report && content.report) {
    throw errorAt(layout.sheet, layout.header.line, {
      code: "table.several-predictions",
      message: "An earlier sheet holds predictions too.",
      hint: 'Import one sheet at a time, with "sheet" in a recipe.',
    });
  }
  if (report) content.report = report;
}

/** Warns where results that were averaged, or kept apart, may not have been meant to be. */
function warnOfMixing(layouts: Layout[], tester: TesterData, repeats: number, notes: ReadNotes): void {
  const { file } = layouts[0].sheet;
  const measuring = layouts.filter((layout) => columnsOf(layout, ...MEASUREMENTS).length > 0);
  const unexplained = measuring.filter(
    (layout) => !columnOf(layout, "repeat") && !columnOf(layout, "retest"),
  );
  const unused = unexplained
    .flatMap((layout) => columnsOf(layout, "ignored"))
    .filter(({ cells }) => cells.some(Boolean));
  const hasDuplicates = repeats > 0 || tester.results.superseded.includes(1);
  if ((hasDuplicates && unexplained.length > 1) || (repeats > 0 && unused.length > 0)) {
    const cause = unexplained.length > 1 ? "their sheet" : headersOf(unused);
    notes.warnings.push({
      code: "table.merged-results",
      file,
      message: `Some results share a test, die and condition and count as one, whatever ${cause} may say.`,
      hint: "If they differ in voltage, temperature or wafer, say so in a column or a recipe.",
    });
  }
  if (tester.conditions.length > MANY_CONDITIONS) {
    notes.warnings.push({
      code: "table.many-conditions",
      file,
      message: `The results are spread over ${countOf(tester.conditions.length, "condition")}, and an analysis takes one at a time.`,
      hint: 'If voltage or temperature is a sensor reading, give a recipe with "voltageV" or "temperatureC".',
    });
  }
}

/** Reads the tables of one file. */
export async function readSheets(layouts: Layout[], recipe: Recipe): Promise<FileContent> {
  const content: FileContent = { notes: emptyNotes() };
  const sink = new ResultSink();
  for (const layout of layouts) await readSheet(layout, recipe, sink, content);
  const [{ sheet, header }] = layouts;
  const tester = sink.finish(sheet.file, content.notes);
  if (tester.results.test.length > 0) {
    content.tester = tester;
    warnOfMixing(layouts, tester, sink.builder.repeats, content.notes);
  } else if (!content.report && !content.mapping && !content.pathColumns) {
    throw errorAt(sheet, header.line, {
      code: "table.no-results",
      message: `The table holds nothing to use${Object.entries(content.notes.skipped)
        .map(([what, count], at) => `${at === 0 ? ", only" : ";"} ${what} (${count})`)
        .join("")}.`,
      hint: "Fill in the measurements.",
    });
  }
  content.notes.guesses = [...new Set(content.notes.guesses)];
  return content;
}
