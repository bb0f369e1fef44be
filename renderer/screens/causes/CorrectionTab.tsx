import { Text } from "@mantine/core";
import { useMemo, type ReactElement } from "react";
import type { CauseAnalysis, HeldOut } from "../../../src/model/causes.ts";
import { line } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { predictionRows, type PredictionRow } from "../../../src/model/predictions.ts";
import { countOf, fixed } from "../../../src/model/words.ts";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import type { Column } from "../../components/DataTable.tsx";
import { PathTable } from "../../components/PathTable.tsx";
import { EmptyState } from "../../components/Screen.tsx";
import { showPath } from "../../state/workbench.ts";

const COLUMNS: Column<PredictionRow>[] = [
  { header: "Path", value: (row) => row.path, render: (row) => row.path, decimals: 0, width: 62 },
  { header: "Predicted (ps)", value: (row) => row.predictedPs, decimals: 1, width: 110 },
  {
    header: "Silicon (ps)",
    value: (row) => row.siliconPs,
    decimals: 1,
    means: "From launch to capture on the average measured die.",
  },
  { header: "From (ps)", value: (row) => row.lowPs, decimals: 1, means: "The low end of the 95% interval." },
  { header: "To (ps)", value: (row) => row.highPs, decimals: 1, means: "The high end of the 95% interval." },
  {
    header: "Predicted slack (ps)",
    value: (row) => row.risk?.slackPs,
    decimals: 1,
    signed: true,
    width: 144,
  },
  {
    header: "Silicon slack (ps)",
    value: (row) => row.risk?.siliconSlackPs,
    decimals: 1,
    signed: true,
    width: 126,
  },
  {
    header: "Chance of failing (%)",
    value: (row) => row.risk && 100 * row.risk.probability,
    decimals: 0,
    width: 150,
    means: "Given for paths that the report passes and silicon probably fails.",
  },
];

function HeldOutScatter({ heldOut, when }: { heldOut: HeldOut; when: "before" | "after" }): ReactElement {
  const { main, slow, muted } = usePalette();
  const { path, measuredPs, beforePs, afterPs } = heldOut.points;
  const predictedPs = when === "before" ? beforePs : afterPs;
  const ends = extent([...measuredPs, ...beforePs, ...afterPs]);
  const { r, rmsPs } = heldOut[when];
  return (
    <PathScatter
      title={when === "before" ? "Before: the prediction" : "After: corrected by the diagnosis"}
      note={`Error ${fixed(rmsPs)} ps RMS${r === undefined ? "" : `, r = ${fixed(r, 3)}`}.`}
      x={{ title: "Predicted (ps)", range: ends }}
      y={{ title: "Measured, less overall speed (ps)", range: ends }}
      clouds={[
        {
          color: when === "before" ? slow : main,
          points: path.map((number, i) => ({ path: number, x: predictedPs[i], y: measuredPs[i] })),
        },
      ]}
      lines={[line(ends, ends, muted, "", true)]}
    />
  );
}

/** Whether the causes improve the prediction of paths that they were not found on. */
export function BeforeAndAfterTab({ analysis: { heldOut } }: { analysis: CauseAnalysis }): ReactElement {
  if (!heldOut)
    return (
      <EmptyState
        title="There are too few endpoints to hold some out."
        text="Measure paths to more endpoints, and the correction can be checked."
      />
    );
  return (
    <>
      <Text fz={14}>{heldOut.sentence}</Text>
      <div className="panels">
        <HeldOutScatter heldOut={heldOut} when="before" />
        <HeldOutScatter heldOut={heldOut} when="after" />
      </div>
    </>
  );
}

export function PredictionsTab({ analysis }: { analysis: CauseAnalysis }): ReactElement {
  const rows = useMemo(() => predictionRows(analysis), [analysis]);
  if (rows.length === 0)
    return (
      <EmptyState
        title="There is no unmeasured path to predict."
        text="Import a report with more paths than were tested, and their silicon delays appear here."
      />
    );
  return (
    <>
      <Text fz={14}>
        Of {countOf(rows.length, "unmeasured path")}, the timing report passes{" "}
        {fixed(analysis.atRisk.length, 0)} that silicon probably fails at the report's clock period.
      </Text>
      <PathTable
        title="Predicted silicon delays"
        note="Those at risk first. Click one to see its stages."
        columns={COLUMNS.filter(({ value }) => rows.some((row) => value(row) !== undefined))}
        rows={rows}
        height="max(300px, 100vh - 400px)"
        onChoose={({ path }) => showPath(path)}
      />
    </>
  );
}
