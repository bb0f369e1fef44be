import type { Data } from "plotly.js";
import type { Palette } from "../../src/model/palette.ts";
import { binned } from "../../src/model/points.ts";

/** A path on a chart. */
export interface PathPoint {
  path: number;
  x: number;
  y: number;
}

/** A cloud of paths. A click gives the path's number. */
export function pathCloud(points: PathPoint[], color: string, name = ""): Data {
  const shown = binned(points);
  return {
    type: "scatter",
    mode: "markers",
    name,
    x: shown.map(({ x }) => x),
    y: shown.map(({ y }) => y),
    customdata: shown.map(({ path }) => path),
    hovertemplate: "Path %{customdata}<br>%{x:,.1~f}, %{y:,.1~f}<extra></extra>",
    marker: { color, size: shown.length > 400 ? 3.5 : 6, opacity: shown.length > 400 ? 0.5 : 0.8 },
  };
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
