import type { ReactElement } from "react";
import type { Candidate } from "../../../src/model/cone.ts";
import { IntervalChart } from "../../charts/IntervalChart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";

const DRAWN = 14;
const VERDICTS: Record<Candidate["verdict"], string> = {
  possible: "Possible",
  "ruled-out": "Ruled out",
  steady: "Steady",
};

const COLUMNS: Column<Candidate>[] = [
  { header: "Endpoint", value: (one) => one.endpoint, keepsEnd: true },
  {
    header: "At least (ps)",
    value: (one) => one.lowPs,
    decimals: 0,
    width: 96,
    means: "Blank where some delays keep it from switching.",
  },
  {
    header: "Needs (ps)",
    value: (one) => one.needsPs,
    decimals: 0,
    width: 88,
    means: "Blank where it does not switch at nominal delays.",
  },
  { header: "At most (ps)", value: (one) => one.highPs, decimals: 0, width: 96 },
  {
    header: "Verdict",
    value: (one) => VERDICTS[one.verdict],
    width: 82,
    means:
      "Ruled out: its upper bound is below another's lower bound. Steady: it cannot switch, even in a glitch.",
  },
];

interface CandidatesProps {
  candidates: Candidate[];
  chosen?: string;
  onChoose(endpoint: string): void;
}

export function Candidates({ candidates, chosen, onChoose }: CandidatesProps): ReactElement {
  const { slow, muted } = usePalette();
  const moving = candidates.filter(({ needsPs }) => needsPs !== undefined).slice(0, DRAWN);
  const rows = moving.map(({ endpoint, needsPs, lowPs = 0, highPs, verdict }) => ({
    label: endpoint,
    value: needsPs!,
    interval: [lowPs, highPs!] as [number, number],
    color: verdict === "possible" ? slow : muted,
  }));
  return (
    <div className="split" style={{ gridTemplateColumns: "minmax(0, 4fr) minmax(0, 3fr)" }}>
      <DataTable
        title="Candidate endpoints"
        note="Click a possible one for its cone."
        columns={COLUMNS}
        rows={candidates}
        height={350}
        onChoose={({ endpoint }) => onChoose(endpoint)}
        isChosen={({ endpoint }) => endpoint === chosen}
      />
      {rows.length > 0 && (
        <IntervalChart
          title="Bounds of the slowest"
          note="They allow for gate variation, coupling, glitches and Xs. Grey ones are ruled out."
          measure="Launch-to-capture time needed (ps)"
          as="points"
          rows={rows}
          onPick={(row) => onChoose(moving[row].endpoint)}
        />
      )}
    </div>
  );
}
