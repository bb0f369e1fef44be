import type { ReactElement } from "react";
import { intervalPlot, type IntervalRow } from "../../src/model/plot.ts";
import { Chart, type ChartProps } from "./Chart.tsx";

export type { IntervalRow };

interface IntervalChartProps extends Pick<ChartProps<number>, "title" | "note" | "actions"> {
  /** The title of the value axis. */
  measure: string;
  rows: IntervalRow[];
  /** Bars from zero, or only a point with its interval. */
  as: "bars" | "points";
  onPick?(row: number): void;
}

const ROW_HEIGHT = 22;

/** Named values, top to bottom, each with its uncertainty. */
export function IntervalChart({ measure, rows, as, ...chart }: IntervalChartProps): ReactElement {
  return (
    <Chart
      {...chart}
      {...intervalPlot(rows, measure, as)}
      height={Math.max(130, 60 + ROW_HEIGHT * rows.length)}
    />
  );
}
