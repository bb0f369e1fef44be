import { def } from "./def/def.ts";
import type { Format } from "./format.ts";
import { liberty } from "./liberty/liberty.ts";
import { patternFile } from "./patterns/patterns.ts";
import { shmoo } from "./shmoo/shmoo.ts";
import { spef } from "./spef/spef.ts";
import { atdf, stdf } from "./stdf/stdf.ts";
import { textTable, workbook } from "./table/table.ts";
import { timingReport } from "./timing/timing-report.ts";
import { verilog } from "./verilog/verilog.ts";

/** Tried in order, so the formats with the firmest signatures come first and plain tables last. */
export const FORMATS: Format[] = [
  stdf,
  atdf,
  patternFile,
  spef,
  def,
  liberty,
  verilog,
  timingReport,
  workbook,
  shmoo,
  textTable,
];
