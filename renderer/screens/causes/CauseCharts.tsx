import type { Data, Shape } from "plotly.js";
import type { ReactElement } from "react";
import {
  mismatchWith,
  SIZE_AXIS,
  sizeByVoltage,
  sizeRow,
  surfaceSizes,
  tellingGroups,
} from "../../../src/model/cause-evidence.ts";
import type { Cause, CauseAnalysis, Consistency, Region } from "../../../src/model/causes.ts";
import type { Box } from "../../../src/model/layout.ts";
import { plain, line } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { countOf } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { DieMap } from "../../charts/DieMap.tsx";
import { IntervalChart } from "../../charts/IntervalChart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";

export function WithAndWithout({ cause, analysis }: { cause: Cause; analysis: CauseAnalysis }): ReactElement {
  const { slow, muted, text } = usePalette();
  const points = mismatchWith(cause, analysis);
  const ends = extent(points.map(({ x }) => x));
  return (
    <PathScatter
      title="Mismatch with and without it"
      note="Each measured path, with overall speed and the other causes taken out."

      x={{ title: "Predicted delay that it acts on (ps)" }}
      y={{ title: "Mismatch (ps)" }}
      clouds={[
        { name: "Without", color: muted, points: points.filter(({ isAffected }) => !isAffected) },
        { name: "With", color: slow, points: points.filter(({ isAffected }) => isAffected) },
      ]}
      lines={[
        line(
          ends,
          ends.map((x) => cause.relative * x),
          text,
          "Its size",
        ),
      ]}
    />
  );
}

function regionShape({ shape, xUm, yUm, radiusUm, directionDeg = 0 }: Region, color: string): Partial<Shape> {
  const style = { line: { color, width: 1.5, dash: "dot" } } as const;
  if (shape === "spot")
    return {
      type: "circle",
      x0: xUm - radiusUm,
      x1: xUm + radiusUm,
      y0: yUm - radiusUm,
      y1: yUm + radiusUm,
      ...style,
    };
  const angle = (directionDeg * Math.PI) / 180;
  return {
    type: "line",
    x0: xUm - radiusUm * Math.cos(angle),
    y0: yUm - radiusUm * Math.sin(angle),
    x1: xUm,
    y1: yUm,
    ...style,
  };
}

function SurfaceMap({ cause, dieArea }: { cause: Cause; dieArea?: Box }): ReactElement {
  const { diverging } = usePalette();
  const sizes = surfaceSizes(cause);
  return (
    <DieMap
      title="Its shape"
      note="Slower than at its other extreme."
      dieArea={dieArea}
      unit={dieArea ? "µm" : "as imported"}
      traces={[
        {
          type: "heatmap",
          x: sizes.map(({ x }) => x),
          y: sizes.map(({ y }) => y),
          z: sizes.map(({ value }) => value),
          zsmooth: "best",
          colorscale: diverging,
          colorbar: { thickness: 10, outlinewidth: 0, ticksuffix: "%" },
          hovertemplate: "%{z:.2f}%<extra></extra>",
        },
      ]}
    />
  );
}

export function CausePlace({
  cause,
  dieArea,
  onInstance,
}: {
  cause: Cause;
  dieArea?: Box;
  onInstance(instance: string): void;
}): ReactElement | null {
  const { slow, text } = usePalette();
  const { instances, region } = cause;
  if (region?.grid) return <SurfaceMap cause={cause} dieArea={dieArea} />;
  const placed = instances.filter(({ xUm }) => xUm !== undefined);
  if (placed.length === 0 && !region) return null;
  const busiest = Math.max(...placed.map(({ paths }) => paths));
  const gates: Data = {
    type: "scatter",
    mode: "markers",
    x: placed.map(({ xUm }) => xUm!),
    y: placed.map(({ yUm }) => yUm!),
    customdata: placed.map(({ instance }) => instance),
    hovertext: placed.map(({ instance, paths }) => `${plain(instance)}<br>${countOf(paths, "path")}`),
    hoverinfo: "text",
    marker: {
      color: slow,
      size: placed.map(({ paths }) => 4 + 7 * Math.sqrt(paths / busiest)),
      line: { width: 0 },
    },
  };
  const centre: Data[] = region
    ? [
        {
          type: "scatter",
          mode: "markers",
          x: [region.xUm],
          y: [region.yUm],
          hoverinfo: "x+y",
          marker: { symbol: "cross", size: 10, color: text },
        },
      ]
    : [];
  return (
    <DieMap<string>
      title="Its place on the die"
      note={region ? "It has its full size at the cross." : "Its instances; a larger one is on more paths."}

      dieArea={dieArea}
      unit={dieArea ? "µm" : "as imported"}
      shapes={region && [regionShape(region, text)]}
      traces={[gates, ...centre]}
      onPick={onInstance}
    />
  );
}

function AgainstVoltage({ consistency }: { consistency: Consistency }): ReactElement {
  const { series } = usePalette();
  const curves = sizeByVoltage(consistency);
  const traces = curves.map(({ name, points }, c): Data => ({
    type: "scatter",
    mode: "lines+markers",
    name,
    x: points.map(({ voltageV }) => voltageV!),
    y: points.map(({ relative }) => 100 * relative),
    error_y: {
      type: "data",
      array: points.map(({ relative, relativeInterval }) => 100 * (relativeInterval[1] - relative)),
      thickness: 1.2,
      width: 3,
    },
    hovertemplate: "%{x} V: %{y:.1f}%<extra></extra>",
    line: { color: series[c % series.length], width: 1.5 },
  }));
  return (
    <Chart
      title="Against voltage"
      note={consistency.sentence}
      x={{ title: "Supply (V)" }}
      y={{ title: "Slower than predicted (%)", rangemode: "tozero" }}
      layout={{ showlegend: curves.length > 1 }}
      traces={traces}
    />
  );
}

const MOST_GROUPS = 30;

/** A chart for each of these groupings that the cause has. */
export function CauseConsistency({
  cause,
  across: wanted,
}: {
  cause: Cause;
  across: Consistency["across"][];
}): ReactElement[] {
  const { main, slow } = usePalette();
  const shown = wanted.flatMap((name) => cause.consistency.filter(({ across }) => across === name));
  return shown.map((consistency) => {
    const { across, sentence } = consistency;
    if (sizeByVoltage(consistency).length > 0)
      return <AgainstVoltage key={across} consistency={consistency} />;
    const { groups, cut } = tellingGroups(cause, consistency, MOST_GROUPS);
    return (
      <IntervalChart
        key={across}
        as="points"
        title={`By ${across}`}
        note={sentence + cut}
        measure={SIZE_AXIS}
        rows={[sizeRow("All", cause, slow), ...groups.map((group) => sizeRow(group.name, group, main))]}
      />
    );
  });
}
