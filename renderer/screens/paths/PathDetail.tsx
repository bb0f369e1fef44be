import { Stack } from "@mantine/core";
import type { ReactElement } from "react";
import { plain, line } from "../../../src/model/plot.ts";
import { AT_LEAST, EXACT } from "../../../src/model/silicon.ts";
import { fixed, signed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { DieMap } from "../../charts/DieMap.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Figures } from "../../components/Figures.tsx";
import { Panel } from "../../components/Screen.tsx";
import type { OutputOf } from "../../state/api.ts";

type Detail = OutputOf<"pathDetail">;
type StageRow = Detail["stages"][number];

const CHART_HEIGHT = 210;
const inPs = (value: number | undefined, format = fixed): string | undefined =>
  value === undefined ? undefined : `${format(value)} ps`;

const STAGE_COLUMNS: Column<StageRow>[] = [
  { header: "Instance", value: (stage) => stage.instance, keepsEnd: true },
  { header: "Cell", value: (stage) => stage.cell, width: 200 },
  {
    header: "Pins",
    value: ({ inputPin, outputPin }) => [inputPin, outputPin].filter(Boolean).join(" → ") || undefined,
    width: 95,
  },
  { header: "Edge", value: (stage) => stage.edge, width: 55 },
  { header: "Cell (ps)", value: (stage) => stage.cellPs, decimals: 1, width: 80 },
  { header: "Wire (ps)", value: (stage) => stage.wirePs, decimals: 1, width: 80 },
  { header: "Slew (ps)", value: (stage) => stage.slewPs, decimals: 1, width: 82 },
  { header: "Load (fF)", value: (stage) => stage.loadFf, decimals: 1, width: 80 },
  { header: "Fanout", value: (stage) => stage.fanout, decimals: 0, width: 68 },
  { header: "Derate", value: (stage) => stage.derate, decimals: 3, width: 68 },
  { header: "Vias", value: (stage) => stage.vias, decimals: 0, width: 52 },
  { header: "Coupling (fF)", value: (stage) => stage.couplingFf, decimals: 1, width: 102 },
];

function StageDelays({ stages }: Detail): ReactElement {
  const { main, slow } = usePalette();
  const bars = {
    type: "bar",
    x: stages.map((_, i) => i + 1),
    hovertext: stages.map(({ instance, cell }) => `${plain(instance)}<br>${plain(cell)}`),
    hoverinfo: "y+text",
  } as const;
  return (
    <Chart
      title="Predicted delay by stage"
      height={CHART_HEIGHT}
      x={{ title: "Stage, from launch" }}
      y={{ title: "Delay (ps)" }}
      traces={[
        { ...bars, name: "Cell", y: stages.map(({ cellPs }) => cellPs), marker: { color: main } },
        { ...bars, name: "Wire", y: stages.map(({ wirePs }) => wirePs ?? null), marker: { color: slow } },
      ]}
      layout={{ barmode: "relative", showlegend: stages.some(({ wirePs }) => wirePs) }}
    />
  );
}

function SpreadOverDies({ dies, predictedPs }: Detail): ReactElement {
  const { main, muted } = usePalette();
  const sorted = dies.toSorted((a, b) => a.measuredPs - b.measuredPs);
  const predicted =
    predictedPs === undefined
      ? []
      : [line([0.5, dies.length + 0.5], [predictedPs, predictedPs], muted, "Predicted", true)];
  return (
    <Chart
      title="Spread over dies"
      note={dies.some(({ bound }) => bound !== EXACT) && "A triangle is a search that ran off its end."}
      height={CHART_HEIGHT}
      x={{ title: "Dies, fastest first", zeroline: false }}
      y={{ title: "Measured (ps)" }}
      traces={[
        {
          type: "scatter",
          mode: "markers",
          showlegend: false,
          x: sorted.map((_, i) => i + 1),
          y: sorted.map(({ measuredPs }) => measuredPs),
          hovertext: sorted.map(({ die, measuredPs }) => `Die ${plain(die)}<br>${fixed(measuredPs)} ps`),
          hoverinfo: "text",
          marker: {
            color: main,
            size: 6,
            symbol: sorted.map(({ bound }) =>
              bound === EXACT ? "circle" : bound === AT_LEAST ? "triangle-up-open" : "triangle-down-open",
            ),
          },
        },
        ...predicted,
      ]}
      layout={{ showlegend: true }}
    />
  );
}

function Route({ stages, dieArea }: Detail): ReactElement | null {
  const { main, slow } = usePalette();
  const placed = stages.filter(({ xUm }) => xUm !== undefined);
  if (placed.length === 0) return null;
  return (
    <DieMap
      title="On the die"
      note="It starts at the square."
      height={CHART_HEIGHT}
      dieArea={dieArea}
      traces={[
        {
          type: "scatter",
          mode: "lines+markers",
          x: placed.map(({ xUm }) => xUm!),
          y: placed.map(({ yUm }) => yUm!),
          hovertext: placed.map(({ instance }) => plain(instance)),
          hoverinfo: "text",
          line: { color: main, width: 1 },
          marker: {
            color: placed.map((_, i) => (i ? main : slow)),
            symbol: placed.map((_, i) => (i ? "circle" : "square")),
            size: placed.map((_, i) => (i ? 5 : 9)),
            opacity: 1,
            line: { width: 0 },
          },
        },
      ]}
    />
  );
}

/** One path: its budget, stages, spread over dies and place. */
export function PathDetail({ detail }: { detail: Detail }): ReactElement {
  const { number, name, label, startpoint, endpoint, stages, dies, cycles } = detail;
  const ends = startpoint && `${startpoint} → ${endpoint}`;
  return (
    <Stack gap={12}>
      <Panel
        title={`Path ${number}: ${ends || label}`}
        note={[name, ends && label, detail.corner, detail.capture && `clock ${detail.capture.clock}`]
          .filter(Boolean)
          .join(" · ")}
      >
        <Figures
          bare
          figures={[
            {
              label: "Predicted",
              value: inPs(detail.predictedPs),
              means:
                "Capture edge less launch edge, less slack. It includes clock-to-Q, setup, skew and margin.",
            },
            { label: "No prediction", value: detail.exclusion },
            { label: "Slack", value: inPs(detail.slackPs, signed) },
            { label: "Setup", value: inPs(detail.setupPs) },
            {
              label: "Skew",
              value: inPs(detail.skewPs, signed),
              means: "Capture latency less launch latency. Positive gives the path more time.",
            },
            {
              label: "Margin",
              value: stages.length > 0 && inPs(detail.marginPs),
              means: "What clock uncertainty and data-path derates add to the prediction.",
            },
            {
              label: "Cycles",
              value: cycles !== 1 && fixed(cycles, 2),
              means: "Clock periods from launch to capture. A measured period is multiplied by this.",
            },
          ]}
        />
      </Panel>
      <div className="panels" style={{ gridTemplateColumns: "repeat(auto-fit, minmax(300px, 1fr))" }}>
        {stages.length > 0 && <StageDelays {...detail} />}
        {dies.length > 0 && <SpreadOverDies {...detail} />}
        <Route {...detail} />
      </div>
      {stages.length > 0 && (
        <DataTable
          title={`Stages of path ${number}`}
          rows={stages}
          columns={STAGE_COLUMNS.filter(({ value }) => stages.some((stage) => value(stage) !== undefined))}
          height={900}
        />
      )}
    </Stack>
  );
}
