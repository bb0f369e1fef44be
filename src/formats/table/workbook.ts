import { buffer } from "node:stream/consumers";
import { InputError } from "../../model/diagnostic.ts";
import type { Recipe } from "../../model/recipe.ts";
import { listOf } from "../../model/words.ts";
import type { ByteSource, Head } from "../format.ts";
import { quoted, TOP_ROWS, type Row, type Sheet } from "./sheet.ts";

export function isWorkbook({ bytes }: Head): boolean {
  const start = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return start.toString("latin1", 0, 4) === "PK\x03\x04" && start.includes("xl/");
}

/** A true number is written with the mark that the cells of text are going to be read with. */
function cellText(value: unknown, decimalMark: string): string {
  if (typeof value === "number") return String(value).replace(".", decimalMark);
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "string" || typeof value === "boolean" ? String(value).trim() : "";
}

async function readSheets(source: ByteSource): Promise<{ sheet: string; data: unknown[][] }[]> {
  const bytes = await buffer(source.open());
  const { default: readXlsx } = await import("read-excel-file/universal");
  try {
    return await readXlsx(new Uint8Array(bytes).buffer);
  } catch (error) {
    throw new InputError({
      code: "table.damaged-workbook",
      file: source.name,
      message: `The workbook is cut off or damaged (${(error as Error).message}).`,
      hint: "Save it again, as xlsx or as CSV.",
    });
  }
}

/** Every sheet of an xlsx file. */
export async function openWorkbook(source: ByteSource, { decimalMark = "." }: Recipe): Promise<Sheet[]> {
  return (await readSheets(source)).map(({ sheet, data }) => {
    const rows = (): IteratorObject<Row> =>
      data
        .values()
        .map((values, index) => ({
          cells: values.map((value) => cellText(value, decimalMark)),
          line: index + 1,
        }))
        .filter(({ cells }) => cells.some((cell) => cell !== ""));
    return {
      file: source.name,
      name: sheet,
      top: rows().take(TOP_ROWS).toArray(),
      forEachRow: async (onRow) => rows().forEach(onRow),
    };
  });
}

/** The sheet that a recipe names, or all of them. A text file has no sheets to choose from. */
export function chosenSheets(sheets: Sheet[], { sheet: wanted }: Recipe): Sheet[] {
  const chosen = sheets.filter(({ name }) => wanted === undefined || name === undefined || name === wanted);
  if (chosen.length > 0 || wanted === undefined) return chosen;
  throw new InputError({
    code: "table.no-such-sheet",
    file: sheets[0]?.file,
    message: `The recipe asks for the sheet ${quoted(wanted)}, which this workbook lacks.`,
    hint: `It has ${listOf(
      sheets.map(({ name }) => quoted(name!)),
      10,
    )}.`,
  });
}
