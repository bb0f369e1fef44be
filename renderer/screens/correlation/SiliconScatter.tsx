import { NativeSelect } from "@mantine/core";
import type { ReactElement } from "react";
import type { Correlation } from "../../../src/analyses/correlate/correlate.ts";
import type { MeasurementGroup } from "../../../src/analyses/correlate/groups.ts";
import type { Grouping } from "../../../src/app/path-causes.ts";
import type { Palette } from "../../../src/model/palette.ts";
import { line, plain, shortened } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { megahertz } from "../../../src/model/time-scale.ts";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import type { Cloud, PathPoint } from "../../charts/points.ts";
import { useAsFrequency } from "../../components/FrequencySwitch.tsx";
import { useAnswer } from "../../state/queries.ts";
import { projectStore, useProject } from "../../state/workbench.ts";

/** How each colouring is read, and what it calls the points that belong to no group. */
const COLOURINGS: Record<Grouping, { note: string; others: string }> = {
  lot: { note: "Each path's mean on each lot.", others: "Not stated" },
  wafer: { note: "Each path's mean on each wafer.", others: "Not stated" },
  clock: { note: "Each path's mean, by its capture clock.", others: "Not stated" },
  cause: { note: "Each path's mean, by its largest cause.", others: "No cause" },
};
const CHOICES = [
  { value: "", label: "One colour" },
  ...Object.keys(COLOURINGS).map((value) => ({ value, label: `By ${value}` })),
];

/** Where the colours run out, they are used again with the next of these. */
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross"];

const useColouring = projectStore<{ by?: Grouping }>({});

function styleOf(index: number, { series }: Palette): Pick<Cloud, "color" | "symbol"> {
  const round = Math.floor(index / series.length);
  return { color: series[index % series.length], symbol: SYMBOLS[round % SYMBOLS.length] };
}

export function SiliconScatter({ byPath, figures: { slope, interceptPs } }: Correlation): ReactElement {
  const palette = usePalette();
  const input = useProject();
  const { by } = useColouring();
  const grouped = useAnswer("measurementGroups", by && { ...input, by });
  const groups = grouped.isPlaceholderData ? undefined : grouped.data;
  const rows = useAnswer("listPaths", useAsFrequency() ? input : undefined).data;
  const cycles = rows && new Map(rows.map((row) => [row.path, row.cycles]));

  const predictedPs = new Map(byPath.map((one) => [one.path, one.predictedPs]));
  const pointsOf = (means: MeasurementGroup["means"]): PathPoint[] =>
    means.flatMap(({ path, measuredPs }) => {
      const [x, y] = [predictedPs.get(path), measuredPs].map((ps) =>
        cycles && ps !== undefined ? megahertz(ps, cycles.get(path)) : ps,
      );
      return x === undefined || y === undefined ? [] : { path, x, y };
    });
  const points = pointsOf(byPath);
  const named = groups?.filter(({ name }) => name !== undefined) ?? [];
  const clouds = groups?.map((group) => ({
    points: pointsOf(group.means),
    name: plain(shortened(group.name ?? COLOURINGS[by!].others)),
    ...(named.includes(group) ? styleOf(named.indexOf(group), palette) : { color: palette.muted }),
  }));

  const ends = extent(points.map(({ x }) => x));
  // The line is fitted to times, and is not straight in frequency.
  const fitted = slope !== null && !cycles && !groups && ends.map((x) => slope * x + interceptPs!);
  const reading = groups ? COLOURINGS[by!].note : "Each path's mean over dies.";
  const unit = cycles ? "MHz" : "ps";
  return (
    <PathScatter
      title="Silicon against prediction"
      note={
        groups === null
          ? "To colour by cause, first diagnose with this filter on Root causes."
          : `${reading} Click a point, or drag a box.`
      }
      actions={
        <NativeSelect
          aria-label="Colour the points"
          data={CHOICES}
          value={by ?? ""}
          onChange={({ target }) => useColouring.setState({ by: (target.value as Grouping) || undefined })}
        />
      }
      x={{ title: `Predicted (${unit})` }}
      y={{ title: `Measured (${unit})` }}
      clouds={clouds ?? [{ points, color: palette.main }]}
      lines={[
        line(ends, ends, palette.muted, "As predicted", true),
        ...(fitted ? [line(ends, fitted, palette.slow, "Calibration line")] : []),
      ]}
    />
  );
}
