import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { composeSections } from "../analyses/report/compose.ts";
import type { Findings, Run } from "../analyses/report/findings.ts";
import { writeReportAs } from "../formats/report/write.ts";
import type { Scope } from "../model/dataset.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import { arrange, orphanWarning, outlineSchema, type Outline } from "../model/report-outline.ts";
import { REPORT_FORMATS, type Report, type ReportFormat } from "../model/report.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import type { SpeedpathSettings } from "../model/speedpaths.ts";
import { packageFile } from "../package-file.ts";
import { readProject, writeProject } from "../store/project-file.ts";
import { loadOutline, storeOutline } from "../store/report-outline.ts";
import { correlate } from "./correlate.ts";
import { describeSource } from "./describe-source.ts";
import { diagnose, diagnoses } from "./diagnose.ts";
import { getSelection } from "./monitors.ts";
import { loadProject, projectInput } from "./project.ts";
import { speedpathRuns, speedpaths as learnSpeedpaths, type Speedpaths } from "./speedpaths.ts";
import { job, query } from "./use-case.ts";

/** An analysis's result, or why the project's data gives it nothing to work on. */
async function attempt<Result>(work: Promise<Result>): Promise<{ result?: Result; why?: string }> {
  try {
    return { result: await work };
  } catch (error) {
    // A fault in the project file is no gap in the data, and must not pass for one.
    if (!(error instanceof InputError) || error.diagnostic.code.startsWith("project.")) throw error;
    return { why: error.diagnostic.message };
  }
}

/** What a report is asked for with. */
interface Request {
  project: string;
  seed: number;
  /** Whether silicon is compared with the report's own delays. By default, as each newest run did. */
  asReported?: boolean;
}

/** A scope with the comparison that is asked for. It is the same object where it has that already. */
function comparedAs(scope: Scope, asReported?: boolean): Scope {
  if (asReported === undefined || asReported === (scope.asReported ?? false)) return scope;
  return { ...scope, asReported: asReported || undefined, library: undefined, process: undefined };
}

/** The newest run if it is current, else a new one with its settings, else that stale run. */
async function currentDiagnosis(
  { project, seed, asReported }: Request,
  progress: Progress,
): Promise<Pick<Findings, "diagnosis" | "noDiagnosis">> {
  const newest = diagnoses.find(project);
  const scope = comparedAs(newest?.parameters.scope ?? {}, asReported);
  if (newest && !newest.stale && scope === newest.parameters.scope) return { diagnosis: newest };
  const parameters = { ...(newest?.parameters ?? { settings: { seed } }), scope };
  const { result: made, why } = await attempt(diagnose.run({ project, ...parameters }, progress));
  if (made) return { diagnosis: { ...made, parameters, stale: false, renumbered: false } };
  return newest ? { diagnosis: newest } : { noDiagnosis: why };
}

/** The newest run, which is learned again only if it made the other comparison. */
async function speedpathsAs(
  { project, asReported }: Request,
  progress: Progress,
): Promise<Run<SpeedpathSettings, Speedpaths> | undefined> {
  const newest = speedpathRuns.find(project);
  const scope = newest && comparedAs(newest.parameters.scope, asReported);
  if (!scope || scope === newest.parameters.scope) return newest;
  const parameters = { ...newest.parameters, scope };
  const { result: made } = await attempt(learnSpeedpaths.run({ project, ...parameters }, progress));
  return made ? { ...made, parameters, stale: false, renumbered: false } : newest;
}

async function correlationIn(
  project: string,
  scope: Scope,
): Promise<Pick<Findings, "correlation" | "noCorrelation">> {
  const { result, why } = await attempt(correlate.run({ project, scope }));
  return { correlation: result && { ...result, scope }, noCorrelation: why };
}

async function draftOf(request: Request, progress: Progress): Promise<Report> {
  const { project, asReported } = request;
  progress("Loading the project");
  const { sources, simulated } = loadProject(project);
  const { diagnosis, noDiagnosis } = await currentDiagnosis(request, progress);
  progress("Gathering the findings");
  const speedpaths = await speedpathsAs(request, progress);
  const findings: Findings = {
    files: sources.map(describeSource),
    // A stale run may be of simulated silicon that has since been removed.
    simulated: simulated || [diagnosis, speedpaths].some((run) => run?.result.simulated),
    // The diagnosis's filter, so that the two speak of the same dies.
    ...(await correlationIn(
      project,
      diagnosis?.stale === false ? diagnosis.parameters.scope! : comparedAs({}, asReported),
    )),
    diagnosis,
    noDiagnosis,
    speedpaths,
    monitors: (await getSelection.run({ project })) ?? undefined,
  };
  const name = basename(project, PROJECT_EXTENSION);
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  return {
    title: `Timing review of ${name}`,
    byline: `${basename(project)} · ${new Date().toLocaleDateString("en-GB", { dateStyle: "long" })} · Slackscope ${version}`,
    simulated: findings.simulated,
    sections: composeSections(findings),
  };
}

const draftInput = { ...projectInput, seed: z.int().default(1), asReported: z.boolean().optional() };

/** Everything that could go in the report, and the user's outline. Rows that no page shows are blanked. */
export const draftReport = job(draftInput, async (request, progress) => {
  const draft = await draftOf(request, progress);
  const sections = draft.sections.map((section) => ({
    ...section,
    tables: section.tables.map((table) => ({
      ...table,
      rows: table.rows.map((row, i) => (i < (table.shown ?? Infinity) ? row : [])),
    })),
    sheets: [],
  }));
  return {
    draft: { ...draft, sections } satisfies Report,
    outline: readProject(request.project, loadOutline),
  };
});

export const saveOutline = query({ ...projectInput, outline: outlineSchema }, ({ project, outline }) => {
  writeProject(project, (db) => storeOutline(db, outline));
  return null;
});

function warningsOn(draft: Report, report: Report, outline: Outline): Diagnostic[] {
  const cautions = new Set(report.sections.flatMap((section) => section.cautions));
  const warnings = Array.from(cautions, (message) => ({ code: "report.caution", message }));
  return [...warnings, orphanWarning(draft, outline)].filter((warning) => warning !== undefined);
}

/** The report as a file, in base64, for the caller to save. The default outline is the project's own. */
export const writeReport = job(
  {
    ...draftInput,
    format: z.enum(Object.keys(REPORT_FORMATS) as ReportFormat[]),
    outline: outlineSchema.optional(),
  },
  async ({ format, outline: given, ...request }, progress) => {
    const draft = await draftOf(request, progress);
    const outline = given ?? readProject(request.project, loadOutline);
    const report = arrange(draft, outline);
    progress(`Writing the ${REPORT_FORMATS[format]}`);
    return {
      base64: (await writeReportAs(format, report)).toString("base64"),
      title: report.title,
      simulated: report.simulated,
      sections: report.sections.map(({ id, headline }) => ({ id, headline })),
      warnings: warningsOn(draft, report, outline),
    };
  },
);
