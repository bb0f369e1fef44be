import type { Recipe } from "../../model/recipe.ts";
import type { ColumnRole, ColumnUnit, MeasuredQuantity, TableColumn } from "../../model/table-layout.ts";
import type { ReadOptions } from "../format.ts";
import { isFrequencyUnit, readUnit, type MeasureUnit } from "../tester-units.ts";
import { factsInName, measureIn, statedFacts, stemOf, type Facts } from "./facts.ts";
import { cornerName, findHeader, readHeaderBlock, UNITS_LABEL, type HeaderBlock } from "./header-row.ts";
import { readColumnUnit, readHeader } from "./headers.ts";
import { NumberReader } from "./numbers.ts";
import { MEASUREMENTS, settleRoles, type Draft } from "./roles.ts";
import { isComment, spanOf, type Row, type Sheet } from "./sheet.ts";

export interface Column extends TableColumn, Pick<Draft, "key" | "cells" | "rule" | "isMeasured"> {
  index: number;
  /** Where `unit` came from, if not from the column itself: "the file's name". */
  unitSource?: string;
  /** Likewise for `quantity`. */
  quantitySource?: string;
}

/** How one sheet is going to be read. */
export interface Layout {
  sheet: Sheet;
  header: Row;
  block: HeaderBlock;
  columns: Column[];
  /** The first rows of data. */
  sample: Row[];
  facts: Facts;
  numbers: NumberReader;
  duplicates: "retest" | "repeat";
}

const TIMED: ColumnRole[] = [...MEASUREMENTS, "predicted", "predicted-slack"];
const NUMERIC: ColumnRole[] = [...TIMED, "feature", "path-x", "path-y", "voltage", "temperature"];

export function columnsOf({ columns }: Pick<Layout, "columns">, ...roles: ColumnRole[]): Column[] {
  return columns.filter(({ role }) => roles.includes(role));
}

export function columnOf(layout: Pick<Layout, "columns">, role: ColumnRole): Column | undefined {
  return layout.columns.find((column) => column.role === role);
}

export function measureUnit(unit: ColumnUnit | undefined): MeasureUnit | undefined {
  return unit && readUnit(unit);
}

