import type { ReactElement } from "react";
import {
  describeCause,
  describeGates,
  GATE_SIGMA,
  type Account,
  type Alternative,
  type Explanation,
} from "../../../src/model/cone.ts";
import { percent } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";

/** The nominal account, which is no alternative, or one that is. */
interface Row {
  share?: number;
  account?: Account;
  alternative?: Alternative;
}

const COLUMNS: Column<Row>[] = [
  { header: "Dies (%)", value: ({ share }) => share && 100 * share, decimals: 1, width: 76 },
  { header: "Needs (ps)", value: ({ account }) => account?.needsPs, decimals: 0, width: 88 },
  {
    header: "From",
    value: ({ account }) => account?.stages[0].instance ?? "does not switch",
    keepsEnd: true,
    width: 150,
  },
  {
    header: "Usual reason",
    width: 290,
    value: ({ alternative }) => (alternative ? describeCause(alternative) : "all goes as at nominal delays"),
  },
  {
    header: "Margin (ps)",
    value: ({ alternative }) => alternative?.turns[0]?.marginPs,
    decimals: 1,
    width: 92,
    means: "How far from that the gate is at nominal delays.",
  },
  {
    header: "Brought on by",
    value: ({ alternative }) => alternative?.turns[0] && describeGates(alternative.turns[0]),
    means: "The gates that have most say in that margin.",
  },
];

interface AlternativesProps {
  explanation: Explanation;
  chosen?: Alternative;
  onChoose(alternative?: Alternative): void;
}

export function Alternatives({ explanation, chosen, onChoose }: AlternativesProps): ReactElement | null {
  const { endpoint, holdsOn, alternatives = [] } = explanation;
  if (alternatives.length === 0) return null;
  const rows: Row[] = [
    { share: holdsOn, account: explanation },
    ...alternatives.map((alternative) => ({ ...alternative, alternative })),
  ];
  const timedAs = chosen?.isOneDie
    ? " Nominal delays cannot show this one, so its times are those of one such die."
    : "";
  return (
    <DataTable
      title={`Alternatives at ${endpoint}`}
      note={`The likeliest, on simulated dies with ${percent(GATE_SIGMA)} (σ) on each gate. Click one for its causal path.${timedAs}`}
      columns={COLUMNS}
      rows={rows}
      onChoose={({ account, alternative }) => account && onChoose(alternative)}
      isChosen={({ alternative }) => alternative === chosen}
    />
  );
}
