// Workbooks: the report's own, and the one behind each chart of a deck. Text is stored as text, never as a formula.
import type { Blob } from "node:buffer";
import type { Stream } from "node:stream";
import writeExcelFile, { type Cell, type CellObject, type Feature, type Sheet } from "write-excel-file/node";
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
} from "write-excel-file/utility";
import {
  SIMULATED_NOTICE,
  type NumberStyle,
  type Report,
  type ReportCell,
  type ReportTable,
  type Section,
} from "../../model/report.ts";

const LONGEST_SHEET_NAME = 31;
const WIDEST_COLUMN = 70;
const PROSE_WIDTH = 110;

/** Excel would read `_x0041_` in a name as the letter A. */
function text(value: string, style: Omit<CellObject, "value"> = {}): Cell {
  return { ...style, type: String, value: value.replace(/_(?=x[\dA-Fa-f]{4}_)/g, "_x005F_") };
}

function cellOf(value: ReportCell, { decimals, signed }: NumberStyle): Cell {
  if (typeof value !== "number") return value === null ? null : text(value);
  if (decimals === undefined) return value;
  const digits = decimals > 0 ? `#,##0.${"0".repeat(decimals)}` : "#,##0";
  return { type: Number, value, format: signed ? `+${digits};-${digits};${digits}` : digits };
}

/** The headers are the first row, and stay in view, so that the sheet sorts and loads as it is. */
function tableSheet(sheet: string, { columns, rows }: Pick<ReportTable, "columns" | "rows">): Sheet<Buffer> {
  const widthOf = (header: string, i: number): number =>
    rows.reduce((most, row) => Math.max(most, typeof row[i] === "string" ? row[i].length : 9), header.length);
  return {
    sheet,
    stickyRowsCount: 1,
    columns: columns.map(({ header }, i) => ({ width: Math.min(WIDEST_COLUMN, widthOf(header, i) + 3) })),
    data: [
      columns.map(({ header }) => text(header, { fontWeight: "bold", backgroundColor: "#E2F0FA" })),
      ...rows.map((row) => row.map((value, i) => cellOf(value, columns[i]))),
    ],
  };
}

/** Puts Excel's filter buttons on every sheet that has a header row. */
function autoFilters(sheets: Sheet<Buffer>[]): Feature<Stream | Buffer | Blob> {
  const part = "xl/worksheets/sheet{id}.xml";
  const transform = (xml: string, _: unknown, { sheetIndex }: { sheetIndex: number }): string => {
    const { data, stickyRowsCount } = sheets[sheetIndex];
    if (!stickyRowsCount) return xml;
    const filter = `<autoFilter ref="A1:${getCellAddress(data.length - 1, data[0].length - 1)}"/>`;
    return insertElementMarkupAccordingToOrderOfSiblings(
      xml,
      filter,
      getOrderOfSiblings(part, "worksheet")!,
      "worksheet",
    );
  };
  return { files: { transform: { [part]: { transform } } } };
}

function proseRow(topic: string, prose: string, style: Omit<CellObject, "value"> = {}): Cell[] {
  return [topic, prose].map((value) => text(value, { wrap: true, alignVertical: "top", ...style }));
}

function sectionRows({
  label,
  headline,
  cautions,
  figures,
  sentences,
  nextStep,
  note,
  points,
}: Section): Cell[][] {
  return [
    [],
    proseRow(label, headline, { fontWeight: "bold", backgroundColor: "#E2F0FA" }),
    ...cautions.map((caution) => proseRow("Caution", caution)),
    ...figures.map((figure) => [
      text(figure.unit ? `${figure.label} (${figure.unit})` : figure.label),
      { ...(cellOf(figure.value, figure) as CellObject), align: "left" as const },
    ]),
    ...sentences.map((sentence) => proseRow("", sentence)),
    ...(nextStep ? [proseRow("Next step", nextStep)] : []),
    ...(note ? [proseRow("Note", note)] : []),
    ...points.map((point) => proseRow(point.topic, point.text)),
  ];
}

export function writeWorkbook({ title, byline, simulated, sections }: Report): Promise<Buffer> {
  const findings: Sheet<Buffer> = {
    sheet: "Findings",
    columns: [{ width: 32 }, { width: PROSE_WIDTH }],
    data: [
      [text(title, { fontWeight: "bold", fontSize: 16 })],
      [text(byline)],
      ...(simulated ? [[text(SIMULATED_NOTICE, { fontWeight: "bold", textColor: "#7A4F00" })]] : []),
      ...sections.flatMap(sectionRows),
    ],
  };
  const tables = sections.flatMap((section) => [...section.sheets, ...section.tables]);
  const sheets = tables.map((table, i) => {
    const namesakes = tables.slice(0, i).filter((earlier) => earlier.title === table.title).length;
    const suffix = namesakes > 0 ? ` ${namesakes + 1}` : "";
    return tableSheet(table.title.slice(0, LONGEST_SHEET_NAME - suffix.length) + suffix, table);
  });
  const all = [findings, ...sheets];
  return writeExcelFile(all, { features: [autoFilters(all)] }).toBuffer();
}

export const CHART_SHEET = "Data";

/** A chart's columns side by side, each under its header. They may differ in length. */
export function writeChartData(columns: { header: string; values: (string | number)[] }[]): Promise<Buffer> {
  const length = Math.max(...columns.map(({ values }) => values.length));
  const rows = Array.from({ length }, (_, row) => columns.map(({ values }) => values[row] ?? null));
  return writeExcelFile([tableSheet(CHART_SHEET, { columns, rows })]).toBuffer();
}
