import { z } from "zod";
import { summarisePaths } from "../analyses/correlate/summaries.ts";
import { ClockPeriods } from "../analyses/dataset/periods.ts";
import { encode, familyOf } from "../features/families.ts";
import type { Dataset, Scope } from "../model/dataset.ts";
import { arrivalsPs, marginPs, skewPs, type DesignStage, type Path, type PathEnds } from "../model/design.ts";
import { InputError } from "../model/diagnostic.ts";
import { searchPaths } from "../model/path-search.ts";
import { dieName } from "../model/silicon.ts";
import { falsePathWarnings } from "./filter.ts";
import {
  ifMeasured,
  loadProject,
  measuredInput,
  projectInput,
  scopedInput,
  type Project,
} from "./project.ts";
import { query } from "./use-case.ts";

export interface PathRow extends Pick<
  Path,
  "name" | "label" | "startpoint" | "endpoint" | "corner" | "exclusion" | "slackPs" | "predictedPs"
> {
  path: number;
  stages: number;
  /** Clock periods from launch to capture. */
  cycles: number;
  measuredPs?: number;
  mismatchPs?: number;
  deviationPs?: number;
  dies: number;
}

/** Paths can be looked at before there is any silicon. */
function pathsAndSilicon(project: Project, scope: Scope): { paths: Path[]; dataset?: Dataset } {
  const dataset = ifMeasured(() => project.select(scope))?.dataset;
  if (!dataset) return project.design;
  return { paths: dataset.hasPrediction ? dataset.design.paths : dataset.paths, dataset };
}

/** Periods are inferred from the reports' own paths, so a moved path is looked up by its number. */
function cycleCounter({ design: { paths } }: Project, scope: Scope): (path: Path) => number {
  const periods = new ClockPeriods(paths, scope.periodsPs);
  return (path) => periods.cyclesOf(paths[path.number - 1] ?? path);
}

export function pathRows(project: Project, scope: Scope): PathRow[] {
  const { paths, dataset } = pathsAndSilicon(project, scope);
  const summaries = new Map(
    (dataset ? summarisePaths(dataset) : []).map((summary) => [summary.path, summary]),
  );
  const cyclesOf = cycleCounter(project, scope);
  return paths.map((path) => {
    const { number, name, label, startpoint, endpoint, corner, exclusion, slackPs, predictedPs, stages } =
      path;
    const silicon = summaries.get(number);
    return {
      path: number,
      name,
      label,
      startpoint,
      endpoint,
      corner,
      exclusion,
      stages: stages.length,
      cycles: cyclesOf(path),
      slackPs,
      predictedPs:
        predictedPs === undefined ? undefined : predictedPs - (scope.withoutMargin ? marginPs(path) : 0),
      measuredPs: silicon?.measuredPs,
      mismatchPs: silicon && silicon.measuredPs - silicon.predictedPs,
      deviationPs: silicon?.deviationPs,
      dies: silicon?.dies ?? 0,
    };
  });
}

export const listPaths = query(scopedInput, ({ project, scope }) => pathRows(loadProject(project), scope));

export const findPaths = query({ ...scopedInput, search: z.string() }, ({ project, scope, search }) =>
  searchPaths(pathsAndSilicon(loadProject(project), scope).paths, search),
);

/** Every path's ends and slack as reported, in the order of the paths' numbers. */
export const pathEnds = query(projectInput, ({ project }) =>
  loadProject(project).design.paths.map(({ startpoint, endpoint, slackPs }): PathEnds => ({
    startpoint,
    endpoint,
    slackPs,
  })),
);

/** Where the delays that `listPaths` and `pathDetail` give come from. Null before there is any silicon. */
export const predictionBasis = query(
  scopedInput,
  ({ project, scope }) => pathsAndSilicon(loadProject(project), scope).dataset?.prediction ?? null,
);

function stageDetail({
  route,
  parasitics,
  ...stage
}: DesignStage): DesignStage & { vias?: number; couplingFf?: number } {
  return { ...stage, vias: route?.vias, couplingFf: parasitics?.couplingFf };
}

/** One path's stages, and its measurement on each die. */
export const pathDetail = query(
  { ...scopedInput, path: z.int() },
  ({ project: file, scope, path: number }) => {
    const project = loadProject(file);
    const { paths, dataset } = pathsAndSilicon(project, scope);
    const path = paths.find((one) => one.number === number);
    if (!path) throw new InputError({ code: "path.unknown", file, message: `There is no path ${number}.` });

    const dies: { die: string; measuredPs: number; bound: number }[] = [];
    if (dataset) {
      const { path: ofPath, die, measuredPs, bound } = dataset.observations;
      const index = dataset.paths.indexOf(path);
      for (let i = ofPath.indexOf(index); ofPath[i] === index; i++) {
        dies.push({ die: dieName(dataset.dies[die[i]]), measuredPs: measuredPs[i], bound: bound[i] });
      }
    }
    return {
      ...path,
      stages: path.stages.map(stageDetail),
      arrivalsPs: arrivalsPs(path),
      skewPs: skewPs(path),
      marginPs: marginPs(path),
      cycles: cycleCounter(project, scope)(path),
      dieArea: project.design.dieArea,
      dies,
      warnings: falsePathWarnings(project, dies.length > 0 && dataset?.hasPrediction ? [number] : []),
    };
  },
);

/** Each measured path's value of one feature beside its mismatch: the evidence for a ranked feature. */
export const featureValues = query(
  { ...measuredInput, feature: z.string() },
  ({ project, scope, fromSpeedpaths, feature }) => {
    const { dataset } = loadProject(project).select(scope, fromSpeedpaths);
    const family = familyOf(feature);
    if (!family)
      throw new InputError({ code: "feature.unknown", message: `There is no feature ${feature}.` });
    const paths = new Map(dataset.paths.map((path) => [path.number, path]));
    const absent = family.level === "stage" ? 0 : undefined;
    return summarisePaths(dataset).map(({ path, measuredPs, predictedPs }) => ({
      path,
      mismatchPs: measuredPs - predictedPs,
      value: family.level === "die" ? undefined : (encode(family, paths.get(path)!).get(feature) ?? absent),
    }));
  },
);

export const pathsThrough = query({ ...projectInput, instance: z.string() }, ({ project, instance }) =>
  loadProject(project)
    .design.paths.filter(({ stages }) => stages.some((stage) => stage.instance === instance))
    .map(({ number }) => number),
);
