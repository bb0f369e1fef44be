import { z } from "zod";
import { findCauses } from "../analyses/causes/find-causes.ts";
import type { Ranking } from "../analyses/ranking/ranking.ts";
import { AT_OTHER_CONDITIONS } from "../analyses/dataset/gather.ts";
import type { Selection } from "../analyses/dataset/select.ts";
import { learnRules } from "../analyses/rules/learn-rules.ts";
import { CAUSE_FAMILIES, familyOf } from "../features/families.ts";
import type { CauseAnalysis } from "../model/causes.ts";
import { compareCauses } from "../model/compare-causes.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Box } from "../model/layout.ts";
import type { Progress } from "../model/progress.ts";
import { rankingSettingsSchema, type RankingSettings } from "../model/ranking-settings.ts";
import type { RuleAnalysis } from "../model/rules.ts";
import { conditionName } from "../model/silicon.ts";
import { loadProject, measuredInput, projectInput, type Measured, type Project } from "./project.ts";
import { RankingThread } from "./ranking-thread.ts";
import { RunLog } from "./runs.ts";
import { job, query } from "./use-case.ts";

export interface DiagnosisParameters extends Measured {
  settings: RankingSettings;
}

export interface Diagnosis {
  causes: CauseAnalysis;
  rules: RuleAnalysis;
  /** Absent where the data is too thin, or only families that the SVR does not take were asked for. */
  svr?: Ranking;
  /** Every ranked feature in an engineer's words, by id. */
  titles: Record<string, string>;
  condition: string;
  dieArea?: Box;
  hasPrediction: boolean;
  simulated: boolean;
  /** Results that took no part, by reason. */
  leftOut: Record<string, number>;
  /** Those about the SVR alone are in `svr`. */
  warnings: Diagnostic[];
}

export const FAMILY_IDS = CAUSE_FAMILIES.map(({ id }) => id);

export const diagnoses = new RunLog<DiagnosisParameters, Diagnosis>("diagnosis", "diagnose");

/** What a diagnosis of several conditions leaves out, and has to say. Each selection speaks only of its own. */
function accountOf([first, ...others]: Selection[]): Pick<Diagnosis, "leftOut" | "warnings"> {
  const { [AT_OTHER_CONDITIONS]: elsewhere = 0, ...leftOut } = first.leftOut;
  const used = others.map(({ dataset }) =>
    dataset.observations.repeats.reduce((sum, count) => sum + count, 0),
  );
  const unused = used.reduce((rest, count) => rest - count, elsewhere);
  // The causes have the last word on whether silicon is at another corner.
  const warnings = [first, ...others].flatMap(({ dataset, warnings: own }) =>
    own.filter((warning) => warning !== dataset.prediction?.otherCorner),
  );
  return {
    leftOut: unused > 0 ? { ...leftOut, [AT_OTHER_CONDITIONS]: unused } : leftOut,
    warnings: warnings.filter(({ code }) => others.length === 0 || code !== "data.several-conditions"),
  };
}

async function diagnosisOf(
  project: Project,
  { scope, settings, fromSpeedpaths }: DiagnosisParameters,
  thread: RankingThread,
  progress: Progress,
): Promise<Diagnosis> {
  const ranking = thread.rank(project.select(scope, fromSpeedpaths).dataset, settings, progress);
  const selections = project.selectEveryCondition(scope, fromSpeedpaths);
  const [dataset, ...otherConditions] = selections.map((selection) => selection.dataset);
  const { features, seed } = settings;
  const ownConditionOnly = scope.condition !== undefined;
  const causes = findCauses(dataset, { features, seed, otherConditions, ownConditionOnly }, progress);
  progress("Learning rules");
  const rules = learnRules(dataset, { features, seed });
  const { svr, unranked } = await ranking;

  const ranked = [...(svr?.ranking ?? []), ...(svr?.weightRanking ?? [])];
  const { leftOut, warnings } = accountOf(ownConditionOnly ? [selections[0]] : selections);
  const all = [...causes.warnings, ...warnings, ...rules.warnings, ...unranked];
  return {
    causes,
    rules,
    svr,
    titles: Object.fromEntries(ranked.map(({ id }) => [id, familyOf(id)!.describe(id)])),
    condition: conditionName(dataset.condition),
    dieArea: project.design.dieArea,
    hasPrediction: dataset.hasPrediction,
    simulated: project.simulated,
    leftOut,
    warnings: [...new Map(all.map((warning) => [warning.message, warning])).values()],
  };
}

/** Why silicon differs from the prediction: causes with a size, rules, and the SVR's ranking. */
export const diagnose = job(
  { ...measuredInput, settings: rankingSettingsSchema.prefault({}) },
  async ({ project: file, ...parameters }, progress) => {
    const thread = new RankingThread();
    try {
      progress("Loading the project");
      const project = loadProject(file);
      const diagnosis = await diagnosisOf(project, parameters, thread, progress);
      return diagnoses.keep(project, parameters, diagnosis.causes.headline, diagnosis);
    } finally {
      thread.close();
    }
  },
);

export const listDiagnoses = query(projectInput, ({ project }) => diagnoses.list(project));

/** The run with this id, else the newest; null where there is none. */
export const getDiagnosis = query(
  { ...projectInput, run: z.int().optional() },
  ({ project, run }) => diagnoses.find(project, run) ?? null,
);

const runInput = z.object({ ...projectInput, run: z.int() });

/** The causes of two runs side by side. They may be of different projects. */
export const compareDiagnoses = query({ first: runInput, second: runInput }, ({ first, second }) => {
  const [a, b] = [first, second].map(({ project, run }) => diagnoses.get(project, run).result.causes);
  return compareCauses(a, b);
});
