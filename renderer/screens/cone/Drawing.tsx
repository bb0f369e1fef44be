import { SegmentedControl } from "@mantine/core";
import type { Annotation, Data } from "plotly.js";
import { useState, type ReactElement } from "react";
import type { Account, CausalStage, ConeNode } from "../../../src/model/cone.ts";
import { plain } from "../../../src/model/plot.ts";
import { countOf, fixed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { placeNodes } from "./layout.ts";

const VIEWS: Record<string, (node: ConeNode) => boolean> = {
  "Near the path": ({ distance }) => distance <= 2,
  Switching: ({ transitions }) => transitions > 0,
  "Whole cone": () => true,
};
const LONGEST_NAME = 22;

const ending = (name: string): string =>
  name.length > LONGEST_NAME ? `…${name.slice(1 - LONGEST_NAME)}` : name;

function describe({ instance, cell = "port", transitions, arrivalPs, finalValue }: ConeNode): string {
  const last = `${finalValue ? "rises" : "falls"} at ${fixed(arrivalPs ?? 0)} ps`;
  const does =
    transitions === 0
      ? `stays at ${finalValue}`
      : transitions === 1
        ? last
        : `${transitions} transitions; last ${last}`;
  return `${plain(instance)}<br>${plain(cell)}<br>${does}`;
}

/** The cone by logic depth, with the causal path along its foot. */
export function Drawing({ endpoint, nodes, mainNodes, stages, coneGates }: Account): ReactElement {
  const { main, slow, muted, text, series } = usePalette();
  const [view, setView] = useState("Near the path");
  const places = placeNodes(nodes, mainNodes, VIEWS[view]);
  const shown = [...places.keys()];
  const rows = Math.max(3, ...places.values().map(({ row }) => row));
  const stageAt = (i: number): CausalStage | undefined =>
    i < mainNodes ? stages[i] : stages.find(({ instance }) => instance === nodes[i].instance);
  const switchesTogether = (i: number): boolean => stageAt(i)?.multipleSwitch !== undefined;
  const isCausal = (i: number): boolean => nodes[i].distance === 0;
  const at = (points: (number | null)[]): { x: (number | null)[]; y: (number | null)[] } => ({
    x: points.map((i) => (i === null ? null : places.get(i)!.depth)),
    y: points.map((i) => (i === null ? null : places.get(i)!.row)),
  });

  const wires = (
    isWanted: (from: number, to: number) => boolean,
    color: string,
    width: number,
    opacity = 1,
  ): Data => ({
    type: "scatter",
    mode: "lines",
    hoverinfo: "skip",
    showlegend: false,
    ...at(
      shown.flatMap((to) =>
        nodes[to].inputs.flatMap((from) => (places.has(from) && isWanted(from, to) ? [from, to, null] : [])),
      ),
    ),
    line: { color, width },
    opacity,
  });
  const gates = (name: string, isWanted: (i: number) => boolean, marker: object): Data => {
    const some = shown.filter(isWanted);
    return {
      type: "scatter",
      mode: "markers",
      name,
      ...at(some),
      hovertext: some.map((i) => describe(nodes[i])),
      hoverinfo: "text",
      marker,
    };
  };
  const size = rows > 20 ? 5 : 8;
  const traces = [
    wires((from) => nodes[from].transitions === 0, muted, 1, 0.45),
    wires((from) => nodes[from].transitions > 0, main, 1, 0.4),
    wires(
      (from, to) => isCausal(from) && isCausal(to) && (to >= mainNodes || switchesTogether(to)),
      slow,
      1.5,
    ),
    wires((from, to) => to < mainNodes && from === to - 1, slow, 3),
    gates("Causal, rising", (i) => isCausal(i) && stageAt(i)?.edge === "rise", {
      color: slow,
      size: 12,
      symbol: "triangle-up",
    }),
    gates("Causal, falling", (i) => isCausal(i) && stageAt(i)?.edge === "fall", {
      color: slow,
      size: 12,
      symbol: "triangle-down",
    }),
    gates("Switches", (i) => !isCausal(i) && nodes[i].transitions > 0, { color: main, size }),
    gates("Steady", (i) => nodes[i].transitions === 0, { color: muted, size, symbol: "circle-open" }),
    gates("Multiple-input switching", switchesTogether, {
      color: series[2],
      size: 21,
      symbol: "circle-open",
      line: { width: 2 },
    }),
  ];
  const labels = nodes.slice(0, mainNodes).map(({ instance }, i): Partial<Annotation> => ({
    x: places.get(i)!.depth,
    y: 0,
    text: plain(ending(instance)),
    textangle: -50,
    xanchor: "right",
    yanchor: "top",
    xshift: 6,
    yshift: -6,
    showarrow: false,
    font: { size: 10.5, color: text },
  }));
  const longest = Math.max(...nodes.slice(0, mainNodes).map(({ instance }) => ending(instance).length));
  const deepest = Math.max(...places.values().map(({ depth }) => depth));
  const footShare = (5 * longest + 20) / 270;
  return (
    <Chart
      title={`Cone of ${endpoint}`}
      note={`Signals run from left to right. ${fixed(shown.filter((i) => nodes[i].cell).length, 0)} of its ${countOf(coneGates, "gate")} are drawn. Hover for a gate's time; drag to zoom.`}
      actions={
        <SegmentedControl
          aria-label="What is drawn"
          data={Object.keys(VIEWS)}
          value={view}
          onChange={setView}
        />
      }
      height={340}
      x={{
        title: "Gates before the endpoint",
        range: [deepest * 1.07 + 0.5, -0.5],
        showgrid: false,
        zeroline: false,
        tickformat: "d",
        dtick: deepest < 12 ? 1 : undefined,
      }}
      y={{ title: "", range: [(-rows * footShare) / (1 - footShare), rows * 1.06], visible: false }}
      traces={traces}
      layout={{ showlegend: true, annotations: labels }}
    />
  );
}
