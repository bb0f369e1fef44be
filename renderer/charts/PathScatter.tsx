import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import { binnedNote } from "../../src/model/points.ts";
import { showPath, showPaths } from "../state/workbench.ts";
import { Chart, type ChartProps } from "./Chart.tsx";
import { pathCloud, pathsInBox, type PathPoint } from "./points.ts";

interface PathScatterProps extends Pick<ChartProps<number>, "title" | "x" | "y" | "height" | "actions"> {
  note: string;
  clouds: { points: PathPoint[]; color: string; name?: string }[];
  lines?: Data[];
}

/** Paths as points. A click leads to one path, and a drag to those in the box. */
export function PathScatter({ note, clouds, lines = [], ...chart }: PathScatterProps): ReactElement {
  const points = clouds.flatMap((cloud) => cloud.points);
  const traces = [...clouds.map(({ points: own, color, name }) => pathCloud(own, color, name)), ...lines];
  return (
    <Chart
      {...chart}
      note={note + binnedNote(points)}
      traces={traces.map((trace) => ({ ...trace, showlegend: Boolean(trace.name) }))}
      layout={{ showlegend: true }}
      onPick={showPath}
      onBox={(x, y) => showPaths(`selected on “${chart.title}”`, [...new Set(pathsInBox(points, x, y))])}
    />
  );
}
