// A report as every format and the preview take it. It travels as JSON, and all its strings are plain text.
import type { IntervalRow } from "./plot.ts";
import { PICOSECONDS, timeScaleOf, timeText } from "./time-scale.ts";
import { fixed, signed } from "./words.ts";

export const REPORT_FORMATS = { html: "HTML page", pptx: "PowerPoint deck", xlsx: "Excel workbook" } as const;
export type ReportFormat = keyof typeof REPORT_FORMATS;

export const SIMULATED_NOTICE = "The silicon in this report is simulated.";

/** A colour by its role, so that one chart serves light, dark and paper. */
export type Tone = "main" | "slow" | "muted" | "text" | { series: number } | { diverging: number };

export interface Series {
  name: string;
  as: "points" | "squares" | "line" | "dashed";
  tone: Tone;
  x: number[];
  y: number[];
  /** What each point is, such as "Path 12". */
  labels?: string[];
}

/** A chart or a table, which the user may put in or leave out. */
export interface Exhibit {
  /** Unique within its section, and the same from run to run. */
  id: string;
  title: string;
  /** How to read it. */
  note?: string;
  /** Left out unless the user picks it. */
  optional?: boolean;
}

export interface XyChart extends Exhibit {
  kind: "xy";
  xTitle: string;
  yTitle: string;
  series: Series[];
  /** Makes it a map of this area, drawn to scale. */
  area?: { x: [number, number]; y: [number, number] };
}

export interface BarChart extends Exhibit {
  kind: "bars";
  /** The title of the value axis. */
  measure: string;
  rows: (Omit<IntervalRow, "color"> & { color: Tone })[];
}

export interface HistogramChart extends Exhibit {
  kind: "histogram";
  xTitle: string;
  yTitle: string;
  centres: number[];
  counts: number[];
}

export type ReportChart = XyChart | BarChart | HistogramChart;

export interface NumberStyle {
  /** Present for numbers only. */
  decimals?: number;
  signed?: boolean;
}

export interface ReportColumn extends NumberStyle {
  /** With its unit. */
  header: string;
}

/** Null where the value is missing. */
export type ReportCell = string | number | null;

export interface ReportTable extends Exhibit {
  columns: ReportColumn[];
  rows: ReportCell[][];
  /** How many rows a page or a slide shows; the default is all. The workbook has every row. */
  shown?: number;
}

export interface KeyFigure extends NumberStyle {
  label: string;
  value: number;
  unit?: string;
}

/** Sentences under a short heading. */
export interface Point {
  topic: string;
  text: string;
}

export interface Section {
  /** The same from run to run. */
  id: string;
  /** "Root cause 2 of 7". */
  label: string;
  /** What it is about, where the label does not say: "NAND2_X1 rising". */
  subject?: string;
  /** Its answer. */
  headline: string;
  /** That its run is stale or filtered. The summary repeats them. */
  cautions: string[];
  figures: KeyFigure[];
  sentences: string[];
  nextStep?: string;
  /** A next step that other sections may share. `arrange` adds it to the `nextStep` of the first of them. */
  advice?: string;
  /** The user's own words. */
  note?: string;
  points: Point[];
  charts: ReportChart[];
  tables: ReportTable[];
  /** Tables too long for a page, which only the workbook has. */
  sheets: ReportTable[];
  /** It tells how the findings came about, and is none itself. */
  isBackground?: boolean;
  /** What it adds to the summary. */
  gist: Point[];
  /** Left out unless the user picks it. */
  optional?: boolean;
}

export interface Report {
  title: string;
  /** The project, the filter, the date and the version of Slackscope. */
  byline: string;
  simulated: boolean;
  sections: Section[];
}

export function sectionOf(parts: Pick<Section, "id" | "label" | "headline"> & Partial<Section>): Section {
  return {
    cautions: [],
    figures: [],
    sentences: [],
    points: [],
    charts: [],
    tables: [],
    sheets: [],
    gist: [],
    ...parts,
  };
}

export function cellText(cell: ReportCell, style: NumberStyle): string {
  if (typeof cell !== "number") return cell ?? "";
  // Whole numbers in a column without decimals are identifiers, such as path numbers, and are not grouped.
  return style.decimals === undefined ? `${cell}` : (style.signed ? signed : fixed)(cell, style.decimals);
}

export function figureText({ value, unit, ...style }: KeyFigure): string {
  if (unit === "ps" && timeScaleOf([value]) !== PICOSECONDS)
    return timeText(value, style.signed ? signed : fixed);
  return `${cellText(value, style)}${unit === undefined || unit === "%" ? "" : " "}${unit ?? ""}`;
}

export function isNumeric({ rows }: ReportTable, column: number): boolean {
  return rows.some((row) => typeof row[column] === "number");
}

/** The rows that a page shows, as text. */
export function shownRows({ rows, columns, shown }: ReportTable): string[][] {
  return rows.slice(0, shown).map((row) => row.map((cell, i) => cellText(cell, columns[i])));
}

/** A table's note on a page, which owns up to the rows that are not there. */
export function tableNote({ note, rows, shown = rows.length }: ReportTable): string {
  const cut =
    rows.length > shown && `The first ${shown} of ${fixed(rows.length, 0)}; the workbook has them all.`;
  return [note, cut].filter(Boolean).join(" ");
}
