import { basisSentences } from "../../model/corners.ts";
import type { PathEnds } from "../../model/design.ts";
import { extent } from "../../model/points.ts";
import { sectionOf, type ReportChart, type Section } from "../../model/report.ts";
import { missedByReport, type RankedPath, type SpeedpathAnalysis } from "../../model/speedpaths.ts";
import { countOf } from "../../model/words.ts";
import { curve, endColumns, figures, scatter, table, type Cloud, type Column } from "./exhibits.ts";

const COLUMNS: Column<RankedPath>[] = [
  { header: "Rank", value: (row) => row.rank },
  { header: "Path", value: (row) => row.path },
  { header: "Startpoint", value: (row) => row.startpoint },
  { header: "Endpoint", value: (row) => row.endpoint },
  { header: "Silicon (ps)", value: (row) => row.delayPs, decimals: 1 },
  { header: "From (ps)", value: (row) => row.intervalPs[0], decimals: 1 },
  { header: "To (ps)", value: (row) => row.intervalPs[1], decimals: 1 },
  { header: "Predicted (ps)", value: (row) => row.predictedPs, decimals: 1 },
  { header: "Report rank", value: (row) => row.reportRank, decimals: 0 },
];

function learnedDelays(analysis: SpeedpathAnalysis): ReportChart {
  const { ranking, top } = analysis;
  const pointsOf = (paths: RankedPath[]): Cloud["points"] =>
    paths.map(({ path, predictedPs: x, delayPs: y }) => ({ x, y, label: `Path ${path}` }));
  const foreseen = ranking.slice(0, top).filter(({ reportRank }) => reportRank <= top);
  return scatter(
    {
      id: "delays",
      title: "Learned delay against prediction",
      note: "Each path that some pattern sensitizes.",
      xTitle: "Predicted (ps)",
      yTitle: "Learned from silicon (ps)",
    },
    [
      { name: "Other paths", tone: "muted", points: pointsOf(ranking.slice(top)) },
      { name: `Top ${top} in both`, tone: "main", points: pointsOf(foreseen) },
      { name: `Top ${top} on silicon only`, tone: "slow", points: pointsOf(missedByReport(analysis)) },
    ],
    [
      curve(
        "As predicted",
        "dashed",
        "text",
        extent(ranking.map(({ predictedPs }) => predictedPs)),
        (x) => x,
      ),
    ],
  );
}

export function speedpathsSection(analysis: SpeedpathAnalysis, ends: PathEnds[]): Section {
  const { headline, advice, ranking, top, patterns, rounds, dies, expectedRight, untested } = analysis;
  const unexplained = patterns.filter((pattern) => pattern.unexplained).length;
  return sectionOf({
    id: "speedpaths",
    label: "Speedpaths",
    headline,
    figures: figures(
      { label: "Patterns", value: patterns.length },
      { label: "Dies", value: dies },
      { label: "Tester rounds", value: rounds.length },
      { label: "Paths ranked", value: ranking.length },
      { label: `Top ${top} not predicted`, value: missedByReport(analysis).length },
      { label: `Top ${top} expected right`, value: expectedRight },
    ),
    sentences: [
      ...basisSentences(analysis.prediction),
      "A pattern shows only its slowest path, so these delays are inferred from all patterns together.",
      unexplained > 0 &&
        `${countOf(unexplained, "pattern is", "patterns are")} slower than any listed path can explain.`,
      untested.length > 0 &&
        `${countOf(untested.length, "path")} in no pattern may belong among the top, or may be false.`,
    ].filter((sentence) => sentence !== false),
    nextStep: advice.sentence,
    charts: ranking.length > 0 ? [learnedDelays(analysis)] : [],
    tables: table(
      { id: "ranking", title: "Speedpaths", note: "The slowest first, with 95% intervals.", shown: 12 },
      ranking,
      [...COLUMNS, endColumns(ends).slack],
    ),
    gist: [headline, advice.sentence].map((text) => ({ topic: "Speedpaths", text })),
  });
}
