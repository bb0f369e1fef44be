import { Button, Stack, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { defectPoints } from "../../../src/model/cause-evidence.ts";
import type { DieDefect } from "../../../src/model/causes.ts";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { EmptyState, Panel } from "../../components/Screen.tsx";
import { showPaths } from "../../state/workbench.ts";

const gateOf = (id: string): string => id.slice(id.indexOf(":") + 1);

const COLUMNS: Column<DieDefect>[] = [
  { header: "Die", value: (defect) => defect.die, width: 120 },
  { header: "Gate", value: (defect) => gateOf(defect.id), keepsEnd: true },
  { header: "Cell", value: (defect) => defect.cell, keepsEnd: true },
  { header: "Extra delay (ps)", value: (defect) => defect.extraPs, decimals: 1, width: 130 },
  { header: "From (ps)", value: (defect) => defect.intervalPs[0], decimals: 1, width: 90 },
  { header: "To (ps)", value: (defect) => defect.intervalPs[1], decimals: 1, width: 90 },
  { header: "Cannot be told from", value: (defect) => defect.confoundedWith.map(gateOf).join(", ") },
];

/** Gates that are slow on one die alone, and how that die's paths show it. */
export function DieDefectsTab({ defects }: { defects?: DieDefect[] }): ReactElement {
  const { slow, muted } = usePalette();
  const [chosen, choose] = useState(defects?.at(0));
  if (!defects)
    return <EmptyState title="This run did not look at single dies." text="Diagnose again to do so." />;
  if (!chosen)
    return (
      <EmptyState
        title="No gate was found to be slow on one die alone."
        text="Each die is compared with the others, which takes two dies and a report with stages."
      />
    );
  const points = defectPoints(chosen);
  const through = points.filter(({ isAffected }) => isAffected);
  const showItsPaths = (): void =>
    showPaths(
      `through ${gateOf(chosen.id)}`,
      through.map(({ path }) => path),
    );
  return (
    <Stack gap={12}>
      <Panel
        title={`Die ${chosen.die}`}
        actions={
          <Button variant="light" onClick={showItsPaths}>
            Show its paths
          </Button>
        }
      >
        <Text fz={14}>{chosen.sentence} It is taken off that die before causes are searched for.</Text>
      </Panel>
      <PathScatter
        title="This die against the other dies"
        note="Its paths, with its overall speed taken out."
        x={{ title: "Predicted delay (ps)" }}
        y={{ title: "Slower than on the other dies (ps)" }}
        clouds={[
          { name: "Other paths", color: muted, points: points.filter(({ isAffected }) => !isAffected) },
          { name: "Through the gate", color: slow, points: through },
        ]}
      />
      <DataTable
        title="Defects of single dies"
        note="The clearest first."
        columns={COLUMNS}
        rows={defects}
        height={236}
        isChosen={(defect) => defect === chosen}
        onChoose={choose}
      />
    </Stack>
  );
}
