// A chart as a DrawingML part (ECMA-376, part 1, 21.2) with the workbook that it reads. pptxgenjs's own
// charts give every series one style and the same x values, and have no error bars.
import { LIGHT } from "../../model/palette.ts";
import { shortened } from "../../model/plot.ts";
import { extent } from "../../model/points.ts";
import { colorOf, markerOf } from "../../model/report-plot.ts";
import type { BarChart, HistogramChart, ReportChart, Series, Tone, XyChart } from "../../model/report.ts";
import { markup, type Markup } from "./markup.ts";
import { CHART_SHEET, writeChartData } from "./workbook.ts";

/** In inches. */
export interface Size {
  w: number;
  h: number;
}

/** The columns of a chart's workbook. Adding one gives the references by which the chart reads it. */
class ChartData {
  readonly columns: { header: string; values: (string | number)[] }[] = [];

  add(header: string, values: string[] | number[], rows = values.length): { name: Markup; values: Markup } {
    const column = String.fromCodePoint(65 + this.columns.length);
    this.columns.push({ header, values });
    return {
      name: reference(`$${column}$1`, [header], 1),
      values: reference(`$${column}$2:$${column}$${rows + 1}`, values, rows),
    };
  }
}

function reference(cells: string, values: string[] | number[], rows: number): Markup {
  const kind = typeof values[0] === "string" ? "str" : "num";
  const points = values.map((value, i) => markup`<c:pt idx="${i}"><c:v>${value}</c:v></c:pt>`);
  return markup`<c:${kind}Ref><c:f>${CHART_SHEET}!${cells}</c:f>
    <c:${kind}Cache><c:ptCount val="${rows}"/>${points}</c:${kind}Cache></c:${kind}Ref>`;
}

const setting = (name: string, value: string | number): Markup => markup`<c:${name} val="${value}"/>`;
const NO_LINE = markup`<a:ln><a:noFill/></a:ln>`;
const AXIS_IDS = [setting("axId", 1), setting("axId", 2)];

function fill(color: string, opacity = 1): Markup {
  return markup`<a:solidFill><a:srgbClr val="${color.slice(1).toUpperCase()}"><a:alpha val="${Math.round(1e5 * opacity)}"/></a:srgbClr></a:solidFill>`;
}

function stroke(color: string, widthPt = 0.75, dash = "solid"): Markup {
  return markup`<c:spPr><a:ln w="${12_700 * widthPt}">${fill(color)}<a:prstDash val="${dash}"/></a:ln></c:spPr>`;
}

const solid = (tone: Tone, opacity = 1): Markup =>
  markup`<c:spPr>${fill(colorOf(tone, LIGHT), opacity)}${NO_LINE}</c:spPr>`;

const TEXT_STYLE = markup`<a:pPr><a:defRPr sz="1100" b="0">${fill(LIGHT.text)}</a:defRPr></a:pPr>`;
const LABEL_STYLE = markup`<c:txPr><a:bodyPr/><a:lstStyle/><a:p>${TEXT_STYLE}<a:endParaRPr lang="en-US"/></a:p></c:txPr>`;

interface Axis {
  id: 1 | 2;
  side: "b" | "l";
  title?: string;
  range?: [number, number];
  grid?: boolean;
  reversed?: boolean;
  /** Where it meets the other axis. */
  crosses?: "min" | "max";
}

/** What a category axis and a value axis have in common. */
function axisParts({ id, side, title, range, grid, reversed, crosses }: Axis): Markup {
  const turn = side === "l" ? -5_400_000 : 0;
  const heading = markup`<c:title><c:tx><c:rich><a:bodyPr rot="${turn}" vert="horz"/><a:lstStyle/>
    <a:p>${TEXT_STYLE}<a:r><a:t>${title}</a:t></a:r></a:p></c:rich></c:tx>${setting("overlay", 0)}</c:title>`;
  return markup`${setting("axId", id)}
    <c:scaling>${setting("orientation", reversed ? "maxMin" : "minMax")}${range && [setting("max", range[1]), setting("min", range[0])]}</c:scaling>
    ${setting("delete", 0)}${setting("axPos", side)}
    ${grid && markup`<c:majorGridlines>${stroke(LIGHT.grid)}</c:majorGridlines>`}
    ${title && heading}
    <c:numFmt formatCode="General" sourceLinked="0"/>
    ${setting("majorTickMark", "none")}${setting("minorTickMark", "none")}${setting("tickLblPos", crosses ? "nextTo" : "low")}
    ${stroke(LIGHT.muted)}${LABEL_STYLE}${setting("crossAx", 3 - id)}${setting("crosses", crosses ?? "autoZero")}`;
}

