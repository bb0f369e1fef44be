import { InputError } from "../../model/diagnostic.ts";
import type { TableLayout } from "../../model/table-layout.ts";
import type { ByteSource, ReadOptions } from "../format.ts";
import { hasShmoo } from "../shmoo/shmoo.ts";
import type { Layout } from "./layout.ts";
import { linesOf, openSheets, usefulLayouts } from "./open.ts";
import { readSheets } from "./read-sheets.ts";
import { MEASUREMENTS } from "./roles.ts";
import type { Sheet } from "./sheet.ts";
import { chosenSheets } from "./workbook.ts";

const PREVIEW_ROWS = 20;

/** What stops the first rows from being read. */
async function problemOf(layout: Layout, { recipe = {} }: ReadOptions): Promise<TableLayout["problem"]> {
  const sheet: Sheet = { ...layout.sheet, forEachRow: async (onRow) => layout.sheet.top.forEach(onRow) };
  try {
    await readSheets([{ ...layout, sheet }], recipe);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

/**
 * How a table would be read, even one that reading would refuse, so that the user can correct it.
 * Undefined for a file that is no table, a shmoo included.
 */
export async function previewTable(
  source: ByteSource,
  options: ReadOptions,
): Promise<TableLayout | undefined> {
  const sheets = await openSheets(source, options);
  const tables = chosenSheets(sheets, options.recipe ?? {}).filter((sheet) => !hasShmoo(linesOf(sheet)));
  const [layout] = usefulLayouts(tables, options);
  if (!layout) return undefined;
  const problem = await problemOf(layout, options);
  return {
    ...(layout.sheet.name !== undefined && {
      sheets: sheets.map(({ name }) => name!),
      sheet: layout.sheet.name,
    }),
    headerRow: layout.header.line,
    decimalMark: layout.numbers.mark ?? ".",
    duplicates: layout.duplicates,
    columns: layout.columns.map(({ header, role, unit, quantity }) => ({
      header,
      role,
      ...(unit && role !== "ignored" && role !== "feature" && { unit }),
      ...(quantity && MEASUREMENTS.includes(role) && { quantity }),
    })),
    rows: layout.sample
      .slice(0, PREVIEW_ROWS)
      .map(({ cells }) => layout.columns.map(({ index }) => cells[index] ?? "")),
    ...(problem && { problem }),
  };
}
