import { Text } from "@mantine/core";
import { useMemo, type ReactElement } from "react";
import { calibrationRows, type CalibrationRow } from "../../../src/model/calibration.ts";
import { sizeRow } from "../../../src/model/cause-evidence.ts";
import type { CauseAnalysis, ConditionSummary } from "../../../src/model/causes.ts";
import { IntervalChart } from "../../charts/IntervalChart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { EmptyState } from "../../components/Screen.tsx";

const inPercent = (share: number | undefined): number | undefined => share && 100 * share;

const CONDITION_COLUMNS: Column<ConditionSummary>[] = [
  { header: "Condition", value: (row) => row.name, width: 130 },
  { header: "Timed with", value: (row) => row.prediction?.libraries.join(", ") || "The report as it is" },
  { header: "Paths", value: (row) => row.paths, decimals: 0, width: 70 },
  { header: "Dies", value: (row) => row.dies, decimals: 0, width: 60 },
  {
    header: "Overall delay (%)",
    value: (row) => inPercent(row.speed?.relative),
    decimals: 1,
    signed: true,
    width: 140,
  },
  { header: "Library spread (%)", value: (row) => inPercent(row.spread?.cell), decimals: 1, width: 140 },
];

const CALIBRATION_COLUMNS: Column<CalibrationRow>[] = [
  { header: "Cell", value: (row) => row.cell, keepsEnd: true },
  { header: "Output edge", value: (row) => row.edge, width: 110 },
  { header: "Paths", value: (row) => row.paths, decimals: 0, width: 70 },
  {
    header: "Small error (%)",
    value: (row) => 100 * row.relative,
    decimals: 2,
    signed: true,
    width: 130,
    means: "Within the library's spread. Where few paths cross the cell, it is shrunk towards zero.",
  },
  { header: "Standard error (%)", value: (row) => 100 * row.standardError, decimals: 2, width: 150 },
  { header: "Cause (%)", value: (row) => inPercent(row.cause), decimals: 1, signed: true, width: 100 },
];

/** What causes must stand out from: each condition's overall speed, the lots and wafers, and the library's errors. */
export function BackgroundTab({ analysis }: { analysis: CauseAnalysis }): ReactElement {
  const { main, slow } = usePalette();
  const { conditions, speed, spread, speedComparisons = [] } = analysis;
  const rows = useMemo(() => calibrationRows(analysis), [analysis]);
  if (!conditions)
    return (
      <EmptyState title="This run did not measure the library's errors." text="Diagnose again to see them." />
    );
  return (
    <>
      <Text fz={14}>
        {speed?.sentence} {spread?.sentence}
      </Text>
      {conditions.length > 1 && (
        <DataTable title="Conditions" columns={CONDITION_COLUMNS} rows={conditions} height={236} />
      )}
      <div className="panels">
        {speedComparisons.map(({ across, groups, differs, sentence }) => (
          <IntervalChart
            key={across}
            as="points"
            title={`Speed by ${across}`}
            note={sentence}
            measure="Slower than the average die (%), with 95% interval"
            rows={groups.map((group) => sizeRow(group.name, group, differs ? slow : main))}
          />
        ))}
      </div>
      {rows.length > 0 && (
        <DataTable
          title="Library calibration"
          note="Every measured cell edge, the furthest from the library first. The predictions use all of them."
          columns={CALIBRATION_COLUMNS}
          rows={rows}
          height={320}
        />
      )}
    </>
  );
}
