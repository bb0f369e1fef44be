import { Button, Group, Stack, Text } from "@mantine/core";
import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import type { Clusters, Monitor } from "../../../src/model/monitors.ts";
import { countOf, listOf } from "../../../src/model/words.ts";
import { DieMap } from "../../charts/DieMap.tsx";
import { usePalette } from "../../charts/palette.ts";
import type { Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { Panel } from "../../components/Screen.tsx";
import type { OutputOf } from "../../state/api.ts";
import { useAnswer } from "../../state/queries.ts";
import { showPath, showPaths, useProject } from "../../state/workbench.ts";
import { useView, type ShownRun } from "./view.ts";

const ROLES = { chosen: undefined, required: "Required", existing: "On the tester" };

const COLUMNS: Column<Monitor>[] = [
  { header: "Path", value: ({ path }) => path, decimals: 0, width: 58 },
  {
    header: "Name",
    value: ({ name }) => name,
    width: 122,
    means: "What ATPG and the tester call it. Results under this name join by themselves.",
  },
  { header: "Slack (ps)", value: ({ slackPs }) => slackPs, decimals: 1, width: 86 },
  {
    header: "Unique coverage",
    value: ({ onlyHere }) => onlyHere.length,
    decimals: 0,
    width: 124,
    means: "Features that no other chosen path crosses.",
  },
  {
    header: "Similar paths",
    value: ({ standsFor }) => standsFor,
    decimals: 0,
    width: 104,
    means: "The candidates in its cluster: those that are more like it than like any other chosen path.",
  },
  { header: "Endpoint", value: ({ endpoint }) => endpoint, keepsEnd: true, width: 180 },
];
const WITH_ROLES: Column<Monitor>[] = [
  ...COLUMNS,
  { header: "Role", value: ({ role }) => ROLES[role], width: 100 },
];

export const useMonitor = ({ result: { monitors } }: ShownRun): Monitor =>
  useView((view) => monitors.find(({ path }) => path === view.monitor)) ?? monitors[0];

export const showCluster = ({ path, monitor }: Clusters, of: number): void =>
  showPaths(
    `most like path ${of}`,
    path.filter((_, i) => monitor[i] === of),
  );

function MonitorDetail({ monitor, clusters }: { monitor: Monitor; clusters: Clusters }): ReactElement {
  const { path, startpoint, endpoint, effects, onlyHere, standsFor } = monitor;
  return (
    <Panel title={`Path ${path}`} note={`${startpoint} to ${endpoint}`}>
      <Text style={{ overflowWrap: "anywhere" }}>
        It crosses {countOf(effects, "feature")}.{" "}
        {onlyHere.length > 0
          ? `No other chosen path crosses ${listOf(onlyHere, 4)}.`
          : "Other chosen paths cross them too."}
      </Text>
      <Group gap="xs" mt={8}>
        <Button variant="default" onClick={() => showPath(path)}>
          Show its stages
        </Button>
        <Button variant="default" onClick={() => showCluster(clusters, path)}>
          Show the {countOf(standsFor, "path")} like it
        </Button>
      </Group>
    </Panel>
  );
}

type Routes = OutputOf<"pathPlaces">["routes"];

/** One trace for all the routes, with a gap between each and the next. */
function routeTrace(routes: Routes, color: string, width: number, opacity: number): Data {
  const points = routes.flatMap(({ path, places }) => [
    ...places.map((place) => ({ path, ...place })),
    undefined,
  ]);
  return {
    type: "scatter",
    mode: "lines+markers",
    x: points.map((point) => point?.xUm ?? null),
    y: points.map((point) => point?.yUm ?? null),
    customdata: points.map((point) => point?.path ?? null),
    hovertemplate: "Path %{customdata}<extra></extra>",
    line: { color, width },
    marker: { color, size: 2 + 1.5 * width },
    opacity,
  };
}

function MonitorMap({ monitors, shown }: { monitors: Monitor[]; shown: number }): ReactElement | null {
  const { project } = useProject();
  const { main, slow } = usePalette();
  const places = useAnswer("pathPlaces", { project, paths: monitors.map(({ path }) => path) }).data;
  if (!places) return null;
  const { dieArea, routes } = places;
  const title = "Chosen paths on the die";
  if (routes.length === 0) return <Panel title={title} note="Import a placed DEF to see where they run." />;
  return (
    <DieMap
      title={title}
      note="From gate to gate. Click one to single it out."
      dieArea={dieArea}
      unit={dieArea ? "µm" : "as imported"}
      height={250}
      traces={[
        routeTrace(routes, main, 0.6, 0.45),
        routeTrace(
          routes.filter(({ path }) => path === shown),
          slow,
          2,
          1,
        ),
      ]}
      onPick={(monitor) => useView.setState({ monitor })}
    />
  );
}

export function ChosenTab({ run }: { run: ShownRun }): ReactElement {
  const { monitors, clusters } = run.result;
  const shown = useMonitor(run);
  return (
    <div className="split" style={{ gridTemplateColumns: "minmax(0, 3fr) minmax(0, 2fr)" }}>
      <PathTable
        title="Chosen paths"
        note="A feature is a cell type, or cells in a row, that silicon might treat differently from the model."
        columns={monitors.every(({ role }) => role === "chosen") ? COLUMNS : WITH_ROLES}
        rows={monitors}
        height="max(390px, 100vh - 330px)"
        isChosen={(monitor) => monitor === shown}
        onChoose={({ path }) => useView.setState({ monitor: path })}
      />
      {!run.renumbered && (
        <Stack gap={12}>
          <MonitorDetail monitor={shown} clusters={clusters} />
          <MonitorMap monitors={monitors} shown={shown.path} />
        </Stack>
      )}
    </div>
  );
}
