import type { ReactElement } from "react";
import type { Correlation } from "../../../src/analyses/correlate/correlate.ts";
import { line } from "../../../src/model/plot.ts";
import { signedTimeText } from "../../../src/model/time-scale.ts";
import { fixed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { highlightPaths, useHighlighted } from "../../state/workbench.ts";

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
  const { main, slow } = usePalette();
  const highlighted = useHighlighted();
  const { startPs, binPs, counts } = histogram;
  const centres = counts.map((_, bin) => startPs + (bin + 0.5) * binPs);
  const show = (lowPs: number, highPs: number): void => {
    const within = byPath.filter(
      ({ measuredPs, predictedPs }) =>
        measuredPs - predictedPs >= lowPs && measuredPs - predictedPs <= highPs,
    );
    highlightPaths(
      `with a mean mismatch from ${signedTimeText(lowPs)} to ${signedTimeText(highPs)}`,
      within.map(({ path }) => path),
    );
  };
  const lit = byPath.filter(({ path }) => highlighted?.has(path));
  return (
    <Chart
      title="Mismatch"
      note={`Every path on every die. Positive is slow.${lit.length > 0 ? " A tick is a selected path's mean." : ""}`}
      x={{ title: `Measured − ${hasPrediction ? "predicted" : "overall mean"} (ps)` }}
      y={{ title: "Measurements" }}
      traces={[
        {
          type: "bar",
          x: centres,
          y: counts,
          customdata: centres,
          marker: { color: main, opacity: highlighted ? 0.35 : 1 },
          hovertext: centres.map(
            (centrePs, bin) => `${fixed(counts[bin], 0)} near ${signedTimeText(centrePs)}`,
          ),
          hoverinfo: "text",
          textposition: "none",
        },
        {
          type: "scatter",
          mode: "markers",
          x: lit.map(({ measuredPs, predictedPs }) => measuredPs - predictedPs),
          y: lit.map(() => 0),
          hoverinfo: "skip",
          marker: { color: slow, symbol: "line-ns-open", size: 16 },
        },
      ]}
      layout={{ bargap: 0.05, selectdirection: "h" }}
      onPick={(centrePs) => show(centrePs - binPs / 2, centrePs + binPs / 2)}
      onBox={(x) => show(...x)}
    />
  );
}
