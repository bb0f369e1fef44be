import { NativeSelect } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { megahertz } from "../../../src/model/time-scale.ts";
import { countOf, fixed } from "../../../src/model/words.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import type { OutputOf } from "../../state/api.ts";

export function ShmooPlot({ shmoos }: { shmoos: OutputOf<"shmoos"> }): ReactElement | null {
  const { main, grid, slow } = usePalette();
  const [chosen, setChosen] = useState(0);
  if (shmoos.length === 0) return null;
  const { voltagesV, periodsPs, passes, wallPs, holes } = shmoos[chosen] ?? shmoos[0];
  const choices = shmoos.map(({ die, test }, i) => ({ value: `${i}`, label: `${test}, die ${die}` }));
  return (
    <Chart
      title="Shmoo"
      note={`Blue passes. The line is the timing wall${holes > 0 ? `, which ${countOf(holes, "stray fail")} did not move` : ""}.`}
      actions={
        shmoos.length > 1 && (
          <NativeSelect
            maw={190}
            aria-label="Shmoo"
            value={`${chosen}`}
            data={choices}
            onChange={(event) => setChosen(Number(event.target.value))}
          />
        )
      }
      x={{ title: "Clock (MHz)", showgrid: false }}
      y={{ title: "Supply (V)", showgrid: false }}
      traces={[
        {
          type: "heatmap",
          x: periodsPs.map((periodPs) => megahertz(periodPs) ?? null),
          y: voltagesV,
          z: passes.map((row) => row.map((passed) => (passed === null ? null : Number(passed)))),
          zmin: 0,
          zmax: 1,
          colorscale: [
            [0, grid],
            [1, main],
          ],
          showscale: false,
          xgap: 1,
          ygap: 1,
          hovertemplate: "%{y} V, %{x:.4~g} MHz<extra></extra>",
        },
        {
          type: "scatter",
          mode: "lines",
          x: wallPs.map((periodPs) => megahertz(periodPs ?? 0) ?? null),
          y: voltagesV,
          hovertext: wallPs.map((periodPs) => `Wall at ${fixed(periodPs ?? 0, 0)} ps`),
          hoverinfo: "text",
          line: { color: slow, width: 2, shape: "vhv" },
        },
      ]}
    />
  );
}
