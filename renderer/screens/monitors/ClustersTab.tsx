import { Button } from "@mantine/core";
import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import type { MonitorStudy } from "../../../src/model/monitors.ts";
import { countOf } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import type { Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { showPath } from "../../state/workbench.ts";
import { showCluster, useMonitor } from "./ChosenTab.tsx";
import { useView, type ShownRun } from "./view.ts";

interface Member {
  path: number;
  monitor: number;
  membership: number;
}

const HEIGHT = 330;

const COLUMNS: Column<Member>[] = [
  { header: "Path", value: ({ path }) => path, decimals: 0 },
  { header: "Nearest monitor", value: ({ monitor }) => monitor, decimals: 0, width: 120 },
  {
    header: "Membership",
    value: ({ membership }) => membership,
    decimals: 3,
    means: "How firmly it belongs to that cluster and no other, from 0 to 1.",
  },
];

function ClusterMap({
  run,
  map,
  members,
}: {
  run: ShownRun;
  map: MonitorStudy["map"];
  members: Member[];
}): ReactElement {
  const { muted, main, slow, surface } = usePalette();
  const shown = useMonitor(run);
  const byPath = new Map(members.map((member) => [member.path, member]));
  const points = map.path.map((path, i) => ({ ...byPath.get(path)!, x: map.x[i], y: map.y[i] }));
  const cloud = (name: string, own: typeof points, marker: object): Data => ({
    type: "scatter",
    mode: "markers",
    name,
    x: own.map(({ x }) => x),
    y: own.map(({ y }) => y),
    customdata: own.map(({ monitor }) => monitor),
    hovertext: own.map(({ path, monitor }) =>
      path === monitor ? `Chosen path ${path}` : `Path ${path}, nearest to path ${monitor}`,
    ),
    hoverinfo: "text",
    marker,
  });
  const diamond = { symbol: "diamond", line: { color: surface, width: 1 } };
  const sampled = points.length < members.length ? ` A sample of ${countOf(points.length, "path")}.` : "";
  return (
    <Chart
      title="Cluster map"
      note={`Paths that are alike lie close. Click one to see its cluster.${sampled}`}
      actions={
        <Button
          variant="default"
          size="compact-xs"
          onClick={() => showCluster(run.result.clusters, shown.path)}
        >
          Show its paths
        </Button>
      }
      height={HEIGHT}
      x={{ title: "First principal component (no unit)", zeroline: false }}
      y={{ title: "Second principal component (no unit)", zeroline: false }}
      layout={{ showlegend: true }}
      traces={[
        cloud("Candidates", points, { color: muted, size: 3.5, opacity: 0.65 }),
        cloud(
          "Chosen",
          points.filter(({ path, monitor }) => path === monitor),
          { ...diamond, color: main, size: 8 },
        ),
        cloud(
          `Cluster of path ${shown.path}`,
          points.filter(({ monitor }) => monitor === shown.path),
          { color: slow, size: 6 },
        ),
        {
          ...cloud(
            "",
            points.filter(({ path }) => path === shown.path),
            { ...diamond, color: slow, size: 14 },
          ),
          showlegend: false,
        },
      ]}
      onPick={(monitor) => useView.setState({ monitor })}
    />
  );
}

function ElbowChart({ counts, elbow, suggestedCount }: MonitorStudy): ReactElement {
  const { main, slow } = usePalette();
  const hovertemplate = "%{x} clusters: %{y:.1f}%<extra></extra>";
  const bend = counts.findIndex((count) => count === suggestedCount);
  return (
    <Chart
      title="Elbow curve"
      note={`How much paths still differ within their fuzzy clusters. ${suggestedCount ? `It bends most at ${suggestedCount}.` : "It has no bend."}`}
      height={HEIGHT}
      x={{ title: "Clusters (count)", rangemode: "tozero" }}
      y={{ title: "Spread left (% of one cluster's)", rangemode: "tozero" }}
      traces={[
        {
          type: "scatter",
          mode: "lines+markers",
          x: counts,
          y: elbow.map((share) => 100 * share),
          hovertemplate,
          line: { color: main, width: 1.5 },
          marker: {
            color: counts.map((_, i) => (i === bend ? slow : main)),
            size: counts.map((_, i) => (i === bend ? 12 : 6)),
            opacity: 1,
          },
        },
      ]}
    />
  );
}

export function ClustersTab({ run, study }: { run: ShownRun; study: MonitorStudy }): ReactElement {
  const { clusters, fuzziness } = run.result;
  const members = clusters.path.map((path, i) => ({
    path,
    monitor: clusters.monitor[i],
    membership: clusters.membership[i],
  }));
  return (
    <>
      <div className="panels">
        <ClusterMap run={run} map={study.map} members={members} />
        <ElbowChart {...study} />
      </div>
      <PathTable
        title="Memberships"
        note={`At fuzziness m = ${fuzziness}.`}
        columns={COLUMNS}
        rows={members}
        height={240}
        onChoose={({ path }) => showPath(path)}
      />
    </>
  );
}
