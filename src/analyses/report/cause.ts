// One root cause: its claim, its evidence and what to do about it.
import { mean } from "../../learn/statistics.ts";
import {
  dependsOnCondition,
  mismatchWith,
  SIZE_AXIS,
  sizeByVoltage,
  sizeRow,
  sizeText,
  surfaceSizes,
  tellingGroups,
} from "../../model/cause-evidence.ts";
import type { Cause, CauseAnalysis, CauseInstance, Consistency, Region } from "../../model/causes.ts";
import { extent } from "../../model/points.ts";
import { sectionOf, type ReportChart, type Section, type Series } from "../../model/report.ts";
import { fixed, signed } from "../../model/words.ts";
import { claimOf } from "../causes/sentences.ts";
import { bands, curve, figures, inPercent, scatter, table, type Column, type DieFrame } from "./exhibits.ts";
import { adviceOn, ownNextStep } from "./next-step.ts";

const MOST_GROUPS = 12;
const CIRCLE_STEPS = 48;

export const INSTANCE_COLUMNS: Column<CauseInstance>[] = [
  { header: "Instance", value: (row) => row.instance },
  { header: "Cell", value: (row) => row.cell },
  { header: "Paths", value: (row) => row.paths, decimals: 0 },
  { header: "Own size (%)", value: (row) => inPercent(row.relative), decimals: 1, signed: true },
  { header: "x (µm)", value: (row) => row.xUm, decimals: 1 },
  { header: "y (µm)", value: (row) => row.yUm, decimals: 1 },
];

function withAndWithout(cause: Cause, analysis: CauseAnalysis): ReportChart {
  const points = mismatchWith(cause, analysis).map((point) => ({ ...point, label: `Path ${point.path}` }));
  return scatter(
    {
      id: "evidence",
      title: "Mismatch with and without it",
      note: "Each measured path, with overall speed and the other causes taken out.",
      xTitle: "Predicted delay that it acts on (ps)",
      yTitle: "Mismatch (ps)",
    },
    [
      { name: "Without", tone: "muted", points: points.filter(({ isAffected }) => !isAffected) },
      { name: "With", tone: "slow", points: points.filter(({ isAffected }) => isAffected) },
    ],
    [curve("Its size", "line", "text", extent(points.map(({ x }) => x)), (x) => cause.relative * x)],
  );
}

function regionOutline({ shape, xUm, yUm, radiusUm, directionDeg = 0 }: Region): Series {
  if (shape === "gradient") {
    const angle = (directionDeg * Math.PI) / 180;
    const ys = [yUm - radiusUm * Math.sin(angle), yUm];
    return curve("Its direction", "dashed", "text", [xUm - radiusUm * Math.cos(angle), xUm], (_, i) => ys[i]);
  }
  const angles = Array.from({ length: CIRCLE_STEPS + 1 }, (_, i) => (2 * Math.PI * i) / CIRCLE_STEPS);
  const xs = angles.map((angle) => xUm + radiusUm * Math.cos(angle));
  return curve("Its extent (1σ)", "dashed", "text", xs, (_, i) => yUm + radiusUm * Math.sin(angles[i]));
}

function surfaceMap(cause: Cause, die: DieFrame): ReportChart {
  const sizes = surfaceSizes(cause);
  const average = mean(sizes.map(({ value }) => value));
  const series = bands(
    sizes.map((size) => ({ ...size, value: size.value - average })),
    "%",
  );
  return { kind: "xy", id: "place", title: "Its shape", note: "Slower than its average.", ...die, series };
}

function place(cause: Cause, die?: DieFrame): ReportChart[] {
  const { instances, instanceCount, region } = cause;
  if (die && region?.grid) return [surfaceMap(cause, die)];
  const points = instances.flatMap(({ instance: label, xUm: x, yUm: y }) =>
    x === undefined || y === undefined ? [] : { x, y, label },
  );
  if (!die || (points.length === 0 && !region)) return [];
  const centre = region ? [{ x: region.xUm, y: region.yUm, label: "Full size" }] : [];
  const outline = region ? [regionOutline(region)] : [];

  const gates =
    points.length < instanceCount
      ? `${points.length} of its ${fixed(instanceCount, 0)} gates, the busiest.`
      : "The gates through which it acts.";

  return [
    scatter(
      {
        id: "place",
        title: "Its place on the die",
        note: points.length > 0 ? gates : undefined,
        ...die,
      },
      [
        { name: "Gates", tone: "slow", points },
        { name: "Full size", tone: "text", points: centre },
      ],
      outline,
    ),
  ];
}

