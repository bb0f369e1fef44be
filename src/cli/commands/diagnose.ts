import { InvalidArgumentError } from "commander";
import { answerDiagnose } from "../../app/answers/diagnose.ts";
import { FAMILY_IDS, type Diagnosis } from "../../app/diagnose.ts";
import type { NewRun } from "../../app/runs.ts";
import { conditionSentences } from "../../model/cause-evidence.ts";
import { countOf, fixed } from "../../model/words.ts";
import { answering, commaList, command } from "../command.ts";
import { keptLines, leftOutLines, SIMULATED_NOTE, tableLines } from "../output.ts";
import { withScopeOptions } from "../scope-options.ts";

const RANKS_SHOWN = 10;

function families(text: string, earlier?: string[]): string[] {
  const ids = commaList(text, earlier);
  if (ids.every((id) => FAMILY_IDS.includes(id))) return ids;
  throw new InvalidArgumentError(`Choose from ${FAMILY_IDS.join(", ")}.`);
}

/** The headline without the top cause's own sentence, since the list below it begins with that. */
function summaryOf({ headline, causes: [top] }: Diagnosis["causes"]): string {
  return top?.significant ? headline.replace(`${top.sentence} `, "") : headline;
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

export function diagnosisLines({ id, result }: NewRun<Diagnosis>): string[] {
  return [
    ...(result.simulated ? [SIMULATED_NOTE] : []),
    summaryOf(result.causes),
    ...causeLines(result.causes),
    "",
    ...ruleLines(result.rules),
    "",
    ...rankingLines(result),
    ...leftOutLines(result.leftOut),
    ...keptLines(id),
  ];
}

export const diagnoseCommand = withScopeOptions(
  command("diagnose", "find why silicon differs from the prediction"),
)
  .argument("<project>")
  .option("--features <types>", `only these of: ${FAMILY_IDS.join(", ")}`, families)
  .option("--svr <file>", "kernels, weights, C and ε of the SVR, as JSON")
  .option("--from-speedpaths", "take the path delays that pattern results pin down")
  .action(answering(answerDiagnose, ({ run }) => diagnosisLines(run)));
