import { mean } from "../../learn/statistics.ts";
import { basisSentences } from "../../model/corners.ts";
import type { PathEnds } from "../../model/design.ts";
import { extent } from "../../model/points.ts";
import { sectionOf, type ReportChart, type ReportTable, type Section } from "../../model/report.ts";
import { timeScaleOf, timeText } from "../../model/time-scale.ts";
import { countOf, listOf, percent } from "../../model/words.ts";
import type { Correlation } from "../correlate/correlate.ts";
import { areaOf, bands, curve, dieFrame, endColumns, figures, scatter, table } from "./exhibits.ts";
import type { CorrelationFindings } from "./findings.ts";

const MAP_CELLS_ACROSS = 24;

function againstPrediction({ byPath, figures: { slope, interceptPs } }: Correlation): ReportChart {
  const points = byPath.map(({ path, predictedPs: x, measuredPs: y }) => ({ x, y, label: `Path ${path}` }));
  const ends = extent(points.map(({ x }) => x));
  const fit =
    slope === null ? [] : [curve("Calibration line", "line", "slow", ends, (x) => slope * x + interceptPs!)];
  return scatter(
    {
      id: "scatter",
      title: "Silicon against prediction",
      note: "Each path's mean over dies.",
      xTitle: "Predicted (ps)",
      yTitle: "Measured (ps)",
    },
    [{ name: "Paths", tone: "main", points }],
    [curve("As predicted", "dashed", "text", ends, (x) => x), ...fit],
  );
}

function rankAgainstRank({ byPath }: Correlation): ReportChart {
  const points = byPath.map(({ path, predictedRank: x, measuredRank: y }) => ({
    x,
    y,
    label: `Path ${path}`,
  }));
  const note = "Rank 1 is the slowest. The prediction missed the paths at the bottom right.";
  return scatter(
    {
      id: "ranks",
      title: "Rank against rank",
      note,
      xTitle: "Predicted rank",
      yTitle: "Rank on silicon",
      optional: true,
    },
    [{ name: "Paths", tone: "main", points }],
  );
}

function histogram({
  histogram: { startPs, binPs, counts },
  hasPrediction,
}: CorrelationFindings): ReportChart {
  const centresPs = counts.map((_, bin) => startPs + (bin + 0.5) * binPs);
  const { unit, psPerUnit } = timeScaleOf(centresPs);
  return {
    kind: "histogram",
    id: "histogram",
    title: hasPrediction ? "Mismatch" : "Spread",
    note: `Every ${hasPrediction ? "path" : "test"} on every die. Positive is slow.`,
    xTitle: `Measured − ${hasPrediction ? "predicted" : "overall mean"} (${unit})`,
    yTitle: "Measurements",
    centres: centresPs.map((ps) => ps / psPerUnit),
    counts,
  };
}

function dieMap({ byPath, dieArea, hasPrediction }: CorrelationFindings): ReportChart[] {
  const placed = byPath.flatMap(({ xUm: x, yUm: y, measuredPs, predictedPs }) =>
    x === undefined || y === undefined ? [] : { x, y, value: measuredPs - predictedPs },
  );
  if (placed.length === 0) return [];
  const { area, ...titles } = dieFrame(dieArea, byPath)!;
  const pitch = Math.max(area.x[1] - area.x[0], area.y[1] - area.y[0]) / MAP_CELLS_ACROSS;
  const snapped = (at: number, [low]: number[]): number =>
    low + pitch * (Math.floor((at - low) / pitch) + 0.5);
  const meanPs = mean(placed.map(({ value }) => value));
  const cells = placed.map(({ x, y, value }) => ({
    x: snapped(x, area.x),
    y: snapped(y, area.y),
    value: value - meanPs,
  }));

  const note = `The mean of the ${hasPrediction ? "paths" : "tests"} centred in each square, against the overall mean.`;
  return [
    {
      kind: "xy",
      id: "die",
      title: "Die map",
      note,
      ...titles,
      area,
      series: bands(cells, " ps"),
    },
  ];
}

function waferMap({ byDie }: Correlation): ReportChart[] {
  const sites = byDie.flatMap(({ x, y, speed }) =>
    x === undefined || y === undefined ? [] : { x, y, value: 100 * speed },
  );
  if (sites.length < 2) return [];
  const note = "Slower than the average die; the mean over wafers at each site.";
  return [
    {
      kind: "xy",
      id: "wafer",
      title: "Wafer map",
      note,
      xTitle: "Die x (column)",
      yTitle: "Die y (row)",
      area: areaOf(sites),
      series: bands(sites, "%"),
    },
  ];
}

