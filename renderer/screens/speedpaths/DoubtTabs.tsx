import { useMemo, type ReactElement } from "react";
import type { PatternResult, RankedPath, SpeedpathAnalysis } from "../../../src/model/speedpaths.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { showPath, showPaths } from "../../state/workbench.ts";
import { DELAY, PATH, PATTERN, PERIOD, PREDICTED } from "./columns.ts";
import { showPatternsOf } from "./view.ts";

const HEIGHT = "max(310px, 100vh - 410px)";

const GROUP_COLUMNS: Column<RankedPath[]>[] = [
  { header: "Group", value: ([first]) => first.group! + 1, decimals: 0, width: 70 },
  { header: "Best rank", value: ([first]) => first.rank, decimals: 0, width: 90 },
  { header: "Its delay (ps)", value: ([first]) => first.delayPs, decimals: 1, width: 110 },
  { header: "Patterns", value: ([first]) => first.patterns, decimals: 0, width: 90 },
  { header: "Paths", value: (members) => members.map(({ path }) => path).join(", ") },
];

const UNEXPLAINED_COLUMNS: Column<PatternResult>[] = [
  PATTERN,
  PERIOD,
  {
    header: "Its paths allow (ps)",
    value: (row) => row.unexplained?.ceilingPs,
    decimals: 1,
    width: 150,
    means: "The most that faster patterns allow any of its listed paths.",
  },
  { header: "Round", value: (row) => row.round, decimals: 0, width: 70 },
  { header: "Listed paths", value: (row) => row.paths.join(", ") || "none" },
];

const UNTESTED_COLUMNS: Column<SpeedpathAnalysis["untested"][number]>[] = [
  PATH,
  DELAY,
  PREDICTED,
  { header: "Name", value: (row) => row.name },
];

export function GroupsTab({ analysis: { ranking } }: { analysis: SpeedpathAnalysis }): ReactElement {
  const groups = useMemo(
    () => [
      ...Map.groupBy(
        ranking.filter(({ group }) => group !== undefined),
        ({ group }) => group,
      ).values(),
    ],
    [ranking],
  );
  return (
    <DataTable
      title="Paths that no pattern tells apart"
      note="The same patterns sensitize every path of a group. Their order rests on the model until a pattern separates them."
      columns={GROUP_COLUMNS}
      rows={groups}
      height={HEIGHT}
      empty="None: any two paths differ in some pattern."
      onChoose={([first]) => showPatternsOf(first.path)}
    />
  );
}

export function UnexplainedTab({ analysis: { patterns } }: { analysis: SpeedpathAnalysis }): ReactElement {
  const rows = useMemo(
    () => patterns.filter(({ unexplained }) => unexplained).sort((a, b) => b.periodPs - a.periodPs),
    [patterns],
  );
  return (
    <DataTable
      title="Patterns that no listed path can explain"
      note="A path that the report lacks may limit them, or a faster pattern does not really sensitize a path listed for it."
      columns={UNEXPLAINED_COLUMNS}
      rows={rows}
      height={HEIGHT}
      empty="None: every pattern has a listed path that can be as slow as it is."
      onChoose={({ name, paths }) => paths.length > 0 && showPaths(`of pattern ${name}`, paths)}
    />
  );
}

export function UntestedTab({ analysis: { untested, top } }: { analysis: SpeedpathAnalysis }): ReactElement {
  return (
    <PathTable
      title={`Untested paths that the model would put in the top ${top}`}
      note="No pattern sensitizes them, so they are predictions and are not ranked. They may be false paths; Generate patterns can try them."
      columns={UNTESTED_COLUMNS}
      rows={untested}
      height={HEIGHT}
      empty="None: the model expects no other path of the report to be this slow."
      onChoose={({ path }) => showPath(path)}
    />
  );
}
