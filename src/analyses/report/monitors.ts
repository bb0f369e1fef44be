import { METHOD_TITLES, type MonitorSelection, type MonitorStudy } from "../../model/monitors.ts";
import { sectionOf, type ReportChart, type Section } from "../../model/report.ts";
import { countOf, fixed } from "../../model/words.ts";
import { curve, figures, table } from "./exhibits.ts";
import type { MonitorsRun } from "./findings.ts";

function coverageByKind({ byKind }: MonitorSelection): ReportChart {
  return {
    kind: "bars",
    id: "kinds",
    title: "Coverage by type of feature",
    measure: "Features covered (%)",
    rows: byKind.map(({ kind, effects, covered }) => ({
      label: `${kind} (${fixed(covered, 0)} of ${fixed(effects, 0)})`,
      value: (100 * covered) / effects,
      color: "main",
    })),
  };
}

function coverageCurves({ counts, curves }: MonitorStudy): ReportChart {
  return {
    kind: "xy",
    id: "curves",
    title: "Coverage by method",
    xTitle: "Monitor paths",
    yTitle: "Features covered (%)",
    series: curves.map(({ method, coverage }, series) =>
      curve(METHOD_TITLES[method], "line", { series }, counts, (_, i) => 100 * coverage[i]),
    ),
  };
}

export function monitorsSection({ result: selection, study }: MonitorsRun): Section {
  const { headline, monitors, candidates, effects, coverage, uncovered, filtering } = selection;
  return sectionOf({
    id: "monitors",
    label: "Monitors",
    headline,
    figures: figures(
      { label: "Monitor paths", value: monitors.length },
      { label: "Candidates", value: candidates },
      { label: "Features", value: effects },
      { label: "Coverage", value: 100 * coverage, unit: "%", decimals: 1 },
    ),
    sentences: [
      "A feature is something that silicon may get wrong, such as a cell type or a pair of cells. It is covered if a monitor crosses it.",
      filtering.sentence,
      study && coverage < 1 ? `${countOf(study.countForAll, "path")} would cover every feature.` : undefined,
    ].flatMap((sentence) => sentence ?? []),
    nextStep: "Export the monitors to the ATPG tool, and measure each one's shortest passing period.",
    charts: study
      ? [coverageCurves(study), { ...coverageByKind(selection), optional: true }]
      : [coverageByKind(selection)],
    tables: [
      ...table(
        { id: "paths", title: "Monitor paths", note: "The most critical first.", shown: 12 },
        monitors,
        [
          { header: "Path", value: (row) => row.path },
          { header: "Name", value: (row) => row.name },
          { header: "Startpoint", value: (row) => row.startpoint },
          { header: "Endpoint", value: (row) => row.endpoint },
          { header: "Slack (ps)", value: (row) => row.slackPs, decimals: 1, signed: true },
          { header: "Features", value: (row) => row.effects, decimals: 0 },
          { header: "Similar paths", value: (row) => row.standsFor, decimals: 0 },
        ],
      ),
      ...table({ id: "uncovered", title: "Uncovered features", shown: 12, optional: true }, uncovered, [
        { header: "Feature", value: (row) => row.title },
        { header: "Risk weight", value: (row) => row.weight, decimals: 1 },
        { header: "Monitors", value: (row) => row.monitors, decimals: 0 },
        { header: "Candidates that cross it", value: (row) => row.candidates, decimals: 0 },
      ]),
    ],
    gist: [headline, filtering.sentence].map((text) => ({ topic: "Monitors", text })),
  });
}
