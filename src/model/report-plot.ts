import type { Data } from "plotly.js";
import type { Palette } from "./palette.ts";
import { intervalPlot, line, plain, type Plot } from "./plot.ts";
import type { HistogramChart, ReportChart, Series, Tone, XyChart } from "./report.ts";

export function colorOf(tone: Tone, palette: Palette): string {
  if (typeof tone === "string") return palette[tone];
  return "series" in tone
    ? palette.series[tone.series % palette.series.length]
    : palette.diverging[tone.diverging][1];
}

/** About the side of a map, as every format draws it. */
const MAP_SIDE_PX = 210;

/** A square fills one of the equal cells of its map, and a dense cloud is drawn finer than a sparse one. */
export function markerOf({ as, x }: Series, { series, area }: XyChart): { sizePx: number; opacity: number } {
  if (as !== "squares" || !area)
    return x.length > 400 ? { sizePx: 3.5, opacity: 0.55 } : { sizePx: 6, opacity: 0.85 };
  const columns = [...new Set(series.flatMap((one) => one.x))].sort((a, b) => a - b);
  const side = Math.max(area.x[1] - area.x[0], area.y[1] - area.y[0]);
  const pitch = columns.slice(1).reduce((least, at, i) => Math.min(least, at - columns[i]), side / 8);
  return { sizePx: Math.max(3, (MAP_SIDE_PX * pitch) / side), opacity: 1 };
}

function traceOf(series: Series, chart: XyChart, palette: Palette): Data {
  const { as, x, y, labels } = series;
  const [name, color] = [plain(series.name), colorOf(series.tone, palette)];
  if (as === "line" || as === "dashed") return line(x, y, color, name, as === "dashed");
  const { sizePx, opacity } = markerOf(series, chart);
  return {
    type: "scatter",
    mode: "markers",
    name,
    x,
    y,
    hovertext: labels?.map(plain),
    hoverinfo: "x+y+text",
    marker: { color, size: sizePx, opacity, symbol: as === "squares" ? "square" : "circle" },
  };
}

function xyPlot(chart: XyChart, palette: Palette): Plot {
  const { xTitle, yTitle, series, area } = chart;
  const map = {
    showgrid: false,
    zeroline: false,
    constrain: "domain",
    showline: true,
    mirror: true,
    linecolor: palette.muted,
  } as const;
  return {
    x: { title: xTitle, ...(area && { ...map, range: area.x }) },
    y: { title: yTitle, ...(area && { ...map, range: area.y, scaleanchor: "x" }) },
    traces: series.map((one) => traceOf(one, chart, palette)),
    layout: {
      showlegend: series.length > 1,
      ...(series[0]?.as === "squares" && { legend: { itemsizing: "constant", y: 0.5 } }),
    },
  };
}

function histogramPlot({ xTitle, yTitle, centres, counts }: HistogramChart, palette: Palette): Plot {
  return {
    x: { title: xTitle },
    y: { title: yTitle },
    traces: [{ type: "bar", x: centres, y: counts, hoverinfo: "x+y", marker: { color: palette.main } }],
    layout: { bargap: 0.05 },
  };
}

/** A report's chart for plotly, in the preview and in the HTML page alike. */
export function plotOf(chart: ReportChart, palette: Palette): Plot & { heightPx: number } {
  if (chart.kind === "xy") return { ...xyPlot(chart, palette), heightPx: 270 };
  if (chart.kind === "histogram") return { ...histogramPlot(chart, palette), heightPx: 270 };
  const rows = chart.rows.map((row) => ({ ...row, color: colorOf(row.color, palette) }));
  return { ...intervalPlot(rows, chart.measure, "bars"), heightPx: Math.max(190, 60 + 21 * rows.length) };
}
