import { z } from "zod";
import type { Ranking } from "../../analyses/ranking/ranking.ts";
import type { CauseAnalysis } from "../../model/causes.ts";
import { rankingSettingsSchema } from "../../model/ranking-settings.ts";
import { diagnose, FAMILY_IDS, type Diagnosis } from "../diagnose.ts";
import type { NewRun } from "../runs.ts";
import { answerer, fileOption, flagOption, namesOption, type Answer } from "./answer.ts";
import { readSettings } from "./files.ts";
import { scopeOf, scopeOptions } from "./scope.ts";

type Listed<Key extends "causes" | "dieDefects" | "conditions"> = NonNullable<CauseAnalysis[Key]>[number];

/** A diagnosis without the values for each path, which only the charts need. */
export interface DiagnosisJson
  extends
    Omit<CauseAnalysis, "mismatch" | "causes" | "dieDefects" | "conditions">,
    Omit<Diagnosis, "causes" | "rules" | "svr" | "titles"> {
  heldOutR2: number | null;
  ranking: Ranking["ranking"];
  causes: Omit<Listed<"causes">, "exposure">[];
  dieDefects?: Omit<Listed<"dieDefects">, "evidence">[];
  conditions?: Omit<Listed<"conditions">, "mismatch">[];
  rules: Diagnosis["rules"]["rules"];
  /** Empty where the SVR did not run. */
  svr: Partial<Omit<Ranking, "ranking" | "heldOutR2">>;
}

export interface DiagnosisAnswer extends Required<Answer> {
  json: DiagnosisJson;
  run: NewRun<Diagnosis>;
}

/** The run's id is left out of the JSON, which is the same for the same input and seed. */
export function diagnosisAnswer(run: NewRun<Diagnosis>): DiagnosisAnswer {
  const { causes, rules, svr, titles: _titles, ...context } = run.result;
  const { mismatch: _perPath, ...findings } = causes;
  const { ranking = [], heldOutR2 = null, ...model } = svr ?? {};
  return {
    json: {
      heldOutR2,
      ranking,
      ...findings,
      causes: causes.causes.map(({ exposure: _exposure, ...cause }) => cause),
      dieDefects: causes.dieDefects?.map(({ evidence: _evidence, ...defect }) => defect),
      conditions: causes.conditions?.map(({ mismatch: _mismatch, ...condition }) => condition),
      rules: rules.rules,
      svr: model,
      ...context,
    },
    run,
    warnings: [...context.warnings, ...(svr?.warnings ?? []), run.unsaved],
  };
}

export const answerDiagnose = answerer(
  {
    ...scopeOptions,
    features: namesOption.pipe(z.array(z.enum(FAMILY_IDS))).optional(),
    svr: fileOption.optional(),
    fromSpeedpaths: flagOption,
  },
  async (options, progress): Promise<DiagnosisAnswer> => {
    const { project, features, svr, fromSpeedpaths, seed } = options;
    const { scope, unread } = await scopeOf(options);
    const fromFile = svr === undefined ? {} : readSettings(svr, rankingSettingsSchema.omit({ seed: true }));
    const settings = { ...fromFile, features: features ?? fromFile.features, seed };
    const answer = diagnosisAnswer(
      await diagnose.run({ project, scope, settings, fromSpeedpaths }, progress),
    );
    return { ...answer, warnings: [unread, ...answer.warnings] };
  },
);
