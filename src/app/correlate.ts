import { correlate as correlateDataset } from "../analyses/correlate/correlate.ts";
import { speedWarnings } from "../analyses/correlate/speed-comparison.ts";
import { afterCornerWarning } from "../model/corners.ts";
import { conditionName } from "../model/silicon.ts";
import { falsePathWarnings } from "./filter.ts";
import { loadProject, measuredInput, projectInput } from "./project.ts";
import { query } from "./use-case.ts";

/** How far silicon is from the prediction, with an account of every result that was left out. */
export const correlate = query(measuredInput, ({ project: file, scope, fromSpeedpaths }) => {
  const project = loadProject(file);
  const { dataset, leftOut, unmatched, conditions, warnings } = project.select(scope, fromSpeedpaths);
  const correlation = correlateDataset(dataset);
  const measured = dataset.hasPrediction ? dataset.paths.map(({ number }) => number) : [];
  return {
    ...correlation,
    headline: afterCornerWarning(dataset.prediction, correlation.headline),
    prediction: dataset.prediction,
    hasPrediction: dataset.hasPrediction,
    dieArea: dataset.design.dieArea,
    condition: conditionName(dataset.condition),
    conditions,
    simulated: project.simulated,
    unmatched,
    leftOut,
    warnings: [
      ...warnings,
      ...speedWarnings(correlation.speedComparisons),
      ...falsePathWarnings(project, measured),
    ],
  };
});

export const shmoos = query(projectInput, ({ project }) =>
  loadProject(project).sources.flatMap(({ name, shmoos = [] }) =>
    shmoos.map((shmoo) => ({ file: name, ...shmoo })),
  ),
);
