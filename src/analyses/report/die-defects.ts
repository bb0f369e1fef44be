import { subjectOf } from "../../features/family.ts";
import { defectPoints } from "../../model/cause-evidence.ts";
import type { DieDefect } from "../../model/causes.ts";
import { sectionOf, type ReportChart, type Section } from "../../model/report.ts";
import { countOf, fixed } from "../../model/words.ts";
import { scatter, table, type Column } from "./exhibits.ts";

const MOST_SENTENCES = 3;

const COLUMNS: Column<DieDefect>[] = [
  { header: "Die", value: (defect) => defect.die },
  { header: "Gate", value: (defect) => subjectOf(defect.id) },
  { header: "Cell", value: (defect) => defect.cell },
  { header: "Extra delay (ps)", value: (defect) => defect.extraPs, decimals: 1 },
  { header: "Condition", value: (defect) => defect.condition },
  {
    header: "Cannot be told from",
    value: (defect) => defect.confoundedWith.map(subjectOf).join("; ") || undefined,
  },
];

function evidence(defect: DieDefect): ReportChart {
  const points = defectPoints(defect).map((point) => ({ ...point, label: `Path ${point.path}` }));
  return scatter(
    {
      id: "evidence",
      title: `Die ${defect.die} against the other dies`,
      note: "Its paths, with its overall speed taken out.",
      xTitle: "Predicted delay (ps)",
      yTitle: "Slower than on the other dies (ps)",
    },
    [
      { name: "Other paths", tone: "muted", points: points.filter(({ isAffected }) => !isAffected) },
      { name: "Through the gate", tone: "slow", points: points.filter(({ isAffected }) => isAffected) },
    ],
  );
}

/** For one or more defects, the clearest first. */
export function dieDefectsSection(defects: DieDefect[]): Section {
  const [first] = defects;
  const headline =
    defects.length === 1
      ? `Die ${first.die} has a defect of ${fixed(first.extraPs, 0)} ps at or beside gate ${subjectOf(first.id)}.`
      : `${countOf(defects.length, "gate")} are slow on single dies.`;
  return sectionOf({
    id: "die-defects",
    label: "Defects of single dies",
    headline,
    sentences: [
      ...defects.slice(0, MOST_SENTENCES).map(({ sentence }) => sentence),
      "A defect is taken off its die before causes are searched for, so it is in none of them.",
    ],
    nextStep: "Retest the die, then send it for failure analysis at these gates and the nets between them.",
    charts: [evidence(first)],
    tables: table(
      { id: "defects", title: "Die defects", shown: 10, optional: defects.length <= MOST_SENTENCES },
      defects,
      COLUMNS,
    ),
    gist: [{ topic: "Single dies", text: headline }],
  });
}
