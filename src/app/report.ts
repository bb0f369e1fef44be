import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { composeSections } from "../analyses/report/compose.ts";
import type { Findings } from "../analyses/report/findings.ts";
import { writeReportAs } from "../formats/report/write.ts";
import type { Scope } from "../model/dataset.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import { arrange, orphanWarning, outlineSchema, type Outline } from "../model/report-outline.ts";
import { REPORT_FORMATS, type Report, type ReportFormat } from "../model/report.ts";
import { PROJECT_EXTENSION } from "../model/source.ts";
import { packageFile } from "../package-file.ts";
import { readProject, writeProject } from "../store/project-file.ts";
import { loadOutline, storeOutline } from "../store/report-outline.ts";
import { correlate } from "./correlate.ts";
import { describeSource } from "./describe-source.ts";
import { diagnose, diagnoses } from "./diagnose.ts";
import { getSelection } from "./monitors.ts";
import { loadProject, projectInput } from "./project.ts";
import { speedpathRuns } from "./speedpaths.ts";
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

/** The newest run if it is current, else a new one with its settings, else that stale run. */
async function currentDiagnosis(
  project: string,
  seed: number,
  progress: Progress,
): Promise<Pick<Findings, "diagnosis" | "noDiagnosis">> {
  const newest = diagnoses.find(project);
  if (newest && !newest.stale) return { diagnosis: newest };
  const parameters = newest?.parameters ?? { scope: {}, settings: { seed } };
  const { result: made, why } = await attempt(diagnose.run({ project, ...parameters }, progress));
  if (made) return { diagnosis: { ...made, parameters, stale: false, renumbered: false } };
  return newest ? { diagnosis: newest } : { noDiagnosis: why };
}

async function correlationIn(
  project: string,
  scope: Scope,
): Promise<Pick<Findings, "correlation" | "noCorrelation">> {
  const { result, why } = await attempt(correlate.run({ project, scope }));
  return { correlation: result && { ...result, scope }, noCorrelation: why };
}

async function draftOf(project: string, seed: number, progress: Progress): Promise<Report> {
  progress("Loading the project");
  const { sources, simulated } = loadProject(project);
  const { diagnosis, noDiagnosis } = await currentDiagnosis(project, seed, progress);
  progress("Gathering the findings");
  const speedpaths = speedpathRuns.find(project);
  const findings: Findings = {
    files: sources.map(describeSource),
    // A stale run may be of simulated silicon that has since been removed.
    simulated: simulated || [diagnosis, speedpaths].some((run) => run?.result.simulated),
    // The diagnosis's filter, so that the two speak of the same dies.
    ...(await correlationIn(project, diagnosis?.stale === false ? diagnosis.parameters.scope! : {})),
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

const draftInput = { ...projectInput, seed: z.int().default(1) };

/** Everything that could go in the report, and the user's outline. Rows that no page shows are blanked. */
export const draftReport = job(draftInput, async ({ project, seed }, progress) => {
  const draft = await draftOf(project, seed, progress);
  const sections = draft.sections.map((section) => ({
    ...section,
    tables: section.tables.map((table) => ({
      ...table,
      rows: table.rows.map((row, i) => (i < (table.shown ?? Infinity) ? row : [])),
    })),
    sheets: [],
  }));
  return { draft: { ...draft, sections } satisfies Report, outline: readProject(project, loadOutline) };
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
  async ({ project, seed, format, outline: given }, progress) => {
    const draft = await draftOf(project, seed, progress);
    const outline = given ?? readProject(project, loadOutline);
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
