import type { Diagnostic } from "./diagnostic.ts";

/** What a column can mean, with the words that the import dialog shows for it. */
export const ROLE_TITLES = {
  lot: "Lot",
  wafer: "Wafer",
  die: "Die",
  "die-x": "Die x on the wafer",
  "die-y": "Die y on the wafer",
  site: "Tester site",
  voltage: "Voltage",
  temperature: "Temperature",
  retest: "Retest count",
  repeat: "Repeat count",
  path: "Path",
  test: "Test name",
  "test-number": "Test number",
  pattern: "Pattern",
  startpoint: "Startpoint",
  endpoint: "Endpoint",
  value: "Measurement",
  "test-values": "Measurements of the test in the header",
  "die-values": "Measurements on the die in the header",
  unit: "Unit of the row",
  bound: "Bound (< or >)",
  verdict: "Pass or fail",
  predicted: "Predicted delay",
  "predicted-slack": "Predicted slack",
  "path-x": "Path x on the die",
  "path-y": "Path y on the die",
  feature: "Your own column",
  ignored: "Not used",
} as const;
export type ColumnRole = keyof typeof ROLE_TITLES;
export const COLUMN_ROLES = Object.keys(ROLE_TITLES) as ColumnRole[];

export const MEASURED_QUANTITIES = ["period", "frequency", "delay", "slack"] as const;
export type MeasuredQuantity = (typeof MEASURED_QUANTITIES)[number];

export const MEASURE_UNITS = ["fs", "ps", "ns", "us", "ms", "s", "hz", "khz", "mhz", "ghz"] as const;
export const COLUMN_UNITS = [...MEASURE_UNITS, "v", "mv", "c", "k", "f", "nm", "um", "mm"] as const;
export type ColumnUnit = (typeof COLUMN_UNITS)[number];

export interface TableColumn {
  /** As written, or `column 3` where the header cell is blank. */
  header: string;
  role: ColumnRole;
  /** Absent where the role has none, where each row or cell gives its own, or where nothing says. */
  unit?: ColumnUnit;
  /** For the three roles that hold measurements. */
  quantity?: MeasuredQuantity;
}

/** How a table is going to be read. A `Recipe` can override all of it. */
export interface TableLayout {
  /** A workbook's sheets, and the one that is shown. */
  sheets?: string[];
  sheet?: string;
  /** Counted from 1. */
  headerRow: number;
  decimalMark: "." | ",";
  duplicates: "retest" | "repeat";
  columns: TableColumn[];
  /** The first rows below the header, with a cell for each column. */
  rows: string[][];
  /** Why these rows cannot be read with this layout, if they cannot. */
  problem?: Diagnostic;
}
