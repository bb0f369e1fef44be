import type { ReactElement } from "react";
import type { ChangedPath, ClockLimit, Retiming } from "../../../src/model/retime.ts";
import { countOf } from "../../../src/model/words.ts";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { useView } from "./view.ts";

const HOW: Record<ChangedPath["how"], string> = {
  through: "Crosses it",
  driver: "Drives it",
  slew: "Slew only",
  causes: "Causes only",
};

const change = { decimals: 1, signed: true, width: 94 };
const PATH_COLUMNS: Column<ChangedPath>[] = [
  { header: "Path", value: (row) => row.path, decimals: 0, width: 60 },
  {
    header: "Reached by",
    value: (row) => HOW[row.how],
    width: 100,
    means:
      "Whether the path crosses a changed gate or net, shares a net with a swapped gate's input, or only gets another slew.",
  },
  {
    header: "On top of",
    value: (row) => row.basis,
    width: 88,
    means: "The mean over dies where the path is measured.",
  },
  { header: "Before (ps)", value: (row) => row.beforePs, decimals: 1, width: 92 },
  {
    header: "Data (ps)",
    value: (row) => row.dataChangePs,
    ...change,
    means: "The change in cell and wire delays.",
  },
  { header: "Setup (ps)", value: (row) => row.setupChangePs, ...change },
  { header: "Causes (ps)", value: (row) => row.causesPs || undefined, ...change },
  { header: "Change (ps)", value: (row) => row.afterPs - row.beforePs, ...change },
  { header: "After (ps)", value: (row) => row.afterPs, decimals: 1, width: 88 },
];

const CLOCK_COLUMNS: Column<ClockLimit>[] = [
  { header: "Clock", value: (row) => row.clock },
  { header: "Corner", value: (row) => row.corner },
  { header: "Before (MHz)", value: (row) => row.before.mhz, decimals: 1 },
  { header: "After (MHz)", value: (row) => row.after.mhz, decimals: 1 },
  { header: "Set by path", value: (row) => row.after.path, decimals: 0 },
];

function Changed({ changed }: Retiming): ReactElement {
  const { main, slow } = usePalette();
  const shown = useView((view) => view.path);
  const clouds = (["measured", "sign-off"] as const).map((name, i) => ({
    name: `On top of ${name}`,
    color: [main, slow][i],
    points: changed
      .filter(({ basis }) => basis === name)
      .map(({ path, beforePs, afterPs }) => ({ path, x: beforePs, y: afterPs - beforePs })),
  }));
  return (
    <>
      <PathTable
        title={countOf(changed.length, "path changes", "paths change")}
        note="Launch to capture, the slowest afterwards first. Click one for its stages."
        columns={PATH_COLUMNS.filter(({ value }) => changed.some((row) => value(row) !== undefined))}
        rows={changed}
        height={240}
        onChoose={({ path }) => useView.setState({ path })}
        isChosen={({ path }) => path === shown}
      />
      <PathScatter
        title="Change by path"
        note="Below zero is faster."
        x={{ title: "Delay before (ps)" }}
        y={{ title: "Change (ps)" }}
        clouds={clouds}
      />
    </>
  );
}

function Agreement({ paths }: Retiming): ReactElement {
  const points = paths.flatMap(({ path, reportedDataPs, retimedDataPs }) =>
    reportedDataPs && retimedDataPs !== null
      ? { path, x: reportedDataPs, y: 100 * (retimedDataPs / reportedDataPs - 1) }
      : [],
  );
  return (
    <PathScatter
      title="Re-timed against the report"
      note="Each path from its launch clock pin to its endpoint. Printed slews are kept, and delays are calculated again."
      x={{ title: "Reported data delay (ps)" }}
      y={{ title: "Difference (%)" }}
      clouds={[{ points, color: usePalette().main }]}
    />
  );
}

/** What the changes do to each path and clock. Without any, how well the report is reproduced. */
export function Effects({ result }: { result: Retiming }): ReactElement {
  return (
    <>
      {result.clocks.length > 1 && (
        <DataTable
          title="Fmax by clock"
          columns={CLOCK_COLUMNS}
          rows={result.clocks}
          onChoose={({ after }) => useView.setState({ path: after.path })}
        />
      )}
      {result.changed.length > 0 ? <Changed {...result} /> : <Agreement {...result} />}
    </>
  );
}
