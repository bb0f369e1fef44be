import type { ReactElement } from "react";
import type { Correlation } from "../../../src/analyses/correlate/correlate.ts";
import { line } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { fixed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { showPaths } from "../../state/workbench.ts";

export function MeasuredAgainstPredicted({
  byPath,
  figures: { slope, interceptPs },
}: Correlation): ReactElement {
  const { main, slow, muted } = usePalette();
  const points = byPath.map(({ path, predictedPs, measuredPs }) => ({ path, x: predictedPs, y: measuredPs }));
  const ends = extent(points.map(({ x }) => x));
  const fit =
    slope === null
      ? []
      : [
          line(
            ends,
            ends.map((x) => slope * x + interceptPs!),
            slow,
            "Calibration line",
          ),
        ];
  return (
    <PathScatter
      title="Silicon against prediction"
      note="Each path's mean over dies. Click a point or drag a box to see paths."
      x={{ title: "Predicted (ps)" }}
      y={{ title: "Measured (ps)" }}
      clouds={[{ points, color: main }]}
      lines={[line(ends, ends, muted, "As predicted", true), ...fit]}
    />
  );
}

export function RankAgainstRank({ byPath }: Correlation): ReactElement {
  const { main, muted } = usePalette();
  const ends = [1, byPath.length];
  return (
    <PathScatter
      title="Rank against rank"
      note="Rank 1 is the slowest. Paths at the bottom right limit speed, and the prediction missed them."
      x={{ title: "Predicted rank", zeroline: false }}
      y={{ title: "Rank on silicon", zeroline: false }}
      clouds={[
        {
          points: byPath.map(({ path, predictedRank, measuredRank }) => ({
            path,
            x: predictedRank,
            y: measuredRank,
          })),
          color: main,
        },
      ]}
      lines={[line(ends, ends, muted, "", true)]}
    />
  );
}

export function MismatchHistogram({
  histogram,
  byPath,
  hasPrediction,
}: Correlation & { hasPrediction: boolean }): ReactElement {
  const { main } = usePalette();
  const { startPs, binPs, counts } = histogram;
  const centres = counts.map((_, bin) => startPs + (bin + 0.5) * binPs);
  const show = (lowPs: number, highPs: number): void => {
    const within = byPath.filter(
      ({ measuredPs, predictedPs }) =>
        measuredPs - predictedPs >= lowPs && measuredPs - predictedPs <= highPs,
    );
    showPaths(
      `with a mean mismatch from ${fixed(lowPs)} to ${fixed(highPs)} ps`,
      within.map(({ path }) => path),
    );
  };
  return (
    <Chart
      title="Mismatch"
      note="Every path on every die. Positive is slow."
      x={{ title: `Measured − ${hasPrediction ? "predicted" : "overall mean"} (ps)` }}
      y={{ title: "Measurements" }}
      traces={[
        {
          type: "bar",
          x: centres,
          y: counts,
          customdata: centres,
          marker: { color: main },
          hovertemplate: "%{y:,} near %{x:+,.0f} ps<extra></extra>",
        },
      ]}
      layout={{ bargap: 0.05, selectdirection: "h" }}
      onPick={(centrePs) => show(centrePs - binPs / 2, centrePs + binPs / 2)}
      onBox={(x) => show(...x)}
    />
  );
}
