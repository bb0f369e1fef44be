import { Button } from "@mantine/core";
import { useMemo, type ReactElement } from "react";
import { line } from "../../../src/model/plot.ts";
import { binnedNote } from "../../../src/model/points.ts";
import { missedByReport, type RankedPath, type SpeedpathAnalysis } from "../../../src/model/speedpaths.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { pathCloud, pathsInBox, type PathPoint } from "../../charts/points.ts";
import { PathTable } from "../../components/PathTable.tsx";
import { highlightPaths, showPaths, useHighlighted } from "../../state/workbench.ts";
import { CHANCE, DELAY, PATH, PREDICTED, RANK, REPORT_RANK } from "./columns.ts";
import { showPatternsOf } from "./view.ts";

const COLUMNS = [RANK, PATH, REPORT_RANK, DELAY, PREDICTED, CHANCE];

const pointOf = ({ path, reportRank, rank }: RankedPath): PathPoint => ({ path, x: reportRank, y: rank });

function RankChart({
  analysis: { ranking, top },
  missed,
}: {
  analysis: SpeedpathAnalysis;
  missed: RankedPath[];
}): ReactElement {
  const { main, slow, muted } = usePalette();
  const highlighted = useHighlighted();
  const agreed = ranking.slice(0, top).filter(({ reportRank }) => reportRank <= top);
  const points = ranking.map(pointOf);
  // The view holds the top of both rankings, and a little more.
  const lastOf = (ranks: number[]): number =>
    1.08 * ranks.reduce((most, rank) => Math.max(most, rank), Math.min(2 * top, ranking.length));
  const lastX = lastOf(missed.map(({ reportRank }) => reportRank));
  const lastY = lastOf(ranking.flatMap(({ rank, reportRank }) => (reportRank <= top ? rank : [])));
  const edge = top + 0.5;
  return (
    <Chart
      title="Silicon rank against report rank"
      note={`The slowest are at the bottom left. Click a path for its patterns.${binnedNote(points)}`}
      x={{ title: "Rank in the timing report", range: [-0.02 * lastX, lastX], zeroline: false }}
      y={{ title: "Rank on silicon", range: [-0.02 * lastY, lastY], zeroline: false }}
      height={310}
      traces={[
        { ...pathCloud({ points: points.slice(top), color: muted }, highlighted), showlegend: false },
        pathCloud({ points: agreed.map(pointOf), color: main, name: "In both tops" }, highlighted),
        pathCloud({ points: missed.map(pointOf), color: slow, name: "Missed by the report" }, highlighted),
        line(
          [0, ranking.length, NaN, edge, edge],
          [edge, edge, NaN, 0, ranking.length],
          muted,
          `Top ${top}`,
          true,
        ),
      ]}
      layout={{ showlegend: true }}
      onPick={showPatternsOf}
      onBox={(x, y) =>
        highlightPaths("selected on “Silicon rank against report rank”", pathsInBox(points, x, y))
      }
    />
  );
}

/** Where silicon and the timing report disagree about which paths matter. */
export function ReportTab({ analysis }: { analysis: SpeedpathAnalysis }): ReactElement {
  const missed = useMemo(() => missedByReport(analysis), [analysis]);
  const showAll = (): void =>
    showPaths(
      "that limit silicon and that the report missed",
      missed.map(({ path }) => path),
    );
  return (
    <div className="panels">
      <RankChart analysis={analysis} missed={missed} />
      <PathTable
        title="Paths that the report missed"
        note={`In silicon's top ${analysis.top}, and not in the report's.`}
        actions={
          missed.length > 0 && (
            <Button variant="subtle" size="compact-xs" onClick={showAll}>
              Show in Paths
            </Button>
          )
        }
        columns={COLUMNS}
        rows={missed}
        height={310}
        empty="None: the report and silicon agree on the top paths."
        onChoose={({ path }) => showPatternsOf(path)}
      />
    </div>
  );
}
