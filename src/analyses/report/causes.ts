// The diagnosis as a whole: its verdict, each cause, and what the causes predict.
import { calibrationRows } from "../../model/calibration.ts";
import { conditionSentences, SIZE_AXIS, sizeRow } from "../../model/cause-evidence.ts";
import type { Cause, CauseAnalysis, HeldOut } from "../../model/causes.ts";

import type { PathEnds } from "../../model/design.ts";
import { predictionRows } from "../../model/predictions.ts";
import { sectionOf, type ReportChart, type ReportTable, type Section } from "../../model/report.ts";
import { countOf, fixed, partOf } from "../../model/words.ts";
import { GAP_IS_CORNER } from "../causes/sentences.ts";
import { causeSection, INSTANCE_COLUMNS } from "./cause.ts";
import { dieDefectsSection } from "./die-defects.ts";
import { endColumns, figures, inPercent, scatter, table, type Column, type DieFrame } from "./exhibits.ts";
import { adviceOn, ownNextStep, pathList } from "./next-step.ts";

const SIZE_MEANING =
  "A cause's size is a share of the predicted delay that it acts on. The causes are sized together, so no delay is counted twice.";
const CANNOT_TELL = "The data cannot tell whether there is a systematic cause.";
const MOST_BARS = 14;
/** Beyond these, a cause is in the workbook, and has a section only if the user picks it. */
const MOST_SECTIONS = 20;

const CAUSE_COLUMNS: Column<Cause>[] = [
  { header: "Cause", value: (cause) => cause.title },
  { header: "Feature id", value: (cause) => cause.id },
  { header: "Significant", value: (cause) => (cause.significant ? "yes" : "no") },
  { header: "Size (%)", value: (cause) => 100 * cause.relative, decimals: 1, signed: true },
  { header: "95% from (%)", value: (cause) => 100 * cause.relativeInterval[0], decimals: 1, signed: true },
  { header: "95% to (%)", value: (cause) => 100 * cause.relativeInterval[1], decimals: 1, signed: true },
  { header: "Each (ps)", value: (cause) => cause.psPerOccurrence, decimals: 2, signed: true },
  { header: "Condition", value: (cause) => cause.condition },
  { header: "Per", value: (cause) => cause.occurrence },
  { header: "Paths", value: (cause) => cause.paths, decimals: 0 },
  { header: "z", value: (cause) => cause.z, decimals: 1 },
  {
    header: "Cannot be told from",
    value: (cause) => cause.alternatives.map(({ title }) => title).join("; ") || undefined,
  },
  {
    header: "Next step",
    value: (cause) =>
      cause.significant ? [ownNextStep(cause), adviceOn(cause)].join(" ").trim() : undefined,
  },
];

function headlineOf({ verdict, unexplained, gapIsCorner }: CauseAnalysis, count: number): string {
  if (gapIsCorner) return GAP_IS_CORNER;
  if (verdict === "none") return "No systematic cause was found.";
  if (verdict === "cannot-tell") return CANNOT_TELL;
  const share = partOf(1 - unexplained!.share);
  return `${countOf(count, "root cause explains", "root causes explain")} ${share} of the variance in mismatch.`;
}

function sizes(significant: Cause[]): ReportChart {
  return {
    kind: "bars",
    id: "sizes",
    title: "Size of each cause",
    note:
      significant.length > MOST_BARS
        ? `The ${MOST_BARS} with the strongest evidence.`
        : "The strongest evidence first.",
    measure: SIZE_AXIS,
    rows: significant
      .slice(0, MOST_BARS)
      .map((cause) => sizeRow(cause.title, cause, cause.relative > 0 ? "slow" : "main")),
  };
}

export function detectionLimits({ limits }: CauseAnalysis): ReportTable[] {
  const note = "Found four times out of five. A smaller one may exist unseen.";
  return table({ id: "detection", title: "Smallest visible cause", note }, limits, [
    { header: "Type of cause", value: (limit) => limit.title },
    { header: "Features tried", value: (limit) => limit.candidates, decimals: 0 },
    { header: "Typical feature (%)", value: (limit) => 100 * limit.relative, decimals: 2 },
    { header: "Typical feature (ps each)", value: (limit) => limit.psPerOccurrence, decimals: 2 },
    { header: "Best measured (%)", value: (limit) => 100 * limit.bestRelative, decimals: 2 },
  ]);
}

