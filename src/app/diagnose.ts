import { z } from "zod";
import { findCauses } from "../analyses/causes/find-causes.ts";
import { rankFeatures, type Ranking } from "../analyses/ranking/rank-features.ts";
import { selectDataset } from "../analyses/dataset/select.ts";
import { learnRules } from "../analyses/rules/learn-rules.ts";
import { CAUSE_FAMILIES, FAMILIES, familyOf } from "../features/families.ts";
import type { CauseAnalysis } from "../model/causes.ts";
import { compareCauses } from "../model/compare-causes.ts";
import type { Dataset, Scope } from "../model/dataset.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Box } from "../model/layout.ts";
import type { Progress } from "../model/progress.ts";
import { rankingSettingsSchema, type RankingSettings } from "../model/ranking-settings.ts";
import type { RuleAnalysis } from "../model/rules.ts";
import { conditionName } from "../model/silicon.ts";
import { loadProject, measuredInput, projectInput, type Measured, type Project } from "./project.ts";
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

/** A shmoo can bring dozens of conditions; the best-measured few say whether a cause holds. */
const MOST_OTHER_CONDITIONS = 7;

function atOtherConditions(project: Project, scope: Scope): Dataset[] {
  const { dataset, conditions } = project.select(scope);
  const others = conditions.filter((name) => name !== conditionName(dataset.condition));
  return others.slice(0, MOST_OTHER_CONDITIONS).flatMap((condition) => {
    try {
      return selectDataset(project.design, project.sources, { ...scope, condition }).dataset;
    } catch (error) {
      // The dies in scope need not have been measured at every condition.
      if (error instanceof InputError && error.diagnostic.code === "data.no-measurements") return [];
      throw error;
    }
  });
}

/** Data that is too thin for the SVR still gets its causes, which say what it can tell. */
async function rankedBySvr(
  dataset: Dataset,
  settings: RankingSettings,
  progress: Progress,
): Promise<{ svr?: Ranking; unranked: Diagnostic[] }> {
  const isSizedOnly = (id: string): boolean =>
    familyOf(id) !== undefined && !FAMILIES.includes(familyOf(id)!);
  const features = settings.features?.filter((id) => !isSizedOnly(id));
  if (features?.length === 0) return { unranked: [] };
  try {
    return { svr: await rankFeatures(dataset, { ...settings, features }, progress), unranked: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { code } = error.diagnostic;
    const nothingElseAsked = features !== undefined && !settings.features?.some(isSizedOnly);
    if (code === "ranking.too-few-paths" || (code === "ranking.no-features" && !nothingElseAsked)) {
      return { unranked: [error.diagnostic] };
    }
    throw error;
  }
}

/** Why silicon differs from the prediction: causes with a size, rules, and the SVR's ranking. */
export const diagnose = job(
  { ...measuredInput, settings: rankingSettingsSchema.prefault({}) },
  async ({ project: file, scope, settings, fromSpeedpaths }, progress) => {
    progress("Loading the project");
    const project = loadProject(file);
    const { dataset, leftOut, warnings } = project.select(scope, fromSpeedpaths);
    const { features, seed } = settings;
    const { svr, unranked } = await rankedBySvr(dataset, settings, progress);
    const causes = findCauses(
      dataset,
      { features, seed, otherConditions: fromSpeedpaths ? [] : atOtherConditions(project, scope) },
      progress,
    );
    progress("Learning rules");
    const rules = learnRules(dataset, { features, seed });

    const ranked = [...(svr?.ranking ?? []), ...(svr?.weightRanking ?? [])];
    const all = [...warnings, ...causes.warnings, ...rules.warnings, ...unranked];
    return diagnoses.keep(project, { scope, settings, fromSpeedpaths }, causes.headline, {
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
    });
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
