// Plotly figures as plain data, so that the window and an HTML report draw them alike.
import type { Data, Layout, LayoutAxis } from "plotly.js";
import type { Palette } from "./palette.ts";

/** An axis always has a title, which gives its unit. */
type Axis = Partial<Omit<LayoutAxis, "title">> & { title: string };

export interface Plot {
  x: Axis;
  y: Axis;
  traces: Data[];
  layout?: Partial<Layout>;
}

/** Plotly reads tags and links in its labels. Every name from a user's file goes through this. */
export function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function layoutOf({ x, y, layout }: Plot, palette: Palette, family: string): Partial<Layout> {
  const { text, grid, muted, surface } = palette;
  const axis = ({ title, ...rest }: Axis): Partial<LayoutAxis> => ({
    title: { text: title, standoff: 8, font: { size: 11.5 } },
    gridcolor: grid,
    zerolinecolor: muted,
    automargin: true,
    exponentformat: "none",
    ...rest,
  });
  return {
    xaxis: axis(x),
    yaxis: axis(y),
    margin: { l: 8, r: 8, t: 6, b: 8 },
    font: { family, size: 11, color: text },
    paper_bgcolor: surface,
    plot_bgcolor: surface,
    colorway: palette.series,
    hovermode: "closest",
    hoverlabel: { bgcolor: surface, bordercolor: muted, font: { family, color: text }, align: "left" },
    showlegend: false,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    ...layout,
  };
}

export function line(x: number[], y: number[], color: string, name: string, dashed = false): Data {
  return {
    type: "scatter",
    mode: "lines",
    name,
    x,
    y,
    hoverinfo: "skip",
    line: { color, width: 1.5, dash: dashed ? "dash" : "solid" },
  };
}

export interface IntervalRow {
  label: string;
  value: number;
  interval?: [number, number];
  color: string;
}

const LONGEST_LABEL = 46;

/** Names differ at their ends more often than in the middle. */
export function shortened(label: string): string {
  return label.length <= LONGEST_LABEL ? label : `${label.slice(0, 14)}…${label.slice(15 - LONGEST_LABEL)}`;
}

/** Names the rows at 0, 1, 2 and so on, with the first at the top. */
export function rowAxis(rows: { label: string }[]): Axis {
  return {
    title: "",
    tickvals: rows.map((_, i) => i),
    ticktext: rows.map(({ label }) => `${plain(shortened(label))} `),
    range: [rows.length - 0.5, -0.5],
    showgrid: false,
    zeroline: false,
    fixedrange: true,
  };
}

/** Bars from zero, or only points, each with its interval. `measure` is the title of the value axis. */
export function intervalPlot(rows: IntervalRow[], measure: string, as: "bars" | "points"): Plot {
  const positions = rows.map((_, i) => i);
  const shared = {
    x: rows.map(({ value }) => value),
    y: positions,
    customdata: positions,
    hovertext: rows.map(({ label, value }) => `${plain(label)}<br>${Number(value.toPrecision(3))}`),
    hoverinfo: "text",
    marker: { color: rows.map(({ color }) => color), size: 8 },
    error_x: {
      visible: rows.some(({ interval }) => interval),
      type: "data",
      array: rows.map(({ value, interval }) => (interval?.[1] ?? value) - value),
      arrayminus: rows.map(({ value, interval }) => value - (interval?.[0] ?? value)),
      color: "#7d8894",
      thickness: 1.2,
      width: 3,
    },
  } as const;
  return {
    x: { title: measure, rangemode: "tozero" },
    y: rowAxis(rows),
    traces: [
      as === "bars"
        ? { type: "bar", orientation: "h", ...shared }
        : { type: "scatter", mode: "markers", ...shared },
    ],
  };
}