function draftColumns(header: Row, block: HeaderBlock, sample: Row[], recipe: Recipe): Draft[] {
  const rules = new Map(recipe.columns?.map((rule) => [rule.header.trim().toLowerCase(), rule]));
  const first = header.cells.findIndex((cell) => cell !== "");
  return header.cells.slice(0, spanOf(header)).map((cell, index) => {
    const written = index === 0 ? cell.replace(/^#\s*(?=\S)/, "") : cell;
    const meaning = readHeader(cornerName(written));
    if (block.isTransposed)
      meaning.role = index === first ? "path" : index > first ? "die-values" : undefined;
    const title = written === "" ? `column ${index + 1}` : written;
    const rule = rules.get(title.toLowerCase());
    const unitCell = block.units?.cells[index] ?? "";
    const hasUnitCell = unitCell !== "" && unitCell !== "-" && !UNITS_LABEL.test(unitCell);
    const unit = rule?.unit ?? meaning.unit ?? (hasUnitCell ? readColumnUnit(unitCell) : undefined);
    const bracketed = /[([](\p{L}{1,4}|%)[)\]]$|_([mun]?[av]|ohms?)$/iu.test(written);
    return {
      ...meaning,
      header: title,
      role: rule?.role ?? meaning.role,
      unit,
      quantity: rule?.quantity ?? meaning.quantity,
      hasOtherUnit: (hasUnitCell || bracketed) && !measureUnit(unit),
      cells: sample.map(({ cells }) => cells[index] ?? ""),
      rule,
    };
  });
}

/** A statement about all the measurements, and where it was found. */
interface Fallback {
  source: string;
  unit?: MeasureUnit;
  quantity?: MeasuredQuantity;
}

/** In order of authority. The last is the user's time unit, which may be meant for a report instead. */
function fallbacksOf(sheet: Sheet, block: HeaderBlock, { recipe, timeUnit }: ReadOptions): Fallback[] {
  const above = block.preamble.map(({ cells }) => cells.join(" ").slice(0, 400)).join("\n");
  const inFileName = measureIn(stemOf(sheet.file));
  const isOverruled = timeUnit && inFileName.unit && !isFrequencyUnit(inFileName.unit);
  return [
    { source: "the recipe", unit: recipe?.unit, quantity: recipe?.quantity },
    { source: "the text above the header", ...measureIn(above) },
    { source: "the sheet's name", ...measureIn(sheet.name ?? "") },
    { source: "the file's name", ...inFileName, ...(isOverruled && { unit: undefined }) },
    { source: "the time unit option", unit: timeUnit },
  ];
}

const agree = (unit?: MeasureUnit, quantity?: MeasuredQuantity): boolean =>
  !unit || !quantity || isFrequencyUnit(unit) === (quantity === "frequency");

function fillMeasure(column: Column, fallbacks: Fallback[], hasUnitColumn: boolean): void {
  const isMeasurement = MEASUREMENTS.includes(column.role);
  if (!column.unit && !(isMeasurement && hasUnitColumn)) {
    const quantity = column.quantity ?? (isMeasurement ? fallbacks[0].quantity : "delay");
    const found = fallbacks.find(({ unit }) => unit && agree(unit, quantity));
    [column.unit, column.unitSource] = [found?.unit, found?.source];
  }
  const unit = measureUnit(column.unit);
  if (!isMeasurement || column.quantity) return;
  if (unit && isFrequencyUnit(unit)) column.quantity = "frequency";
  else {
    const found = fallbacks.find(({ quantity }) => quantity && agree(unit, quantity));
    [column.quantity, column.quantitySource] = [found?.quantity, found?.source];
  }
}

/** A datalog lists a part again when it is retested; a list of results repeats one to average it. */
function guessDuplicates(columns: Column[]): Layout["duplicates"] {
  const has = (role: ColumnRole): boolean => columnOf({ columns }, role) !== undefined;
  return has("retest") || (has("test-values") && !has("repeat")) ? "retest" : "repeat";
}

/** The best reading of a sheet, however doubtful. Undefined where no row can be its header. */
export function guessLayout(sheet: Sheet, options: ReadOptions): Layout | undefined {
  const { recipe = {} } = options;
  const header = recipe.headerRow
    ? sheet.top.find(({ line }) => line === recipe.headerRow)
    : findHeader(sheet.top)?.row;
  if (!header) return undefined;
  const block = readHeaderBlock(sheet.top, header);
  const sample = sheet.top.filter(
    (row) =>
      row.line > block.lastLine && !isComment(row) && row.cells.some((cell, i) => cell !== header.cells[i]),
  );
  const drafts = draftColumns(header, block, sample, recipe);
  const fallbacks = fallbacksOf(sheet, block, options);
  const hasUnitColumn = drafts.some(({ role }) => role === "unit");
  settleRoles(drafts, hasUnitColumn || fallbacks.slice(0, -1).some(({ unit, quantity }) => unit ?? quantity));

  const columns = drafts.map((draft, index): Column => ({ ...draft, role: draft.role!, index }));
  for (const column of columnsOf({ columns }, ...TIMED)) fillMeasure(column, fallbacks, hasUnitColumn);
  const numeric = columnsOf({ columns }, ...NUMERIC).values();
  return {
    sheet,
    header,
    block,
    columns,
    sample,
    facts: {
      ...factsInName(sheet.name ?? "").facts,
      ...statedFacts(block.preamble.map(({ cells }) => cells)),
    },
    numbers: new NumberReader(
      numeric.flatMap(({ cells }) => cells),
      sheet.delimiter,
      recipe.decimalMark,
    ),
    duplicates: recipe.duplicates ?? guessDuplicates(columns),
  };
}
