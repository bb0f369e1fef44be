import type { ByteSource, ReadOptions } from "../format.ts";
import { readHead } from "../head.ts";
import { openText } from "./csv.ts";
import { whyUnrelated } from "./layout-check.ts";
import { guessLayout, type Layout } from "./layout.ts";
import type { Sheet } from "./sheet.ts";
import { isWorkbook, openWorkbook } from "./workbook.ts";

export async function openSheets(source: ByteSource, { recipe = {} }: ReadOptions): Promise<Sheet[]> {
  if (isWorkbook(await readHead(source))) return openWorkbook(source, recipe);
  const sheet = await openText(source);
  return sheet ? [sheet] : [];
}

/** A sheet's first rows as lines of tab-separated text, each at its own line number. */
export function linesOf({ top }: Sheet): string[] {
  const lines = Array<string>(top.at(-1)?.line ?? 0).fill("");
  for (const { cells, line } of top) lines[line - 1] = cells.join("\t");
  return lines;
}

/** The layouts of the sheets that hold something to use; failing any, that of the first table. */
export function usefulLayouts(sheets: Sheet[], options: ReadOptions): Layout[] {
  const layouts = sheets.flatMap((sheet) => guessLayout(sheet, options) ?? []);
  const useful = layouts.filter((layout) => !whyUnrelated(layout));
  return useful.length > 0 ? useful : layouts.slice(0, 1);
}
