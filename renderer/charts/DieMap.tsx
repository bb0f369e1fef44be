import type { Shape } from "plotly.js";
import type { ReactElement } from "react";
import type { Box } from "../../src/model/layout.ts";
import { Chart, type ChartProps } from "./Chart.tsx";
import { usePalette } from "./palette.ts";

interface DieMapProps<Key> extends Omit<ChartProps<Key>, "x" | "y" | "layout"> {
  dieArea?: Box;
  shapes?: Partial<Shape>[];
  /** Places from a user's table may be in any unit. */
  unit?: string;
  legend?: boolean;
}

/** Anything that has a place, drawn to scale inside the outline of the die. */
export function DieMap<Key = number>({
  dieArea,
  shapes = [],
  unit = "µm",
  legend = false,
  ...chart
}: DieMapProps<Key>): ReactElement {
  const { muted } = usePalette();
  const outline: Partial<Shape>[] = dieArea
    ? [
        {
          type: "rect",
          layer: "below",
          x0: dieArea.x0Um,
          y0: dieArea.y0Um,
          x1: dieArea.x1Um,
          y1: dieArea.y1Um,
          line: { color: muted, width: 1 },
        },
      ]
    : [];
  const bare = { showgrid: false, zeroline: false, constrain: "domain" } as const;
  return (
    <Chart<Key>
      {...chart}
      x={{ title: `x (${unit})`, ...bare, range: dieArea && [dieArea.x0Um, dieArea.x1Um] }}
      y={{ title: `y (${unit})`, ...bare, scaleanchor: "x", range: dieArea && [dieArea.y0Um, dieArea.y1Um] }}
      layout={{ shapes: [...outline, ...shapes], showlegend: legend }}
    />
  );
}
