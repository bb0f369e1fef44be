import { z } from "zod";
import type { Report } from "../analyses/corners/corners.ts";
import { describeCorners } from "../analyses/corners/describe.ts";
import { isAt, isWhole } from "../analyses/corners/interpolation.ts";
import { reportName } from "../analyses/corners/refusals.ts";
import { siliconOf, type MeanResult } from "../analyses/corners/silicon.ts";
import { InputError } from "../model/diagnostic.ts";
import { PROCESSES } from "../model/library.ts";
import { conditionName, type Condition } from "../model/silicon.ts";
import type { StoredSource } from "../model/source.ts";
import { listOf } from "../model/words.ts";
import { hasStages } from "../model/timing.ts";
import { writeProject } from "../store/project-file.ts";
import { stateLibraries } from "../store/sources.ts";
import { ifMeasured, loadProject, projectInput, type Project } from "./project.ts";
import { job, query } from "./use-case.ts";

const targetSchema = z.union(
  [
    z.strictObject({ library: z.string().min(1) }),
    z.strictObject({
      voltageV: z.number().positive(),
      temperatureC: z.number().gt(-273.15),
      process: z.enum(PROCESSES).optional(),
    }),
  ],
  "give a library, or a voltage above 0 and a temperature above absolute zero",
);

/** The path-delay tests at a condition, which can tell the processes apart. */
function resultsAt(project: Project, target: Required<Condition>): MeanResult[] | undefined {
  const condition = project.sources
    .flatMap(({ tester }) => tester?.conditions ?? [])
    .find((one) => isWhole(one) && isAt(one, target));
  const scope = condition && { condition: conditionName(condition), asReported: true };
  const dataset = scope && ifMeasured(() => project.select(scope))?.dataset;
  return (
    dataset && siliconOf(target, dataset.observations, (i) => [{ path: dataset.paths[i], cycles: 1 }]).results
  );
}

/** Every path's delay with another library, or at another voltage and temperature. */
export const predict = query(
  { ...projectInput, target: targetSchema },
  ({ project: file, target }, progress) => {
    progress("Loading the project");
    const project = loadProject(file);
    const reported = project.design.paths;
    if (reported.every(({ exclusion }) => exclusion)) {
      const message = "The project has no setup paths to predict.";
      throw new InputError({ code: "predict.no-paths", file, message, hint: "Import a timing report." });
    }
    progress("Re-timing");
    const results = "library" in target ? undefined : resultsAt(project, target);
    const { design, basis, warnings } = project.predictor.at(target, results);
    return {
      method: basis.method,
      libraries: basis.libraries,
      errorPercent: basis.errorPercent!,
      sentence: basis.sentence,
      // The sentence speaks of silicon where some was measured at the condition.
      simulated: project.simulated && results !== undefined,
      paths: design.paths.map(({ number, name, startpoint, endpoint, predictedPs, slackPs, exclusion }) => ({
        path: number,
        name,
        startpoint,
        endpoint,
        predictedPs: predictedPs ?? null,
        reportedPs: reported[number - 1].predictedPs ?? null,
        slackPs: exclusion ? null : (slackPs ?? null),
        exclusion,
      })),
      warnings,
    };
  },
);

/** A project's libraries as corners, and the one that each report was made with. */
export const listCorners = query(projectInput, ({ project }) =>
  describeCorners(loadProject(project).corners),
);

/** `wanted` is a file's name or hash, and `corner` one of the corners that it names. */
function findReport({ file, corners }: Project, wanted?: string, corner?: string): Report {
  const all = corners.reports.filter(({ paths }) => paths.some(hasStages));
  const inFile = all.filter(
    ({ source }) => wanted === undefined || [source.name, source.sha256].includes(wanted),
  );
  const named = inFile.filter((report) => report.corner === corner);
  const found = corner === undefined && named.length === 0 ? inFile : named;
  if (found.length === 1) return found[0];
  throw new InputError({
    code: "corner.which-report",
    file,
    message:
      found.length > 1 ? "The project has several reports or corners." : "The project has no such report.",
    hint:
      all.length > 0
        ? `Name one (--report, --corner): ${listOf(all.map(reportName), 8)}.`
        : "Import a timing report with stages.",
  });
}

/** Keeps the user's word on which library a report was made with. Without `library`, re-timing decides again. */
export const stateLibrary = job(
  {
    ...projectInput,
    report: z.string().optional(),
    corner: z.string().optional(),
    library: z.string().min(1).optional(),
  },
  ({ project: file, report, corner: wanted, library }) => {
    const project = loadProject(file);
    const { source, corner } = findReport(project, report, wanted);
    const stated = source.statedLibraries?.filter((one) => one.corner !== corner) ?? [];
    if (library !== undefined)
      stated.push({ corner, sha256: project.corners.libraries.find(library).files[0].sha256 });
    writeProject(file, (db) => stateLibraries(db, (source as StoredSource).id, stated));
    return describeCorners(loadProject(file).corners);
  },
);