/** A slide's own charts have no error bars, so each interval is a dashed line. */
function voltageChart(consistency: Consistency): ReportChart | undefined {
  const curves = sizeByVoltage(consistency);
  if (curves.length === 0) return undefined;
  const series = curves.flatMap(({ name, points }, c) => {
    const [tone, volts] = [{ series: c }, points.map(({ voltageV }) => voltageV!)];
    const size = curve(
      curves.length > 1 ? name : "Size",
      "line",
      tone,
      volts,
      (_, i) => 100 * points[i].relative,
    );
    const ends = ["95% from", "95% to"].map((end, e) =>
      curve(end, "dashed", tone, volts, (_, i) => 100 * points[i].relativeInterval[e]),
    );
    return curves.length > 1 ? [size, { ...size, as: "points" as const }] : [size, ...ends];
  });
  return {
    kind: "xy",
    id: consistency.across,
    title: "Against voltage",
    note: "Its size at each condition, fitted apart.",
    xTitle: "Supply (V)",
    yTitle: "Slower than predicted (%)",
    series,
  };
}

function consistencyCharts(cause: Cause): ReportChart[] {
  return cause.consistency.map((consistency) => {
    const byVoltage = voltageChart(consistency);
    if (byVoltage) return byVoltage;
    const { groups, cut } = tellingGroups(cause, consistency, MOST_GROUPS);
    return {
      kind: "bars",
      id: consistency.across,
      title: `By ${consistency.across}`,
      note: `Its size on each ${consistency.across}, fitted apart.${cut}`,
      measure: SIZE_AXIS,
      rows: [
        sizeRow("All", cause, "slow" as const),
        ...groups.map((group) => sizeRow(group.name, group, "main" as const)),
      ],
    };
  });
}

export function causeSection(cause: Cause, label: string, analysis: CauseAnalysis, die?: DieFrame): Section {
  const { sentence, relativeInterval, otherEdge, consistency, instanceCount, occurrence } = cause;
  const others = [...place(cause, die), ...consistencyCharts(cause)];
  const isLead = ({ id }: ReportChart): boolean => id === "condition" && dependsOnCondition(cause);
  const charts = [
    withAndWithout(cause, analysis),
    ...others.filter(isLead),
    ...others.filter((chart) => !isLead(chart)),
  ];
  const claim = `${claimOf(cause)}${cause.absentAt?.length ? ` at ${cause.condition}` : ""}`;
  const decimals = Math.abs(cause.relative) < 0.01 ? 2 : 1;
  const doubt = cause.alternatives.length > 0 ? " It has alternatives that these paths cannot rule out." : "";
  return sectionOf({
    id: `cause/${cause.id}`,
    label,
    subject: cause.title,
    headline: `${claim}.`,
    figures: figures(
      { label: "Size", value: 100 * cause.relative, unit: "%", decimals, signed: true },
      {
        label: `Per ${occurrence}`,
        value: cause.psPerOccurrence,
        unit: "ps",
        decimals: Math.abs(cause.psPerOccurrence) < 1 ? 2 : 1,
        signed: true,
      },
      { label: "Paths", value: cause.paths },
      { label: "Instances", value: instanceCount || undefined },
      { label: "Evidence (z)", value: Math.abs(cause.z), decimals: 1 },
    ),
    sentences: [
      sentence,
      `Its 95% interval is ${relativeInterval.map((end) => `${signed(100 * end, decimals)}%`).join(" to ")}. A z of ${fixed(analysis.thresholdZ)} is enough to count as a cause.`,
      otherEdge && !otherEdge.significant
        ? `The other edge is at ${sizeText(otherEdge.relative)}, which is not significant.`
        : "",
      consistency.map((one) => one.sentence).join(" "),
    ].filter(Boolean),
    nextStep: ownNextStep(cause) || undefined,
    advice: adviceOn(cause),
    // Two charts keep a cause to one slide.
    charts: charts.map((chart, i) => ({ ...chart, optional: i >= 2 })),
    tables: table(
      { id: "instances", title: "Its busiest instances", shown: 10, optional: true },
      cause.instances,
      INSTANCE_COLUMNS,
    ),
    gist: [
      {
        topic: "Root causes",
        text: `${claim}, on ${fixed(cause.paths, 0)} of ${fixed(analysis.paths, 0)} measured paths.${doubt}`,
      },
    ],
  });
}