function sheetsOf({ byPath, byDie, hasPrediction }: CorrelationFindings, ends: PathEnds[]): ReportTable[] {
  return [
    ...table({ id: "paths", title: hasPrediction ? "Measured paths" : "Tests" }, byPath, [
      { header: hasPrediction ? "Path" : "Test", value: (row) => row.label ?? row.path },
      ...Object.values(endColumns(hasPrediction ? ends : [])),
      {
        header: "Predicted (ps)",
        value: (row) => (hasPrediction ? row.predictedPs : undefined),
        decimals: 1,
      },
      { header: "Measured (ps)", value: (row) => row.measuredPs, decimals: 1 },
      {
        header: hasPrediction ? "Mismatch (ps)" : "From the mean (ps)",
        value: (row) => row.measuredPs - row.predictedPs,
        decimals: 1,
        signed: true,
      },
      { header: "Deviation over dies (ps)", value: (row) => row.deviationPs, decimals: 1 },
      { header: "Dies", value: (row) => row.dies, decimals: 0 },
    ]),
    ...table({ id: "dies", title: "Dies" }, byDie, [
      { header: "Die", value: (die) => die.name },
      { header: "Paths", value: (die) => die.paths, decimals: 0 },
      { header: "Mismatch (ps)", value: (die) => die.meanMismatchPs, decimals: 1, signed: true },
      { header: "Slower than average (%)", value: (die) => 100 * die.speed, decimals: 2, signed: true },
      { header: "Scatter (ps)", value: (die) => die.scatterPs, decimals: 1 },
      { header: "Outlier", value: (die) => die.outlier },
    ]),
  ];
}

function sentencesOf({
  figures: { dieDeviationPs, pathDeviationPs, locationR2 },
  byDie,
  hasPrediction,
  prediction,
}: CorrelationFindings): string[] {
  const outliers = byDie.filter(({ outlier }) => outlier);
  return [
    ...basisSentences(prediction),
    hasPrediction &&
      "Mismatch is measured minus predicted delay, from launch to capture, so positive is slow.",
    hasPrediction &&
      dieDeviationPs !== null &&
      `It differs by ${timeText(dieDeviationPs)} (1σ) from die to die.`,
    hasPrediction &&
      pathDeviationPs !== null &&
      `It differs by ${timeText(pathDeviationPs)} (1σ) from path to path: that is what root causes can explain.`,
    locationR2 !== null &&
      `Location on the die, as a quadratic in x and y, explains ${percent(locationR2)} of the variance between ${hasPrediction ? "paths" : "tests"}.`,
    outliers.length === 1 && `Die ${outliers[0].name} stands out: ${outliers[0].outlier}. It is included.`,
    outliers.length > 1 &&
      `${countOf(outliers.length, "die")} stand out, and are included: ${listOf(outliers.map(({ name }) => name))}.`,
  ].filter((sentence) => sentence !== false);
}

export function correlationSection(found: CorrelationFindings, ends: PathEnds[]): Section {
  const { headline, hasPrediction, byPath } = found;
  const { paths, dies, measurements, meanMismatchPs, slope, r, rankCorrelation } = found.figures;
  const charts = (): ReportChart[] => [
    ...(hasPrediction ? [againstPrediction(found)] : []),
    histogram(found),
    ...(hasPrediction ? [rankAgainstRank(found)] : []),
    ...dieMap(found),
    ...waferMap(found),
  ];
  return sectionOf({
    id: "correlation",
    label: hasPrediction ? "Correlation" : "Measurements",
    headline,
    figures: figures(
      { label: hasPrediction ? "Paths" : "Tests", value: paths },
      { label: "Dies", value: dies },
      { label: "Measurements", value: measurements },
      {
        label: "Corner alone",
        value: found.prediction?.gap?.cornerPs ?? null,
        unit: "ps",
        decimals: 1,
        signed: true,
      },
      { label: "Mean mismatch", value: meanMismatchPs, unit: "ps", decimals: 1, signed: true },
      { label: "Slope", value: slope, decimals: 3 },
      { label: "Pearson's r", value: r, decimals: 3 },
      { label: "Rank correlation", value: rankCorrelation, decimals: 3 },
    ),
    sentences: sentencesOf(found),
    charts: byPath.length > 0 ? charts() : [],
    sheets: sheetsOf(found, ends),
    gist: [
      ...(found.prediction?.gap ? [{ topic: "Corner", text: found.prediction.sentence }] : []),
      { topic: hasPrediction ? "Correlation" : "Measurements", text: headline },
    ],
  });
}
