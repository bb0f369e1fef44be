import type { ReactElement } from "react";
import { Chart, type ChartProps } from "./Chart.tsx";
import { plain } from "./plotly.ts";

export interface IntervalRow {
  label: string;
  value: number;
  interval?: [number, number];
  color: string;
}

interface IntervalChartProps extends Pick<ChartProps<number>, "title" | "note" | "actions"> {
  /** The title of the value axis. */
  measure: string;
  rows: IntervalRow[];
  /** Bars from zero, or only a point with its interval. */
  as: "bars" | "points";
  onPick?(row: number): void;
}

const ROW_HEIGHT = 22;
const LONGEST_LABEL = 46;

/** Names differ at their ends more often than in the middle. */
function shortened(label: string): string {
  return label.length <= LONGEST_LABEL ? label : `${label.slice(0, 14)}…${label.slice(15 - LONGEST_LABEL)}`;
}

/** Named values, top to bottom, each with its uncertainty. */
export function IntervalChart({ measure, rows, as, ...chart }: IntervalChartProps): ReactElement {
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
  return (
    <Chart
      {...chart}
      height={Math.max(130, 60 + ROW_HEIGHT * rows.length)}
      x={{ title: measure, rangemode: "tozero" }}
      y={{
        title: "",
        tickvals: positions,
        ticktext: rows.map(({ label }) => `${plain(shortened(label))} `),
        range: [rows.length - 0.5, -0.5],
        showgrid: false,
        zeroline: false,
        fixedrange: true,
      }}
      traces={[
        as === "bars"
          ? { type: "bar", orientation: "h", ...shared }
          : { type: "scatter", mode: "markers", ...shared },
      ]}
    />
  );
}
