import { criticalT, normalCdf } from "../../learn/regression/distributions.ts";
import { predict } from "../../learn/regression/prediction.ts";
import { combine, toSparse } from "../../learn/regression/sparse.ts";
import type { PathAtRisk, SiliconPredictions } from "../../model/causes.ts";
import type { Dataset } from "../../model/dataset.ts";
import { marginPs } from "../../model/design.ts";
import { columnsOn } from "./candidate.ts";
import type { ConditionSearch } from "./condition-fit.ts";
import type { PathSet } from "./path-means.ts";
import { studyOf } from "./study.ts";

const MOST_SEPARATING = 10;
/** A path separates two explanations if they differ on it by this many deviations of its noise. */
const SEPARATION = 2;

/** What the causes say about the paths that were not measured. */
export interface Forecast {
  predictions: SiliconPredictions;
  atRisk: PathAtRisk[];
  /** For each finding and each of its rivals. */
  separatingPaths: number[][][];
}

/** The paths that have a prediction at the corners analysed, and no measurement. */
export function unmeasuredPaths(dataset: Dataset): PathSet {
  const measured = studyOf(dataset).paths;
  const numbers = new Set(measured.map(({ number }) => number));
  const corners = new Set(measured.map(({ corner }) => corner));
  const paths = (dataset.hasPrediction ? dataset.design.paths : []).filter(
    ({ number, corner, predictedPs }) =>
      predictedPs !== undefined && corners.has(corner) && !numbers.has(number),
  );
  const predictedPs = Float64Array.from(
    paths,
    (path) => path.predictedPs! - (dataset.withoutMargin ? marginPs(path) : 0),
  );
  return { paths, predictedPs };
}

/** Predicts from overall speed, the causes, and what measured paths tell of the cells and gates that they share. */
export function forecast({
  dataset,
  study,
  search: { selection, noise },
  findings,
}: ConditionSearch): Forecast {
  const { random, typicalPs } = study;
  const { fit, chosen, draws, scale } = selection;
  const unmeasured = unmeasuredPaths(dataset);
  const { paths, predictedPs } = unmeasured;
  const rivalCandidates = findings.flatMap(({ rivals }) => rivals.map(({ candidate }) => candidate));
  const exposures = columnsOn([...chosen, ...rivalCandidates], unmeasured);
  const columns = [
    toSparse(predictedPs),
    toSparse(predictedPs.map(() => typicalPs)),
    ...chosen.map((candidate) => exposures.get(candidate)!),
  ];
  const prediction = predict(
    fit,
    { columns, zRows: random.columnsOn(paths).transposed() },
    paths.length > 0 ? draws : [],
  );
  const noiseVariance = prediction.variance.map(
    (shared, i) => scale * (shared + random.ownVariance(noise.sizes, paths[i], predictedPs[i])),
  );

  // Where a cause and its alternative disagree, the interval widens by the chance that the other is true.
  const variance = noiseVariance.slice();
  const separatingPaths = findings.map(({ trial, rivals }) => {
    const odds = rivals.map(({ evidence }) => Math.exp(Math.min(evidence - trial.evidence, 0) / 2));
    const total = odds.reduce((sum, one) => sum + one, 1);
    return rivals.map((rival, r) => {
      const both = [trial, rival].map(({ candidate }) => exposures.get(candidate)!);
      const gapPs = combine(both, [trial.coefficient, -rival.coefficient], paths.length);
      gapPs.forEach((gap, i) => (variance[i] += (odds[r] / total) * gap ** 2));
      const clarity = gapPs.map((gap, i) => Math.abs(gap) / Math.sqrt(noiseVariance[i]));
      const telling = [...new Set(both.flatMap(({ index }) => [...index]))].filter(
        (i) => clarity[i] >= SEPARATION,
      );
      return telling
        .sort((a, b) => clarity[b] - clarity[a])
        .slice(0, MOST_SEPARATING)
        .map((i) => paths[i].number);
    });
  });

  const critical = criticalT(0.05, Math.min(draws.length, fit.freedom));
  const siliconPs = Array.from(predictedPs, (ps, i) => ps + prediction.mean[i]);
  const deviationPs = variance.map(Math.sqrt);
  const atRisk = paths.flatMap(({ number, slackPs, predictedPs: reportedPs }, i) => {
    if (slackPs === undefined || slackPs < 0) return [];
    const siliconSlackPs = slackPs + reportedPs! - siliconPs[i];
    const probability = normalCdf(-siliconSlackPs / deviationPs[i]);
    return siliconSlackPs < 0 ? { path: number, slackPs, siliconSlackPs, probability } : [];
  });
  return {
    predictions: {
      path: paths.map(({ number }) => number),
      predictedPs: [...predictedPs],
      siliconPs,
      lowPs: siliconPs.map((ps, i) => ps - critical * deviationPs[i]),
      highPs: siliconPs.map((ps, i) => ps + critical * deviationPs[i]),
    },
    atRisk: atRisk.sort((a, b) => a.siliconSlackPs - b.siliconSlackPs),
    separatingPaths,
  };
}
