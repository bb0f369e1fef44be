import type { ReactElement } from "react";
import type { PathSummary } from "../../src/analyses/correlate/summaries.ts";
import type { Box } from "../../src/model/layout.ts";
import { binnedNote } from "../../src/model/points.ts";
import { highlightPaths, showPath, useHighlighted } from "../state/workbench.ts";
import { DieMap } from "./DieMap.tsx";
import { usePalette } from "./palette.ts";
import { divergingScale, pathsInBox, withHighlight } from "./points.ts";

/** Each path's mismatch at its place on the die; nothing where no path has a place. */
export function MismatchMap({
  byPath,
  dieArea,
}: {
  byPath: PathSummary[];
  dieArea?: Box;
}): ReactElement | null {
  const palette = usePalette();
  const highlighted = useHighlighted();
  const points = byPath.flatMap(({ path, xUm: x, yUm: y, measuredPs, predictedPs }) =>
    x === undefined || y === undefined ? [] : { path, x, y, mismatchPs: measuredPs - predictedPs },
  );
  if (points.length === 0) return null;
  const meanPs = points.reduce((sum, { mismatchPs }) => sum + mismatchPs, 0) / points.length;
  const { shown, lighting } = withHighlight(points, highlighted);
  return (
    <DieMap
      title="Die map"
      note={`Each path at the centre of its gates, coloured about the mean.${binnedNote(points)}`}
      dieArea={dieArea}
      unit={dieArea ? "µm" : "as imported"}
      traces={[
        {
          type: "scatter",
          mode: "markers",
          x: shown.map(({ x }) => x),
          y: shown.map(({ y }) => y),
          customdata: shown.map(({ path }) => path),
          hovertemplate: "Path %{customdata}<br>%{marker.color:+,.1f} ps<extra></extra>",
          ...lighting,
          marker: {
            size: shown.length > 1000 ? 4 : 6,
            ...divergingScale(
              shown.map(({ mismatchPs }) => mismatchPs),
              meanPs,
              "Mismatch (ps)",
              palette,
            ),
          },
        },
      ]}
      onPick={showPath}
      onBox={(x, y) => highlightPaths("selected on the die map", pathsInBox(points, x, y))}
    />
  );
}
