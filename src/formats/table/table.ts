import { InputError } from "../../model/diagnostic.ts";
import type { FileContent } from "../../model/file-content.ts";
import { listOf } from "../../model/words.ts";
import { countSkipped, type ByteSource, type Format, type ReadOptions } from "../format.ts";
import { hasShmoo, readShmoos } from "../shmoo/shmoo.ts";
import { findDelimiter } from "./csv.ts";
import { whyUnrelated } from "./layout-check.ts";
import { linesOf, openSheets, usefulLayouts } from "./open.ts";
import { readSheets } from "./read-sheets.ts";
import { quoted, type Sheet } from "./sheet.ts";
import { chosenSheets, isWorkbook } from "./workbook.ts";

const isShmooSheet = (sheet: Sheet): boolean => sheet.name !== undefined && hasShmoo(linesOf(sheet));

async function readTables(source: ByteSource, options: ReadOptions): Promise<FileContent> {
  const { recipe = {} } = options;
  const sheets = chosenSheets(await openSheets(source, options), recipe);
  const grids = sheets.filter(isShmooSheet);
  const layouts = usefulLayouts(
    sheets.filter((sheet) => !grids.includes(sheet)),
    options,
  );
  const isOfShmoos = grids.length > 0 && layouts.every(whyUnrelated);
  const read = isOfShmoos ? grids : layouts.map(({ sheet }) => sheet);
  if (read.length === 0) {
    throw new InputError({
      code: "table.no-header",
      file: source.name,
      line: recipe.headerRow,
      message: recipe.headerRow
        ? "The recipe's header row is empty."
        : "No row names the columns of a table.",
      hint: "Put headers such as lot,wafer,die,path,min_period_ps above the data.",
    });
  }
  const content: FileContent = isOfShmoos
    ? readShmoos(
        grids.map((sheet) => ({ ...sheet, lines: linesOf(sheet) })),
        options,
      )
    : await readSheets(layouts, recipe);

  const unread = sheets.filter((sheet) => sheet.top.length > 0 && !read.includes(sheet));
  countSkipped(content.notes, "sheets that were not read", unread.length);
  if (unread.length > 0) {
    const names = listOf(
      unread.map(({ name }) => quoted(name!)),
      8,
    );
    content.notes.guesses.push(`Sheets not read: ${names}. A recipe's "sheet" picks one.`);
  }
  return content;
}

export const workbook: Format = {
  kind: "table",
  title: "xlsx workbook",
  recognises: isWorkbook,
  read: readTables,
};

export const textTable: Format = {
  kind: "table",
  title: "CSV or TSV table",
  recognises: (head) => findDelimiter(head) !== undefined,
  read: readTables,
};
