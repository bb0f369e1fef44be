import { Anchor, Button, NumberInput } from "@mantine/core";
import type { ReactElement } from "react";
import type { StageChoice } from "../../../src/model/retime.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { showPath } from "../../state/workbench.ts";
import { addSwap, useView } from "./view.ts";

const COLUMNS: Column<StageChoice>[] = [
  { header: "Instance", value: (stage) => stage.instance, keepsEnd: true },
  { header: "Cell", value: (stage) => stage.cell, keepsEnd: true },
  { header: "Edge", value: (stage) => stage.edge, width: 52 },
  { header: "Load (fF)", value: (stage) => stage.loadFf, decimals: 1, width: 78 },
  {
    header: "Predicted (ps)",
    value: (stage) => stage.reportedPs,
    decimals: 1,
    width: 114,
    means: "Cell and wire.",
  },
  { header: "Re-timed (ps)", value: (stage) => stage.retimedPs, decimals: 1, width: 104 },
  {
    header: "Change (ps)",
    value: ({ changePs }) => (Math.abs(changePs) < 0.05 ? undefined : changePs),
    decimals: 1,
    signed: true,
    width: 96,
  },
  {
    header: "Best swap",
    value: ({ best }) => best?.cell,
    means: "The cell that would speed this path up most. Click it to try it.",
    render: ({ instance, best }) =>
      best && (
        <Anchor
          component="button"
          fz="inherit"
          aria-label={`Try ${instance} as ${best.cell}`}
          onClick={() => addSwap(instance, best.cell)}
        >
          {best.cell}
        </Anchor>
      ),
  },
  {
    header: "Saves (ps)",
    value: ({ best }) => best && -best.pathChangePs,
    decimals: 1,
    width: 88,
    means: "On this whole path, after the load on the gate's driver and the slew downstream.",
  },
];

interface StagesProps {
  path: number;
  pathCount: number;
  stages: StageChoice[];
  /** Completes "a path …" where it cannot be timed. */
  reason?: string;
  isLimit: boolean;
}

export function Stages({ path, pathCount, stages, reason, isLimit }: StagesProps): ReactElement {
  const choose = (value: number | string): void => {
    if (typeof value === "number" && value >= 1 && value <= pathCount) useView.setState({ path: value });
  };
  return (
    <DataTable
      title={`Stages of path ${path}${isLimit ? ", which sets Fmax" : ""}`}
      note="Click a best swap to try it."
      actions={
        <>
          {!isLimit && (
            <Button variant="subtle" onClick={() => useView.setState({ path: undefined })}>
              Slowest path
            </Button>
          )}
          <NumberInput
            w={84}
            aria-label="Path number"
            min={1}
            max={pathCount}
            allowDecimal={false}
            value={path}
            onChange={choose}
          />
          <Button variant="default" onClick={() => showPath(path)}>
            Open in Paths
          </Button>
        </>
      }
      columns={COLUMNS.filter(
        ({ signed, value }) => !signed || stages.some((stage) => value(stage) !== undefined),
      )}
      rows={stages}
      height={290}
      empty={reason ? `A path ${reason} cannot be re-timed.` : "Trying swaps…"}
    />
  );
}
