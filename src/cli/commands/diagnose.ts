import { InvalidArgumentError } from "commander";
import { diagnose, FAMILY_IDS, type Diagnosis } from "../../app/diagnose.ts";
import type { NewRun } from "../../app/runs.ts";
import { conditionSentences } from "../../model/cause-evidence.ts";
import { rankingSettingsSchema } from "../../model/ranking-settings.ts";
import { countOf, fixed } from "../../model/words.ts";
import { answering, commaList, command } from "../command.ts";
import { readSettings } from "../files.ts";
import { leftOutLines, SIMULATED_NOTE, tableLines, type Answer } from "../output.ts";
import { scopeOf, withScopeOptions, type ScopeOptions } from "../scope-options.ts";

const RANKS_SHOWN = 10;

function families(text: string, earlier?: string[]): string[] {
  const ids = commaList(text, earlier);
  if (ids.every((id) => FAMILY_IDS.includes(id))) return ids;
  throw new InvalidArgumentError(`Choose from ${FAMILY_IDS.join(", ")}.`);
}

function causeLines(analysis: Diagnosis["causes"]): string[] {
  const {
    causes,
    dieDefects = [],
    speed,
    speedComparisons = [],
    spread,
    unexplained,
    heldOut,
    atRisk,
  } = analysis;
  const findings = causes
    .filter(({ significant }) => significant)
    .map(({ sentence }, i) => `${`${i + 1}.`.padStart(4)} ${sentence}`);
  const risk = `${countOf(atRisk.length, "unmeasured path")} pass the timing report and probably fail on silicon (export predictions).`;
  return [
    ...findings,
    ...(dieDefects.length > 0
      ? ["Defects of single dies:", ...dieDefects.map(({ sentence }) => `  ${sentence}`)]
      : []),
    "",
    ...conditionSentences(analysis),
    ...[speed, ...speedComparisons, spread, unexplained, heldOut].flatMap((part) => part?.sentence ?? []),
    ...(atRisk.length > 0 ? [risk] : []),
  ];
}

function ruleLines({ headline, rules }: Diagnosis["rules"]): string[] {
  return rules.length === 0 ? [headline] : ["Rules:", ...rules.map(({ sentence }) => `  ${sentence}`)];
}

function rankingLines({ svr, titles }: Diagnosis): string[] {
  if (!svr) return [];
  const rows = svr.ranking
    .slice(0, RANKS_SHOWN)
    .map(({ id, importance, spread }) => [titles[id], fixed(importance, 3), `±${fixed(spread, 3)}`]);
  const fit = svr.heldOutR2 === null ? "" : `, held-out R² ${fixed(svr.heldOutR2, 2)}`;
  return [`SVR ranking${fit}:`, ...tableLines(["Feature", "Importance", "Spread"], rows)];
}

/** The run's id is left out of the JSON, which is the same for the same input and seed. */
export function diagnosisAnswer({ id, result, unsaved }: NewRun<Diagnosis>): Answer {
  const { causes, rules, svr, titles: _titles, ...context } = result;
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
    lines: () => [
      ...(result.simulated ? [SIMULATED_NOTE] : []),
      causes.headline,
      ...causeLines(causes),
      "",
      ...ruleLines(rules),
      "",
      ...rankingLines(result),
      ...leftOutLines(result.leftOut),
      ...(id === undefined ? [] : [`Kept as run ${id}.`]),
    ],
    warnings: [...result.warnings, ...(svr?.warnings ?? []), unsaved],
  };
}

export const diagnoseCommand = withScopeOptions(
  command("diagnose", "find why silicon differs from the prediction"),
)
  .argument("<project>")
  .option("--features <families>", `only these of: ${FAMILY_IDS.join(", ")}`, families)
  .option("--svr <file>", "kernels, weights, C and ε of the SVR, as JSON")
  .option("--from-speedpaths", "take the path delays that pattern results pin down")
  .action(
    answering<[string], ScopeOptions & { features?: string[]; svr?: string; fromSpeedpaths?: boolean }>(
      async ([project], options, progress) => {
        const fromFile =
          options.svr === undefined
            ? undefined
            : readSettings(options.svr, rankingSettingsSchema.omit({ seed: true }));
        const settings = {
          ...fromFile,
          features: options.features ?? fromFile?.features,
          seed: options.seed,
        };
        const { fromSpeedpaths } = options;
        return diagnosisAnswer(
          await diagnose.run({ project, scope: scopeOf(options), settings, fromSpeedpaths }, progress),
        );
      },
    ),
  );
