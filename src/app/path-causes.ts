// What the diagnosis says of single paths, for the screens that show paths.
import { z } from "zod";
import { breakDown, causesByPath } from "../analyses/correlate/breakdown.ts";
import { groupMeasurements } from "../analyses/correlate/groups.ts";
import { summarisePaths } from "../analyses/correlate/summaries.ts";
import { predatesCorners, type CauseAnalysis } from "../model/causes.ts";
import { isSameScope, type Scope } from "../model/dataset.ts";
import { waferName, type Die } from "../model/silicon.ts";
import { diagnoses } from "./diagnose.ts";
import { ifMeasured, loadProject, scopedInput } from "./project.ts";
import { query } from "./use-case.ts";

/** The newest diagnosis of just these measurements. The sizes of any other would not add up to them. */
function causesIn(project: string, scope: Scope): { run: number; analysis: CauseAnalysis } | undefined {
  const run = diagnoses
    .list(project)
    .find(
      ({ stale, parameters }) => !stale && !parameters.fromSpeedpaths && isSameScope(parameters.scope, scope),
    );
  const analysis = run && diagnoses.get(project, run.id).result.causes;
  return analysis && !predatesCorners(analysis) ? { run: run.id, analysis } : undefined;
}

/** From a path's reported delay to its measured one, and the run that gave the causes. Null unless it has both. */
export const pathBreakdown = query({ ...scopedInput, path: z.int() }, ({ project: file, scope, path }) => {
  const project = loadProject(file);
  const dataset = ifMeasured(() => project.select(scope))?.dataset;
  const summary = dataset?.hasPrediction && summarisePaths(dataset).find((one) => one.path === path);
  if (!summary) return null;
  const [reported, moved] = [project.design, dataset.design].map(({ paths }) => paths[path - 1]);
  const { run, analysis } = causesIn(file, scope) ?? {};
  return { path, run, ...breakDown(reported, moved, summary, analysis) };
});

const groupingSchema = z.enum(["lot", "wafer", "clock", "cause"]);
export type Grouping = z.infer<typeof groupingSchema>;

/** Each path's mean in each group. A path's cause is its largest. Null where that needs a diagnosis first. */
export const measurementGroups = query({ ...scopedInput, by: groupingSchema }, ({ project, scope, by }) => {
  const { dataset } = loadProject(project).select(scope);
  if (by === "cause") {
    const found = causesIn(project, scope);
    const causes = found && causesByPath(found.analysis);
    return causes ? groupMeasurements(dataset, (path) => causes.get(path)?.[0].cause.title) : null;
  }
  const namers: Record<typeof by, (path: number, die: Die) => string | undefined> = {
    lot: (_, die) => die.lot,
    wafer: (_, die) => waferName(die),
    clock: (path) => dataset.design.paths[path - 1]?.capture?.clock,
  };
  return groupMeasurements(dataset, namers[by]);
});
