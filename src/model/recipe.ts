import { z } from "zod";
import { COLUMN_ROLES, COLUMN_UNITS, MEASURE_UNITS, MEASURED_QUANTITIES } from "./table-layout.ts";

/** How tests find their paths. `auto` tries each other way that needs no pattern. */
const joinRuleSchema = z.strictObject({
  by: z.enum(["auto", "name", "number", "test-number", "endpoints", "pattern", "none"]),
  /** For `pattern`: a regular expression whose first group is a path's name or number. */
  pattern: z.string().optional(),
});
export type JoinRule = z.infer<typeof joinRuleSchema>;

const columnRuleSchema = z.strictObject({
  /** As in `TableColumn.header`. Letter case does not matter. */
  header: z.string(),
  role: z.enum(COLUMN_ROLES).optional(),
  unit: z.enum(COLUMN_UNITS).optional(),
  quantity: z.enum(MEASURED_QUANTITIES).optional(),
});
export type ColumnRule = z.infer<typeof columnRuleSchema>;

/** A user's corrections to how a file is read. The import dialog saves one; `import --recipe` takes it. */
export const recipeSchema = z.strictObject({
  join: joinRuleSchema.optional(),

  columns: z.array(columnRuleSchema).optional(),
  /** What the measurements are, where their column does not say. */
  quantity: z.enum(MEASURED_QUANTITIES).optional(),
  /** The unit of measurements and predictions whose column and cell have none, and of a shmoo's clock. */
  unit: z.enum(MEASURE_UNITS).optional(),
  /** The one sheet of a workbook to read. */
  sheet: z.string().optional(),
  /** The line, or the row of a sheet, that holds the column headers, counted from 1. */
  headerRow: z.int().positive().optional(),
  decimalMark: z.enum([".", ","]).optional(),
  /** What a second result of the same test, die and condition is. */
  duplicates: z.enum(["retest", "repeat"]).optional(),
  /** What codes in measurement cells mean. `value` says that a number such as 9999 is no code. */
  sentinels: z
    .array(z.strictObject({ text: z.string(), means: z.enum(["too-slow", "too-fast", "missing", "value"]) }))
    .optional(),
  /** The characters or words with which a shmoo marks a pass. */
  passMarks: z.array(z.string()).optional(),

  /** These five hold for every result of the file, whatever the file says. */
  lot: z.string().optional(),
  wafer: z.string().optional(),
  die: z.string().optional(),
  voltageV: z.number().positive().optional(),
  temperatureC: z.number().optional(),
});
export type Recipe = z.infer<typeof recipeSchema>;
