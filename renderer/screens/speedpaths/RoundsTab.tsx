import type { ReactElement } from "react";
import type { Round, SpeedpathAnalysis } from "../../../src/model/speedpaths.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { EmptyState } from "../../components/Screen.tsx";
import { AddFilesButtons } from "../../import/FileButtons.tsx";

const COLUMNS: Column<Round>[] = [
  { header: "Round", value: (row) => row.round, decimals: 0, width: 62 },
  { header: "Files", value: (row) => row.files.join(", ") },
  {
    header: "Patterns",
    value: (row) => row.newPatterns,
    decimals: 0,
    width: 76,
    means: "New in this round.",
  },
  {
    header: "Paths",
    value: (row) => row.paths,
    decimals: 0,
    width: 60,
    means: "Sensitized in this round or an earlier one.",
  },
  {
    header: "New in top",
    value: (row) => row.change?.entered,
    decimals: 0,
    width: 92,
    means: "Top paths that were not there a round earlier. None is set closure.",
  },
  {
    header: "Ranking error",
    value: (row) => row.change?.rankingError,
    decimals: 0,
    width: 110,
    means: "At set closure, the places that the top paths moved, summed. Zero is ranking closure.",
  },
];

function ClosureChart({ rounds, top }: SpeedpathAnalysis): ReactElement {
  const { main, slow } = usePalette();
  const changes = rounds.flatMap(({ round, change }) => (change ? { round, ...change } : []));
  const most = Math.max(4, ...changes.map(({ entered }) => entered));
  return (
    <Chart
      title="Closure by round"
      note="Set closure is a round that changes none of the top paths."
      x={{ title: "Tester round", dtick: 1, range: [1.5, rounds.length + 0.5] }}
      y={{ title: `Paths new in the top ${top}`, range: [-0.08 * most, 1.15 * most] }}
      height={310}
      traces={[
        {
          type: "scatter",
          mode: "lines+markers",
          x: changes.map(({ round }) => round),
          y: changes.map(({ entered }) => entered),
          line: { color: main, width: 1.5 },
          marker: { size: 9, color: changes.map(({ entered }) => (entered > 0 ? slow : main)) },
          hovertemplate: "Round %{x}: %{y} new<extra></extra>",
        },
      ]}
    />
  );
}

export function RoundsTab({ analysis }: { analysis: SpeedpathAnalysis }): ReactElement {
  return (
    <div className="panels">
      {analysis.rounds.length > 1 ? (
        <ClosureChart {...analysis} />
      ) : (
        <EmptyState
          title="Closure takes a second round."
          text="Export the targets for ATPG, or generate patterns. Run them on the same dies, then add the results with their patterns or pattern,path table."
        >
          <AddFilesButtons />
        </EmptyState>
      )}
      <DataTable
        title="Rounds"
        note="Each file of results that brings new patterns, in order of import."
        columns={COLUMNS}
        rows={analysis.rounds}
        height={310}
      />
    </div>
  );
}
