import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import { binnedNote } from "../../src/model/points.ts";
import { highlightPaths, showPath, useHighlighted } from "../state/workbench.ts";
import { Chart, type ChartProps } from "./Chart.tsx";
import { pathCloud, pathsInBox, type Cloud } from "./points.ts";

interface PathScatterProps extends Pick<ChartProps<number>, "title" | "x" | "y" | "height" | "actions"> {
  note: string;
  clouds: Cloud[];
  lines?: Data[];
}

/** More names than this do not fit above a chart, and go in a list beside it. */
const MOST_IN_A_ROW = 4;
const SIDE_LEGEND = { orientation: "v", x: 1.01, y: 1, yanchor: "top", itemsizing: "constant" } as const;

/** Paths as points. A click leads to one path, and a drag lights up those in the box in every chart. */
export function PathScatter({ note, clouds, lines = [], ...chart }: PathScatterProps): ReactElement {
  const highlighted = useHighlighted();
  const points = clouds.flatMap((cloud) => cloud.points);
  const traces = [...clouds.map((cloud) => pathCloud(cloud, highlighted)), ...lines];
  const hasManyNames = traces.filter(({ name }) => name).length > MOST_IN_A_ROW;
  return (
    <Chart
      {...chart}
      note={note + binnedNote(points)}
      traces={traces.map((trace) => ({ ...trace, showlegend: Boolean(trace.name) }))}
      layout={{ showlegend: true, ...(hasManyNames && { legend: SIDE_LEGEND }) }}
      onPick={showPath}
      onBox={(x, y) => highlightPaths(`selected on “${chart.title}”`, pathsInBox(points, x, y))}
    />
  );
}
