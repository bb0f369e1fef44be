import type { Data } from "plotly.js";
import type { Palette } from "../../src/model/palette.ts";
import { binned } from "../../src/model/points.ts";

const DIMMED = 0.1;

/** A path on a chart. */
export interface PathPoint {
  path: number;
  x: number;
  y: number;
}

/** The points to draw, with the highlighted ones last so that they lie on top, and the trace's part that dims the rest. */
export function withHighlight<Point extends PathPoint>(
  points: Point[],
  highlighted: Set<number> | undefined,
): { shown: Point[]; lighting: object } {
  if (!highlighted) return { shown: binned(points), lighting: {} };
  const rest = binned(points.filter(({ path }) => !highlighted.has(path)));
  const lit = binned(points.filter(({ path }) => highlighted.has(path)));
  const lighting = {
    selectedpoints: lit.map((_, i) => rest.length + i),
    selected: { marker: { opacity: 1 } },
    unselected: { marker: { opacity: DIMMED } },
  };
  return { shown: [...rest, ...lit], lighting };
}

/** Paths of one colour. */
export interface Cloud {
  points: PathPoint[];
  color: string;
  name?: string;
  symbol?: string;
}

/** A click on a point gives the path's number. */
export function pathCloud({ points, color, name = "", symbol }: Cloud, highlighted?: Set<number>): Data {
  const look = points.length > 400 ? { size: 3.5, opacity: 0.5 } : { size: 6, opacity: 0.8 };
  const { shown, lighting } = withHighlight(points, highlighted);
  return {
    type: "scatter",
    mode: "markers",
    name,
    x: shown.map(({ x }) => x),
    y: shown.map(({ y }) => y),
    customdata: shown.map(({ path }) => path),
    hovertemplate: "Path %{customdata}<br>%{x:,.5~r}, %{y:,.5~r}<extra></extra>",
    marker: { color, symbol, ...look },
    ...lighting,
  } as Data;
}

export function pathsInBox(points: PathPoint[], [x0, x1]: number[], [y0, y1]: number[]): number[] {
  return points.filter(({ x, y }) => x >= x0 && x <= x1 && y >= y0 && y <= y1).map(({ path }) => path);
}

/** Colours values about `centre`. The scale ends where 98% of them do, so that a few do not wash out the rest. */
export function divergingScale(values: number[], centre: number, title: string, palette: Palette): object {
  const distances = values.map((value) => Math.abs(value - centre)).sort((a, b) => a - b);
  const reach = distances[Math.floor(0.98 * distances.length)] || 1;
  return {
    color: values,
    colorscale: palette.diverging,
    cmin: centre - reach,
    cmax: centre + reach,
    colorbar: { title: { text: title, side: "right", font: { size: 11 } }, thickness: 10, outlinewidth: 0 },
  };
}
