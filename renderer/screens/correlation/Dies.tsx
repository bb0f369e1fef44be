import { Button, NativeSelect } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { DieSummary } from "../../../src/analyses/correlate/summaries.ts";
import { plain } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { countOf, signed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { divergingScale } from "../../charts/points.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { changeScope, useWorkbench } from "../../state/workbench.ts";

function leaveOut(dies: DieSummary[]): void {
  changeScope({
    excludeDies: [...(useWorkbench.getState().scope?.excludeDies ?? []), ...dies.map(({ name }) => name)],
  });
}

const hoverText = ({ name, speed, outlier }: DieSummary): string =>
  `Die ${plain(name)}<br>${signed(100 * speed)}%${outlier ? "<br>Outlier" : ""}`;
const SPEED_AXIS = "Slower than average (%)";
const MAP_SIZE_PX = 200;

/** Dies at their places on one wafer, or on all wafers stacked. Nothing where no die has a place. */
export function WaferMap({ dies }: { dies: DieSummary[] }): ReactElement | null {
  const palette = usePalette();
  const [chosen, setChosen] = useState("");
  const placed = dies.filter(({ x, y }) => x !== undefined && y !== undefined);
  if (placed.length === 0) return null;
  const wafers = [...new Set(placed.flatMap(({ waferName }) => waferName ?? []))];
  const wafer = wafers.includes(chosen) ? chosen : "";
  const sites = [
    ...Map.groupBy(
      placed.filter(({ waferName }) => !wafer || waferName === wafer),
      ({ x, y }) => `${x} ${y}`,
    ).values(),
  ];
  const speeds = sites.map(
    (stack) => (100 * stack.reduce((sum, { speed }) => sum + speed, 0)) / stack.length,
  );
  const across = Math.max(
    ...[placed.map(({ x }) => x!), placed.map(({ y }) => y!)]
      .map(extent)
      .map(([low, high]) => high - low + 2),
  );
  const bare = { showgrid: false, zeroline: false, constrain: "domain", tickformat: "d" } as const;
  return (
    <Chart
      title="Wafer map"
      note={
        wafer || wafers.length < 2
          ? "A cross marks an outlier."
          : "The mean over wafers at each site. A cross marks an outlier."
      }
      actions={
        wafers.length > 1 && (
          <NativeSelect
            aria-label="Wafer"
            value={wafer}
            data={[{ value: "", label: "All wafers" }, ...wafers]}
            onChange={(event) => setChosen(event.target.value)}
          />
        )
      }
      x={{ title: "Die x (column)", ...bare }}
      y={{ title: "Die y (row)", ...bare, scaleanchor: "x" }}
      traces={[
        {
          type: "scatter",
          mode: "text+markers",
          x: sites.map(([{ x }]) => x!),
          y: sites.map(([{ y }]) => y!),
          text: sites.map((stack) => (stack.some(({ outlier }) => outlier) ? "✕" : "")),
          textfont: { color: palette.surface },
          hovertext: sites.map((stack) => stack.slice(0, 6).map(hoverText).join("<br>")),
          hoverinfo: "text",
          marker: {
            symbol: "square",
            size: Math.min(28, Math.max(3, MAP_SIZE_PX / across)),
            ...divergingScale(speeds, 0, SPEED_AXIS, palette),
          },
        },
      ]}
    />
  );
}

export function SpeedByWafer({ dies }: { dies: DieSummary[] }): ReactElement {
  const { main, slow } = usePalette();
  const wafers = [...new Set(dies.map(({ waferName }) => waferName))];
  // The golden ratio spreads a wafer's dies evenly, and the same way every time.
  const jitter = (i: number): number => 0.5 * (((i * 0.618) % 1) - 0.5);
  return (
    <Chart
      title="Die speed"
      note="Each die against the average die on the same paths. A cross marks an outlier."
      x={{
        title: "Wafer",
        tickvals: wafers.map((_, i) => i),
        ticktext: wafers.map((name) => plain(name ?? "not stated")),
        range: [-0.6, wafers.length - 0.4],
        zeroline: false,
        showgrid: false,
      }}
      y={{ title: SPEED_AXIS }}
      traces={[
        {
          type: "scatter",
          mode: "markers",
          x: dies.map(({ waferName }, i) => wafers.indexOf(waferName) + jitter(i)),
          y: dies.map(({ speed }) => 100 * speed),
          hovertext: dies.map(hoverText),
          hoverinfo: "text",
          marker: {
            size: dies.length > 300 ? 4 : 7,
            opacity: 0.8,
            color: dies.map(({ outlier }) => (outlier ? slow : main)),
            symbol: dies.map(({ outlier }) => (outlier ? "x" : "circle")),
          },
        },
      ]}
    />
  );
}

const COLUMNS: Column<DieSummary>[] = [
  { header: "Die", value: (die) => die.name, width: 170 },
  { header: "Site", value: (die) => die.site, decimals: 0, width: 60 },
  { header: "Paths", value: (die) => die.paths, decimals: 0, width: 70 },
  { header: "Mismatch (ps)", value: (die) => die.meanMismatchPs, decimals: 1, signed: true, width: 115 },
  {
    header: "Slower (%)",
    value: (die) => 100 * die.speed,
    decimals: 1,
    signed: true,
    width: 95,
    means: "Against the average die, on the same paths.",
  },
  {
    header: "Scatter (ps)",
    value: (die) => die.scatterPs,
    decimals: 1,
    width: 100,
    means: "What is left once the die's overall speed is taken out, as a root mean square.",
  },
  {
    header: "Outlier",
    value: (die) => die.outlier,
    render: (die) => (
      <span
        style={{
          display: "flex",
          justifyContent: "space-between",
          alignItems: "center",
          color: "var(--slow)",
        }}
      >
        <span>{die.outlier}</span>
        <Button
          variant="subtle"
          size="compact-xs"
          aria-label={`Leave out die ${die.name}`}
          onClick={() => leaveOut([die])}
        >
          Leave out
        </Button>
      </span>
    ),
  },
];

export function DieTable({ dies }: { dies: DieSummary[] }): ReactElement {
  const hasSites = dies.some(({ site }) => site !== undefined);
  const outliersFirst = dies.toSorted((a, b) => Number(!a.outlier) - Number(!b.outlier));
  return (
    <DataTable
      title="Dies"
      columns={COLUMNS.filter(({ header }) => hasSites || header !== "Site")}
      rows={outliersFirst}
      height={260}
    />
  );
}

export function OutlierNotice({ dies }: { dies: DieSummary[] }): ReactElement | null {
  const outliers = dies.filter(({ outlier }) => outlier);
  if (outliers.length === 0) return null;
  const [first] = outliers;
  return (
    <div className="notice" role="note" style={{ alignItems: "center", justifyContent: "space-between" }}>
      <span>
        {outliers.length === 1
          ? `Die ${first.name} stands out: ${first.outlier}. It is`
          : `${countOf(outliers.length, "die")} stand out from the rest. They are`}{" "}
        still included.
      </span>
      <Button variant="default" size="compact-xs" onClick={() => leaveOut(outliers)}>
        Leave {outliers.length === 1 ? "it" : "them"} out
      </Button>
    </div>
  );
}
