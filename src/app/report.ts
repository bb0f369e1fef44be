import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { composeSections } from "../analyses/report/compose.ts";
import type { Findings, Run } from "../analyses/report/findings.ts";
import { writeReportAs } from "../formats/report/write.ts";
import { predatesCorners } from "../model/causes.ts";
import { isSameScope, scopeSchema, type Scope } from "../model/dataset.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import { arrange, orphanWarning, outlineSchema, type Outline } from "../model/report-outline.ts";
import { REPORT_FORMATS, type Report, type ReportFormat } from "../model/report.ts";
import { scopeText } from "../model/scope-words.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import type { SpeedpathSettings } from "../model/speedpaths.ts";
import { packageFile } from "../package-file.ts";
import { readProject, writeProject } from "../store/project-file.ts";
import { loadOutline, storeOutline } from "../store/report-outline.ts";
import { correlate } from "./correlate.ts";
import { describeSource } from "./describe-source.ts";
import { diagnose, diagnoses } from "./diagnose.ts";
import { getSelection } from "./monitors.ts";
import { ifMeasured, loadProject, projectInput } from "./project.ts";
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
  /** The one scope of the whole report. Without it, each part keeps the scope of its newest run. */
  scope?: Scope;
  /** Without `scope`: whether silicon is compared with the report's own delays. By default, as each run did. */
  asReported?: boolean;
}

/** The scope in which a part is wanted, given that of its newest run. */
function wantedScope({ scope, asReported }: Request, newest: Scope = {}): Scope {
  if (scope) return scope;
  if (asReported === undefined || asReported === (newest.asReported ?? false)) return newest;
  return { ...newest, asReported: asReported || undefined, library: undefined, process: undefined };
}

/** The newest run in the wanted scope if it is current, else a new one with its settings, else that stale run. */
async function currentDiagnosis(
  request: Request,
  progress: Progress,
): Promise<Pick<Findings, "diagnosis" | "noDiagnosis">> {
  const { project, seed } = request;
  const runs = diagnoses.list(project);
  const scope = wantedScope(request, runs[0]?.parameters.scope);
  const inScope = runs.find((run) => isSameScope(run.parameters.scope, scope));
  const stored = inScope && diagnoses.get(project, inScope.id);
  const kept = stored && !predatesCorners(stored.result.causes) ? stored : undefined;
  if (kept && !kept.stale) return { diagnosis: kept };
  const parameters = { ...((inScope ?? runs[0])?.parameters ?? { settings: { seed } }), scope };
  const { result: made, why } = await attempt(diagnose.run({ project, ...parameters }, progress));
  if (made) return { diagnosis: { ...made, parameters, stale: false, renumbered: false } };
  return kept ? { diagnosis: kept } : { noDiagnosis: why };
}

/** The newest run, which is learned again only if it is in another scope, or was stored before predictions moved. */
async function currentSpeedpaths(
  request: Request,
  progress: Progress,
): Promise<Run<SpeedpathSettings, Speedpaths> | undefined> {
  const { project } = request;
  const newest = speedpathRuns.find(project);
  const scope = wantedScope(request, newest?.parameters.scope);
  if (!newest || (isSameScope(scope, newest.parameters.scope) && newest.result.prediction)) return newest;
  const parameters = { ...newest.parameters, scope };
  const { result: made } = await attempt(learnSpeedpaths.run({ project, ...parameters }, progress));
  return made ? { ...made, parameters, stale: false, renumbered: false } : newest;
}

async function correlationIn(
  project: string,
  scope: Scope,
): Promise<Pick<Findings, "correlation" | "noCorrelation">> {
  const { result, why } = await attempt(correlate.run({ project, scope }));
  return { correlation: result, noCorrelation: why };
}

async function draftOf(request: Request, progress: Progress): Promise<Report> {
  const { project } = request;
  progress("Loading the project");
  const loaded = loadProject(project);
  const { sources, simulated } = loaded;
  // A scope that names what the project lacks is the caller's mistake, and must not pass for a gap in the data.
  if (request.scope) ifMeasured(() => loaded.select(request.scope!));
  const { diagnosis, noDiagnosis } = await currentDiagnosis(request, progress);
  progress("Gathering the findings");
  const speedpaths = await currentSpeedpaths(request, progress);
  // The correlation and the diagnosis must speak of the same dies.
  const scope = diagnosis?.stale === false ? diagnosis.parameters.scope! : wantedScope(request);
  const findings: Findings = {
    scope,
    paths: loaded.design.paths,
    files: sources.map(describeSource),
    // A stale run may be of simulated silicon that has since been removed.
    simulated: simulated || [diagnosis, speedpaths].some((run) => run?.result.simulated),
    ...(await correlationIn(project, scope)),
    diagnosis,
    noDiagnosis,
    speedpaths,
    monitors: (await getSelection.run({ project })) ?? undefined,
  };
  const name = basename(project, PROJECT_EXTENSION);
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  return {
    title: `Timing review of ${name}`,
    byline: `${basename(project)} · Filter: ${scopeText(scope) || "none"} · ${date} · Slackscope ${version}`,
    simulated: findings.simulated,
    sections: composeSections(findings),
  };
}

const draftInput = {
  ...projectInput,
  seed: z.int().default(1),
  scope: scopeSchema.optional(),
  asReported: z.boolean().optional(),
};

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
