// Makes the charts, tables and figures of a report, and keeps them small however large the project is.
import { mean } from "../../learn/statistics.ts";
import type { PathEnds } from "../../model/design.ts";
import type { Box } from "../../model/layout.ts";
import { binned, binnedNote, extent } from "../../model/points.ts";
import type {
  Exhibit,
  KeyFigure,
  ReportColumn,
  ReportTable,
  Series,
  Tone,
  XyChart,
} from "../../model/report.ts";
import { signed } from "../../model/words.ts";

/** A deck has dozens of charts, and PowerPoint draws each point as a shape. */
const MOST_POINTS = 2000;

interface Place {
  x: number;
  y: number;
}

export interface Cloud {
  name: string;
  tone: Tone;
  points: (Place & { label: string })[];
}

const rounded = (value: number): number => Number(value.toPrecision(6));

function seriesOf(name: string, as: Series["as"], tone: Tone, points: Place[]): Series {
  return { name, as, tone, x: points.map(({ x }) => rounded(x)), y: points.map(({ y }) => rounded(y)) };
}

export function curve(
  name: string,
  as: "line" | "dashed",
  tone: Tone,
  xs: number[],
  yOf: (x: number, i: number) => number,
): Series {
  return seriesOf(
    name,
    as,
    tone,
    xs.map((x, i) => ({ x, y: yOf(x, i) })),
  );
}

/** Clouds of points with lines over them. A large cloud is binned, and the note then says so. */
export function scatter(
  chart: Omit<XyChart, "kind" | "series">,
  clouds: Cloud[],
  lines: Series[] = [],
): XyChart {
  const drawn = clouds
    .filter(({ points }) => points.length > 0)
    .map(({ name, tone, points }) => {
      const kept = binned(points, MOST_POINTS);
      return { ...seriesOf(name, "points", tone, kept), labels: kept.map(({ label }) => label) };
    });
  const binning = clouds.map(({ points }) => binnedNote(points, MOST_POINTS)).find(Boolean) ?? "";
  return { ...chart, kind: "xy", note: `${chart.note ?? ""}${binning}`.trim(), series: [...drawn, ...lines] };
}

/** A little more than the places take up. */
export function areaOf(places: Place[]): NonNullable<XyChart["area"]> {
  const padded = (values: number[]): [number, number] => {
    const [low, high] = extent(values);
    const margin = Math.max(1, (high - low) / 20);
    return [Math.floor(low - margin), Math.ceil(high + margin)];
  };
  return { x: padded(places.map(({ x }) => x)), y: padded(places.map(({ y }) => y)) };
}

export type DieFrame = Required<Pick<XyChart, "area" | "xTitle" | "yTitle">>;

/** The axes that every map of the die shares: its outline, else the reach of the paths that have a place. */
export function dieFrame(
  die: Box | undefined,
  paths: { xUm?: number; yUm?: number }[] = [],
): DieFrame | undefined {
  if (die)
    return { area: { x: [die.x0Um, die.x1Um], y: [die.y0Um, die.y1Um] }, xTitle: "x (µm)", yTitle: "y (µm)" };
  const places = paths.flatMap(({ xUm: x, yUm: y }) => (x === undefined || y === undefined ? [] : { x, y }));
  return places.length > 0
    ? { area: areaOf(places), xTitle: "x (as imported)", yTitle: "y (as imported)" }
    : undefined;
}

/** The mean value at each place, in five bands about zero: a slide's own charts have no colour scale. */
export function bands(values: (Place & { value: number })[], unit: string): Series[] {
  const cells = Array.from(Map.groupBy(values, ({ x, y }) => `${x} ${y}`).values(), (stack) => ({
    ...stack[0],
    value: mean(stack.map(({ value }) => value)),
  }));
  const sizes = cells.map(({ value }) => Math.abs(value)).sort((a, b) => a - b);
  const step = Number(((sizes[Math.floor(0.95 * sizes.length)] || 1) / 4).toPrecision(1));
  const text = (value: number, more = 0): string =>
    signed(value, Math.max(0, -Math.floor(Math.log10(step))) + more);
  const edges = [-3 * step, -step, step, 3 * step];
  const names = [
    `under ${text(edges[0])}`,
    ...edges.slice(1).map((high, i) => `${text(edges[i])} to ${text(high)}`),
    `over ${text(edges[3])}`,
  ];
  const byBand = Map.groupBy(cells, ({ value }) => edges.filter((edge) => value > edge).length);
  return [...byBand]
    .sort(([a], [b]) => b - a)
    .map(([band, own]) => ({
      ...seriesOf(`${names[band]}${unit}`, "squares", { diverging: band }, own),
      labels: own.map(({ value }) => `${text(value, 1)}${unit}`),
    }));
}

export interface Column<Row> extends ReportColumn {
  value(row: Row): string | number | undefined;
}

/** The columns by which a reader finds a path in the timing report. With no `paths` they stay empty. */
export function endColumns(paths: PathEnds[]): Record<"start" | "end" | "slack", Column<{ path: number }>> {
  return {
    start: { header: "Startpoint", value: ({ path }) => paths[path - 1]?.startpoint || undefined },
    end: { header: "Endpoint", value: ({ path }) => paths[path - 1]?.endpoint || undefined },
    slack: {
      header: "Report slack (ps)",
      value: ({ path }) => paths[path - 1]?.slackPs,
      decimals: 1,
      signed: true,
    },
  };
}

/** A column that no row has a value for is left out. */
export function table<Row>(
  about: Exhibit & { shown?: number },
  rows: Row[],
  columns: Column<NoInfer<Row>>[],
): ReportTable[] {
  if (rows.length === 0) return [];
  const filled = columns.filter(({ value }) => rows.some((row) => value(row) !== undefined));
  return [
    {
      ...about,
      columns: filled.map(({ value: _value, ...column }) => column),
      rows: rows.map((row) => filled.map(({ value }) => value(row) ?? null)),
    },
  ];
}

/** Those of the figures that have a value. */
export function figures(
  ...all: (Omit<KeyFigure, "value"> & { value: number | null | undefined })[]
): KeyFigure[] {
  return all.flatMap(({ value, ...figure }) =>
    typeof value === "number" ? { decimals: 0, ...figure, value } : [],
  );
}

export function inPercent(share: number | null | undefined): number | undefined {
  return typeof share === "number" ? 100 * share : undefined;
}