/** A step of 1, 2 or 5 times a power of ten that gives about five ticks. */
function tickStep([low, high]: number[]): number {
  const rough = (high - low || Math.abs(high) || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  return Number(([1, 2, 5, 10].find((factor) => factor * power >= rough)! * power).toPrecision(1));
}

/** Left to itself PowerPoint starts an axis at zero, and crowds the points into a corner. */
function roundRange(values: number[]): [number, number] {
  const [low, high] = extent(values);
  const step = tickStep([low, high]);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return [Number((first * step).toPrecision(12)), Number((Math.max(last, first + 1) * step).toPrecision(12))];
}

function valueAxis(axis: Axis, between: "between" | "midCat"): Markup {
  return markup`<c:valAx>${axisParts(axis)}${setting("crossBetween", between)}${axis.range && setting("majorUnit", tickStep(axis.range))}</c:valAx>`;
}

function xySeries(series: Series, index: number, chart: XyChart, data: ChartData): Markup {
  const { name, as, tone } = series;
  // LibreOffice loses a series that is shorter than a later one, so all run on into blank cells.
  const rows = Math.max(...chart.series.map((one) => one.x.length));
  const [x, y] = [data.add(`${name}: ${chart.xTitle}`, series.x, rows), data.add(name, series.y, rows)];
  const { sizePx, opacity } = markerOf(series, chart);
  const look =
    as === "line" || as === "dashed"
      ? markup`${stroke(colorOf(tone, LIGHT), 1.5, as === "dashed" ? "dash" : "solid")}<c:marker>${setting("symbol", "none")}</c:marker>`
      : markup`<c:spPr>${NO_LINE}</c:spPr>
        <c:marker>${setting("symbol", as === "squares" ? "square" : "circle")}${setting("size", Math.floor(sizePx))}${solid(tone, opacity)}</c:marker>`;
  return markup`<c:ser>${setting("idx", index)}${setting("order", index)}<c:tx>${y.name}</c:tx>${look}
    <c:xVal>${x.values}</c:xVal><c:yVal>${y.values}</c:yVal>${setting("smooth", 0)}</c:ser>`;
}

/** The room that a map leaves for its axes and its legend, in inches. */
const MAP_MARGIN = { left: 0.7, right: 0.15, top: 0.7, bottom: 0.6 };

/** A chart has no aspect ratio, so a map is kept to scale by placing its plot area. */
function mapLayout([x0, x1]: number[], [y0, y1]: number[], { w, h }: Size): Markup {
  const { left, right, top, bottom } = MAP_MARGIN;
  const scale = Math.min((w - left - right) / (x1 - x0), (h - top - bottom) / (y1 - y0));
  const [width, height] = [scale * (x1 - x0), scale * (y1 - y0)];
  return markup`<c:layout><c:manualLayout>${setting("layoutTarget", "inner")}${setting("xMode", "edge")}${setting("yMode", "edge")}
    ${setting("x", (left + (w - left - right - width) / 2) / w)}${setting("y", top / h)}${setting("w", width / w)}${setting("h", height / h)}
  </c:manualLayout></c:layout>`;
}

function xyArea(chart: XyChart, size: Size, data: ChartData): Markup {
  const { series, area, xTitle, yTitle } = chart;
  const x = area?.x ?? roundRange(series.flatMap((one) => one.x));
  const y = area?.y ?? roundRange(series.flatMap((one) => one.y));
  return markup`${area && mapLayout(x, y, size)}
    <c:scatterChart>${setting("scatterStyle", "lineMarker")}${setting("varyColors", 0)}
      ${series.map((one, i) => xySeries(one, i, chart, data))}${AXIS_IDS}
    </c:scatterChart>
    ${valueAxis({ id: 1, side: "b", title: xTitle, range: x, grid: !area, crosses: "min" }, "midCat")}
    ${valueAxis({ id: 2, side: "l", title: yTitle, range: y, grid: !area, crosses: "min" }, "midCat")}
    ${area && stroke(LIGHT.muted)}`;
}

function bars(direction: "bar" | "col", gapPercent: number, series: Markup): Markup {
  return markup`<c:barChart>${setting("barDir", direction)}${setting("grouping", "clustered")}${setting("varyColors", 0)}
    <c:ser>${setting("idx", 0)}${setting("order", 0)}${series}</c:ser>${setting("gapWidth", gapPercent)}${AXIS_IDS}</c:barChart>`;
}

function errorBars({ rows }: BarChart, data: ChartData): Markup {
  const reach = (header: string, end: 0 | 1): Markup =>
    data.add(
      header,
      rows.map(({ value, interval }) => Math.abs((interval?.[end] ?? value) - value)),
    ).values;
  return markup`<c:errBars>${setting("errBarType", "both")}${setting("errValType", "cust")}${setting("noEndCap", 0)}
    <c:plus>${reach("Interval above", 1)}</c:plus><c:minus>${reach("Interval below", 0)}</c:minus>${stroke(LIGHT.text, 1)}</c:errBars>`;
}

function barArea(chart: BarChart, data: ChartData): Markup {
  const { rows, measure } = chart;
  const names = data.add(
    "Name",
    rows.map(({ label }) => shortened(label)),
  );
  const sizes = data.add(
    measure,
    rows.map(({ value }) => value),
  );
  const colors = rows.map(
    ({ color }, i) =>
      markup`<c:dPt>${setting("idx", i)}${setting("invertIfNegative", 0)}${solid(color)}</c:dPt>`,
  );
  const series = markup`<c:tx>${sizes.name}</c:tx>${solid("main")}${setting("invertIfNegative", 0)}${colors}
    ${rows.some(({ interval }) => interval) && errorBars(chart, data)}<c:cat>${names.values}</c:cat><c:val>${sizes.values}</c:val>`;
  const range = roundRange([0, ...rows.flatMap(({ value, interval }) => interval ?? value)]);
  return markup`${bars("bar", 60, series)}
    <c:catAx>${axisParts({ id: 1, side: "l", reversed: true })}${setting("tickLblSkip", 1)}</c:catAx>
    ${valueAxis({ id: 2, side: "b", title: measure, range, grid: true, crosses: "max" }, "between")}`;
}

function histogramArea({ xTitle, yTitle, centres, counts }: HistogramChart, data: ChartData): Markup {
  const decimals = Math.max(0, -Math.floor(Math.log10(Math.max(centres[1] - centres[0], 1e-6))));
  const bins = data.add(
    xTitle,
    centres.map((centre) => Number(centre.toFixed(decimals))),
  );
  const heights = data.add(yTitle, counts);
  const series = markup`<c:tx>${heights.name}</c:tx>${solid("main")}${setting("invertIfNegative", 0)}<c:cat>${bins.values}</c:cat><c:val>${heights.values}</c:val>`;
  return markup`${bars("col", 5, series)}
    <c:catAx>${axisParts({ id: 1, side: "b", title: xTitle })}${setting("tickLblSkip", Math.ceil(counts.length / 6))}</c:catAx>
    ${valueAxis({ id: 2, side: "l", title: yTitle, grid: true }, "between")}`;
}

function plotArea(chart: ReportChart, size: Size, data: ChartData): Markup {
  if (chart.kind === "xy") return xyArea(chart, size, data);
  return chart.kind === "bars" ? barArea(chart, data) : histogramArea(chart, data);
}

export async function writeChart(chart: ReportChart, size: Size): Promise<{ xml: string; workbook: Buffer }> {
  const data = new ChartData();
  const hasLegend = chart.kind === "xy" && chart.series.length > 1;
  const schemas = "http://schemas.openxmlformats.org";
  const part = markup`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
    <c:chartSpace xmlns:c="${schemas}/drawingml/2006/chart" xmlns:a="${schemas}/drawingml/2006/main" xmlns:r="${schemas}/officeDocument/2006/relationships">
      ${setting("roundedCorners", 0)}
      <c:chart>
        ${setting("autoTitleDeleted", 1)}
        <c:plotArea>${plotArea(chart, size, data)}</c:plotArea>
        ${hasLegend && markup`<c:legend>${setting("legendPos", "t")}${setting("overlay", 0)}${LABEL_STYLE}</c:legend>`}
        ${setting("plotVisOnly", 1)}${setting("dispBlanksAs", "gap")}
      </c:chart>
      <c:spPr><a:noFill/>${NO_LINE}</c:spPr>
      <c:externalData r:id="rId1">${setting("autoUpdate", 0)}</c:externalData>
    </c:chartSpace>`;
  return { xml: part.source, workbook: await writeChartData(data.columns) };
}
