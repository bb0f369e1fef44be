import { Stack } from "@mantine/core";
import type { ReactElement } from "react";
import { plain, line } from "../../../src/model/plot.ts";
import { AT_LEAST, EXACT } from "../../../src/model/silicon.ts";
import { megahertz, timeText } from "../../../src/model/time-scale.ts";
import { fixed, signed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { DieMap } from "../../charts/DieMap.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Figures } from "../../components/Figures.tsx";
import { useAsFrequency } from "../../components/FrequencySwitch.tsx";
import { Warnings } from "../../components/Notices.tsx";
import { Panel } from "../../components/Screen.tsx";
import type { OutputOf } from "../../state/api.ts";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { Waterfall, type Breakdown } from "./Waterfall.tsx";

type Detail = OutputOf<"pathDetail">;
type StageRow = Detail["stages"][number] & { arrivalPs: number; causes?: string };

const CHART_HEIGHT = 210;
const inPs = (value: number | undefined, format = fixed): string | undefined =>
  value === undefined ? undefined : timeText(value, format);

const STAGE_COLUMNS: Column<StageRow>[] = [
  { header: "Instance", value: (stage) => stage.instance, keepsEnd: true, width: 180 },
  { header: "Cell", value: (stage) => stage.cell, width: 170 },
  {
    header: "Cause",
    value: (stage) => stage.causes,
    render: (stage) => <bdi style={{ color: "var(--slow)", fontWeight: 600 }}>{stage.causes}</bdi>,
    width: 150,
    means: "The root causes that act on this stage.",
  },
  {
    header: "Pins",
    value: ({ inputPin, outputPin }) => [inputPin, outputPin].filter(Boolean).join(" → ") || undefined,
    width: 95,
  },
  { header: "Edge", value: (stage) => stage.edge, width: 55 },
  { header: "Cell (ps)", value: (stage) => stage.cellPs, decimals: 1, width: 80 },
  { header: "Wire (ps)", value: (stage) => stage.wirePs, decimals: 1, width: 80 },
  {
    header: "Arrival (ps)",
    value: (stage) => stage.arrivalPs,
    decimals: 1,
    width: 92,
    means: "As predicted at the stage's output pin, with the launch edge and the clock's latency.",
  },
  { header: "Slew (ps)", value: (stage) => stage.slewPs, decimals: 1, width: 82 },
  { header: "Load (fF)", value: (stage) => stage.loadFf, decimals: 1, width: 80 },
  { header: "Fanout", value: (stage) => stage.fanout, decimals: 0, width: 68 },
  { header: "Derate", value: (stage) => stage.derate, decimals: 3, width: 68 },
  { header: "Vias", value: (stage) => stage.vias, decimals: 0, width: 52 },
  { header: "Coupling (fF)", value: (stage) => stage.couplingFf, decimals: 1, width: 102 },
];

function stageRows({ stages, arrivalsPs }: Detail, breakdown?: Breakdown): StageRow[] {
  return stages.map((stage, i) => {
    const titles = breakdown?.causes.filter((cause) => cause.stages.includes(i)).map(({ title }) => title);
    return { ...stage, arrivalPs: arrivalsPs[i], causes: titles?.join("; ") || undefined };
  });
}

function StageDelays({ stages }: { stages: StageRow[] }): ReactElement {
  const { main, slow, muted } = usePalette();
  const cellBars = (hasCause: boolean): (number | null)[] =>
    stages.map(({ cellPs, causes }) => (Boolean(causes) === hasCause ? cellPs : null));
  const hasCauses = stages.some(({ causes }) => causes);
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
        { ...bars, name: "Cell", y: cellBars(false), marker: { color: main } },
        {
          ...bars,
          name: "Cell with a cause",
          y: cellBars(true),
          marker: { color: slow },
          showlegend: hasCauses,
        },
        { ...bars, name: "Wire", y: stages.map(({ wirePs }) => wirePs ?? null), marker: { color: muted } },
      ]}
      layout={{ barmode: "relative", showlegend: hasCauses || stages.some(({ wirePs }) => wirePs) }}
    />
  );
}

function SpreadOverDies({ dies, predictedPs, cycles }: Detail): ReactElement {
  const asFrequency = useAsFrequency();
  const shown = (ps: number): number => (asFrequency ? (megahertz(ps, cycles) ?? NaN) : ps);
  const { main, muted } = usePalette();
  const sorted = dies.toSorted((a, b) => a.measuredPs - b.measuredPs);
  const predicted =
    predictedPs === undefined
      ? []
      : [line([0.5, dies.length + 0.5], [predictedPs, predictedPs].map(shown), muted, "Predicted", true)];
  return (
    <Chart
      title="Spread over dies"
      note={dies.some(({ bound }) => bound !== EXACT) && "A triangle is a search that ran off its end."}
      height={CHART_HEIGHT}
      x={{ title: "Dies, fastest first", zeroline: false }}
      y={{ title: `Measured (${asFrequency ? "MHz" : "ps"})` }}
      traces={[
        {
          type: "scatter",
          mode: "markers",
          showlegend: false,
          x: sorted.map((_, i) => i + 1),
          y: sorted.map(({ measuredPs }) => shown(measuredPs)),
          hovertext: sorted.map(({ die, measuredPs }) => `Die ${plain(die)}<br>${timeText(measuredPs)}`),
          hoverinfo: "text",
          marker: {
            color: main,
            size: 6,
            symbol: sorted.map(({ bound }) =>
              bound === EXACT
                ? "circle"
                : (bound === AT_LEAST) !== asFrequency
                  ? "triangle-up-open"
                  : "triangle-down-open",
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

/** One path: its budget, why silicon differs, and its stages, spread over dies and place. */
export function PathDetail({ detail }: { detail: Detail }): ReactElement {
  const { number, name, label, startpoint, endpoint, dies, cycles } = detail;
  const answer = useAnswer("pathBreakdown", { ...useProject(), path: number });
  // The answer for the path that was shown before must not mark this one's stages.
  const breakdown = (!answer.isPlaceholderData && answer.data) || undefined;
  const stages = stageRows(detail, breakdown);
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
      <Warnings warnings={detail.warnings} />
      {breakdown && <Waterfall breakdown={breakdown} hasBounds={dies.some(({ bound }) => bound !== EXACT)} />}
      <div className="panels" style={{ gridTemplateColumns: "repeat(auto-fit, minmax(300px, 1fr))" }}>
        {stages.length > 0 && <StageDelays stages={stages} />}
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