function verdictSection(analysis: CauseAnalysis, significant: Cause[]): Section {
  const { verdict, headline, speed, spread, unexplained, paths, dies, candidates } = analysis;
  const differences = analysis.speedComparisons?.filter(({ differs }) => differs) ?? [];
  const found = verdict === "causes";
  const instances = significant.flatMap(({ title, instances: own }) => own.map((one) => ({ ...one, title })));
  return sectionOf({
    id: "causes",
    label: "Root causes",
    headline: headlineOf(analysis, significant.length),
    figures: figures(
      { label: "Paths", value: paths },
      { label: "Dies", value: dies },
      { label: "Features tried", value: candidates || undefined },
      { label: "Overall delay", value: inPercent(speed?.relative), unit: "%", decimals: 1, signed: true },
      { label: "Library spread (1σ)", value: inPercent(spread?.cell), unit: "%", decimals: 1 },
      { label: "Mismatch (RMS)", value: unexplained?.beforeRmsPs, unit: "ps", decimals: 1 },
      {
        label: "Unexplained (RMS)",
        value: found ? unexplained?.afterRmsPs : undefined,
        unit: "ps",
        decimals: 1,
      },
    ),
    sentences: [
      found ? SIZE_MEANING : headline,
      ...conditionSentences(analysis),
      [speed, ...differences, spread].flatMap((part) => part?.sentence ?? []).join(" "),
    ].filter(Boolean),
    nextStep: found ? undefined : "To see smaller causes, measure more paths, through different gates.",
    charts: found ? [sizes(significant)] : [],
    tables: found ? [] : detectionLimits(analysis),
    sheets: [
      ...table({ id: "causes", title: "Causes" }, analysis.causes, CAUSE_COLUMNS),
      ...table<(typeof instances)[number]>({ id: "instances", title: "Instances" }, instances, [
        { header: "Cause", value: (row) => row.title },
        ...INSTANCE_COLUMNS,
      ]),
      ...table({ id: "calibration", title: "Library calibration" }, calibrationRows(analysis), [
        { header: "Cell", value: (row) => row.cell },
        { header: "Output edge", value: (row) => row.edge },
        { header: "Paths", value: (row) => row.paths, decimals: 0 },
        { header: "Small error (%)", value: (row) => 100 * row.relative, decimals: 2, signed: true },
        { header: "Standard error (%)", value: (row) => 100 * row.standardError, decimals: 2 },
        { header: "Cause (%)", value: (row) => inPercent(row.cause), decimals: 1, signed: true },
      ]),
    ],
    gist: [
      ...(found ? [] : [{ topic: "Root causes", text: headline }]),
      ...differences.map(({ sentence }) => ({ topic: "Lots and wafers", text: sentence })),
    ],
  });
}

function beforeAndAfter({ points: { path, measuredPs, beforePs, afterPs } }: HeldOut): ReportChart {
  const against = (predictedPs: number[]): { x: number; y: number; label: string }[] =>
    path.map((number, i) => ({ x: afterPs[i], y: measuredPs[i] - predictedPs[i], label: `Path ${number}` }));
  return scatter(
    {
      id: "held-out",
      title: "Before and after",
      note: "Measured minus predicted, less overall speed, on paths that the fit did not see.",
      xTitle: "Delay, corrected by the diagnosis (ps)",
      yTitle: "Error (ps)",
    },
    [
      { name: "Before", tone: "slow", points: against(beforePs) },
      { name: "After", tone: "main", points: against(afterPs) },
    ],
  );
}

function checkSection(heldOut: HeldOut): Section {
  const { before, after } = heldOut;
  const [from, to] = [fixed(before.rmsPs), fixed(after.rmsPs)];
  const headline =
    after.rmsPs < before.rmsPs
      ? `On held-out paths, the diagnosis cuts the error from ${from} ps to ${to} ps RMS.`
      : `On held-out paths, the diagnosis does not cut the error: ${from} ps RMS before, ${to} ps after.`;
  return sectionOf({
    id: "check",
    label: "Before and after",
    headline,
    figures: figures(
      { label: "Held-out paths", value: heldOut.paths },
      { label: "Error before (RMS)", value: before.rmsPs, unit: "ps", decimals: 1 },
      { label: "Error after (RMS)", value: after.rmsPs, unit: "ps", decimals: 1 },
      { label: "Inside their 95% interval", value: 100 * heldOut.coverage, unit: "%" },
    ),
    sentences: [heldOut.sentence],
    charts: [beforeAndAfter(heldOut)],
    gist: [{ topic: "Check", text: headline }],
  });
}

function riskSection(analysis: CauseAnalysis, ends: PathEnds[]): Section {
  const { atRisk } = analysis;
  const headline = `${countOf(atRisk.length, "unmeasured path passes", "unmeasured paths pass")} the timing report, and would probably fail on silicon.`;
  const note = "On the average measured die, at the timing report's clock period. The worst first.";
  return sectionOf({
    id: "risk",
    label: "Paths at risk",
    headline,
    nextStep: `Add these to the tester's program, starting with ${pathList(atRisk.slice(0, 3).map(({ path }) => path))}.`,
    tables: table(
      { id: "paths", title: "Paths at risk", note, shown: 10 },
      predictionRows(analysis).slice(0, atRisk.length),
      [
        { header: "Path", value: (row) => row.path },
        endColumns(ends).start,
        endColumns(ends).end,
        { header: "Predicted (ps)", value: (row) => row.predictedPs, decimals: 1 },
        { header: "Silicon (ps)", value: (row) => row.siliconPs, decimals: 1 },
        { header: "Predicted slack (ps)", value: (row) => row.risk!.slackPs, decimals: 1, signed: true },
        { header: "Silicon slack (ps)", value: (row) => row.risk!.siliconSlackPs, decimals: 1, signed: true },
        { header: "Chance of failing (%)", value: (row) => 100 * row.risk!.probability, decimals: 0 },
      ],
    ),
    gist: [{ topic: "At risk", text: headline }],
  });
}

/** For measurements that the diagnosis would not take at all. */
export function undiagnosedSection(why: string): Section {
  return sectionOf({
    id: "causes",
    label: "Root causes",
    headline: CANNOT_TELL,
    sentences: [why],
    gist: [{ topic: "Root causes", text: why }],
  });
}

export function causeSections(analysis: CauseAnalysis, ends: PathEnds[], die?: DieFrame): Section[] {
  const significant = analysis.causes.filter((cause) => cause.significant);
  return [
    verdictSection(analysis, significant),
    ...significant.map((cause, i) => ({
      ...causeSection(cause, `Root cause ${i + 1} of ${significant.length}`, analysis, die),
      optional: i >= MOST_SECTIONS,
    })),
    ...(analysis.dieDefects?.length ? [dieDefectsSection(analysis.dieDefects)] : []),
    ...(analysis.heldOut && significant.length > 0 ? [checkSection(analysis.heldOut)] : []),
    ...(analysis.atRisk.length > 0 ? [riskSection(analysis, ends)] : []),
  ];
}
