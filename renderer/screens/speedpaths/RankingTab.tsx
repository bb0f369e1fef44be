import { Button, Stack } from "@mantine/core";
import { useMemo, type ReactElement } from "react";
import type { PatternResult, RankedPath, SpeedpathAnalysis } from "../../../src/model/speedpaths.ts";
import { countOf, fixed, listOf } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Figures } from "../../components/Figures.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { Panel } from "../../components/Screen.tsx";
import { showPath } from "../../state/workbench.ts";
import { CHANCE, DELAY, PATH, PATTERN, PERIOD, RANK } from "./columns.ts";
import { useView } from "./view.ts";

const PATH_COLUMNS: Column<RankedPath>[] = [
  RANK,
  PATH,
  DELAY,
  {
    header: "At least (ps)",
    value: (row) => row.lowerPs,
    decimals: 1,
    width: 98,
    means: "In ps, from a pattern that no other listed path can explain.",
  },
  {
    header: "At most (ps)",
    value: (row) => row.upperPs,
    decimals: 1,
    width: 98,
    means: "In ps: no path is slower than its fastest pattern.",
  },
  CHANCE,
  {
    header: "Group",
    value: ({ group }) => (group === undefined ? undefined : group + 1),
    decimals: 0,
    width: 56,
    means: "The same patterns sensitize every path of a group, so no result tells them apart.",
  },
];

const PATTERN_COLUMNS: Column<PatternResult>[] = [
  PATTERN,
  PERIOD,
  { header: "Round", value: (row) => row.round, decimals: 0, width: 62 },
  { header: "Paths", value: (row) => row.paths.length, decimals: 0, width: 58 },
  {
    header: "Limited by",
    value: ({ limiter, unexplained }) =>
      unexplained ? "no listed path" : limiter && `${limiter.path} (${fixed(100 * limiter.chance, 0)}%)`,
    width: 110,
    means: "The pattern's likeliest slowest path, and the chance that it is.",
  },
];

function evidenceSentence({ path, pinned, group }: RankedPath, groups: number[][]): string {
  if (group !== undefined) {
    const others = groups[group].filter((other) => other !== path).map(String);
    return `No pattern tells it from path ${listOf(others)}, so their order rests on the model.`;
  }
  return pinned
    ? "It is the slowest path of a pattern, which pins its delay down."
    : "No pattern is clearly limited by it, so its delay is an estimate.";
}

function PathPatterns({ row, analysis }: { row: RankedPath; analysis: SpeedpathAnalysis }): ReactElement {
  const patterns = useMemo(
    () =>
      analysis.patterns
        .filter(({ paths }) => paths.includes(row.path))
        .sort((a, b) => a.periodPs - b.periodPs),
    [analysis, row],
  );
  return (
    <Stack gap={12} miw={0}>
      <Panel
        title={`Path ${row.path}: ${row.startpoint} to ${row.endpoint}`}
        note={evidenceSentence(row, analysis.groups)}
        actions={
          <Button variant="subtle" size="compact-xs" onClick={() => showPath(row.path)}>
            Show its stages
          </Button>
        }
      >
        <Figures
          bare
          figures={[
            {
              label: "Likely range",
              value: `${row.intervalPs.map((ps) => fixed(ps, 0)).join(" to ")} ps`,
              means: "The model's 95% interval, within the bounds.",
            },
            { label: "Report", value: `${fixed(row.predictedPs, 0)} ps, rank ${fixed(row.reportRank, 0)}` },
            {
              label: "Needs a period of",
              value: row.periodPs !== row.delayPs && `${fixed(row.periodPs, 0)} ps`,
              means: "This path has more or less than one clock cycle, and is ranked by this.",
            },
          ]}
        />
      </Panel>
      <DataTable
        title={`Patterns of path ${row.path}`}
        note={`${countOf(patterns.length, "pattern")}, the fastest first.`}
        columns={PATTERN_COLUMNS}
        rows={patterns}
        height="max(180px, 100vh - 540px)"
      />
    </Stack>
  );
}

export function RankingTab({ analysis }: { analysis: SpeedpathAnalysis }): ReactElement {
  const chosenPath = useView((view) => view.path);
  const chosen = analysis.ranking.find(({ path }) => path === chosenPath) ?? analysis.ranking[0];
  return (
    <div className="panels" style={{ alignItems: "start" }}>
      <PathTable
        title="Paths by silicon delay"
        note="Click one for its patterns."
        columns={PATH_COLUMNS}
        rows={analysis.ranking}
        height="max(310px, 100vh - 410px)"
        isChosen={(row) => row === chosen}
        onChoose={({ path }) => useView.setState({ path })}
      />
      <PathPatterns row={chosen} analysis={analysis} />
    </div>
  );
}
