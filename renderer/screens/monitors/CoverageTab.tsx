import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import {
  METHOD_TITLES,
  type InjectionResult,
  type MonitorStudy,
  type UncoveredEffect,
} from "../../../src/model/monitors.ts";
import { listOf } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { EmptyState } from "../../components/Screen.tsx";
import { showPaths } from "../../state/workbench.ts";
import type { ShownRun } from "./view.ts";

const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "triangle-down"] as const;
const HEIGHT = 340;

function CoverageChart({
  run,
  study: { counts, curves },
}: {
  run: ShownRun;
  study: MonitorStudy;
}): ReactElement {
  const { series, muted } = usePalette();
  const count = run.result.monitors.filter(({ role }) => role !== "existing").length;
  return (
    <Chart
      title="Coverage against the number of paths"
      note="The dotted line is this selection's count. Random is a mean of many draws."
      height={HEIGHT}
      x={{ title: "Paths chosen (count)", rangemode: "tozero" }}
      y={{ title: "Features covered (%)", range: [0, 103] }}
      layout={{
        showlegend: true,
        shapes: [
          {
            type: "line",
            x0: count,
            x1: count,
            yref: "paper",
            y0: 0,
            y1: 1,
            line: { color: muted, width: 1, dash: "dot" },
          },
        ],
      }}
      traces={curves.map(({ method, coverage }, i) => ({
        type: "scatter",
        mode: "lines+markers",
        name: METHOD_TITLES[method],
        x: counts,
        y: coverage.map((share) => 100 * share),
        hovertemplate: `${METHOD_TITLES[method]}<br>%{x} paths: %{y:.1f}%<extra></extra>`,
        line: { color: series[i], width: method === run.parameters.settings.method ? 2.5 : 1.2 },
        marker: { symbol: SYMBOLS[i], size: 6 },
      }))}
    />
  );
}

function InjectionChart({
  errors,
  trials,
  plain,
  weighted,
  exampleCells,
}: MonitorStudy["injection"]): ReactElement {
  const { main, slow, text } = usePalette();
  const bars = (name: string, result: InjectionResult, color: string): Data => ({
    type: "bar",
    name,
    x: result.map(({ method }) => METHOD_TITLES[method].replace(" ", "<br>")),
    y: result.map(({ mean }) => 100 * mean),
    error_y: {
      type: "data",
      array: result.map(({ deviation }) => 100 * deviation),
      color: text,
      thickness: 1,
      width: 3,
    },
    hovertemplate: `${name}: %{y:.1f}%<extra></extra>`,
    marker: { color },
  });
  const risks = exampleCells
    ? `as an example, a tenth of the cell types weigh 10 (${listOf(exampleCells, 1)})`
    : "errors and selection follow your risk weights";
  return (
    <Chart
      title="Error injection"
      note={`${errors} timing errors on features chosen at random, ${trials} times over. Weighted: ${risks}.`}
      height={HEIGHT - 18}
      x={{ title: "Method", tickangle: 0 }}
      y={{ title: "Errors on a chosen path (%), ± 1σ", range: [0, 103] }}
      layout={{ showlegend: true }}
      traces={[bars("Plain", plain, main), bars("Weighted", weighted, slow)]}
    />
  );
}

export function CoverageTab({ run, study }: { run: ShownRun; study: MonitorStudy }): ReactElement {
  return (
    <div className="panels">
      <CoverageChart run={run} study={study} />
      <InjectionChart {...study.injection} />
    </div>
  );
}

const COLUMNS: Column<UncoveredEffect>[] = [
  { header: "Feature", value: ({ title }) => title },
  { header: "Risk weight", value: ({ weight }) => weight, decimals: 1, width: 100 },
  {
    header: "Candidates",
    value: ({ candidates }) => candidates,
    decimals: 0,
    width: 100,
    means: "How many candidate paths cross it.",
  },
  {
    header: "Chosen",
    value: ({ monitors }) => monitors,
    decimals: 0,
    width: 80,
    means: "How many chosen paths cross it.",
  },
];

export function UncoveredTab({ run: { result } }: { run: ShownRun }): ReactElement {
  if (result.uncovered.length === 0) {
    return (
      <EmptyState
        title="Every feature is covered."
        text="To ask for more, choose longer runs of cells, other features or die regions in Settings."
      />
    );
  }
  return (
    <DataTable
      title="Features not covered"
      note="An arrow leads from a cell to the one it drives. Click a feature for its most critical paths; raise its cells' risk weights to have it covered."
      columns={COLUMNS}
      rows={result.uncovered}
      height="max(360px, 100vh - 340px)"
      onChoose={({ title, paths }) => showPaths(`through ${title}`, paths)}
    />
  );
}
