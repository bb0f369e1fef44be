import type { ReactElement } from "react";
import type { Diagnosis } from "../../../src/app/diagnose.ts";
import type { DetectionLimit } from "../../../src/model/causes.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { CauseEvidence } from "./CauseEvidence.tsx";
import { CauseList } from "./CauseList.tsx";
import { useView } from "./view.ts";

const LIMIT_COLUMNS: Column<DetectionLimit>[] = [
  { header: "Type of cause", value: (limit) => limit.title },
  { header: "Features tried", value: (limit) => limit.candidates, decimals: 0, width: 130 },
  { header: "Typical feature (%)", value: (limit) => 100 * limit.relative, decimals: 1, width: 160 },
  { header: "Typical feature (ps each)", value: (limit) => limit.psPerOccurrence, decimals: 1, width: 190 },
  { header: "Best measured (%)", value: (limit) => 100 * limit.bestRelative, decimals: 1, width: 160 },
];

export function CausesTab({ diagnosis }: { diagnosis: Diagnosis }): ReactElement {
  const { causes, limits, verdict } = diagnosis.causes;
  const chosenId = useView((view) => view.cause);
  const chosen = causes.find(({ id }) => id === chosenId) ?? causes.at(0);
  const limitTable = limits.length > 0 && (
    <DataTable
      title="The smallest cause that this data could have shown"
      note="Found four times out of five. A smaller one may exist unseen."
      columns={LIMIT_COLUMNS}
      rows={limits}
      height={420}
    />
  );
  return (
    <>
      {verdict !== "causes" && limitTable}
      {chosen && (
        <div className="split">
          <CauseList
            diagnosis={diagnosis}
            chosen={chosen}
            onChoose={(cause) => useView.setState({ cause })}
          />
          <CauseEvidence cause={chosen} diagnosis={diagnosis} />
        </div>
      )}
      {verdict === "causes" && limitTable}
    </>
  );
}
