import { Option } from "commander";
import { answerPatterns, answerSpeedpaths } from "../../app/answers/speedpaths.ts";
import type { Speedpaths } from "../../app/speedpaths.ts";
import { basisSentences } from "../../model/corners.ts";
import { LAUNCH_STYLES } from "../../model/patterns.ts";
import {
  DIE_STATISTICS,
  patternSettingsSchema,
  SPEEDPATH_METHODS,
  speedpathSettingsSchema,
} from "../../model/speedpaths.ts";
import { countOf, fixed, percent } from "../../model/words.ts";
import { answering, assignments, command, integer } from "../command.ts";
import { keptLines, leftOutLines, SIMULATED_NOTE, tableLines } from "../output.ts";
import { withScopeOptions } from "../scope-options.ts";
import { level } from "./filter.ts";

const RANKS_SHOWN = 15;
const DEFAULTS = { ...speedpathSettingsSchema.parse({}), ...patternSettingsSchema.parse({}) };

const optional = (value?: number): string => (value === undefined ? "" : fixed(value, 0));

function rankingLines({ ranking, top }: Speedpaths): string[] {
  return tableLines(
    ["Rank", "Path", "Name", "Delay (ps)", "At least", "At most", `In top ${top}`, "Report rank", "Group"],
    ranking
      .slice(0, RANKS_SHOWN)
      .map((row) => [
        `${row.rank}`,
        `${row.path}`,
        row.name,
        ...[row.delayPs, row.lowerPs, row.upperPs].map(optional),
        percent(row.chance),
        `${row.reportRank}`,
        row.group === undefined ? "" : `${row.group + 1}`,
      ]),
  );
}

function roundLines({ rounds }: Speedpaths): string[] {
  return tableLines(
    ["Round", "Files", "New patterns", "Paths", "New in top", "Ranking error"],
    rounds.map(({ round, files, newPatterns, paths, change }) => [
      `${round}`,
      files.join(", "),
      ...[newPatterns, paths, change?.entered, change?.rankingError].map(optional),
    ]),
  );
}

function summaryLines(result: Speedpaths): string[] {
  const { headline, advice, untested, top, simulated, leftOut } = result;
  const suspects = `The model would put ${countOf(untested.length, "untested path")} among the top ${top} (patterns --untested).`;
  return [
    ...(simulated ? [SIMULATED_NOTE] : []),
    headline,
    ...basisSentences(result.prediction),
    "",
    ...rankingLines(result),
    "",
    ...roundLines(result),
    "",
    advice.sentence,
    ...(untested.length > 0 ? [suspects] : []),
    ...leftOutLines(leftOut),
  ];
}

export const speedpathsCommand = withScopeOptions(
  command("speedpaths", "learn from pattern results which paths limit silicon"),
)
  .argument("<project>")
  .addOption(
    new Option("--method <name>", "how delays are inferred")
      .choices(SPEEDPATH_METHODS)
      .default(DEFAULTS.method),
  )
  .addOption(
    new Option("--by <die>", "the die to rank for")
      .choices(Object.keys(DIE_STATISTICS))
      .default(DEFAULTS.statistic),
  )
  .option("--top <C>", "how many paths count as speedpaths", integer(1), DEFAULTS.top)
  .option("--targets <G>", "how many paths the next round targets", integer(1), DEFAULTS.targets)
  .option(
    "--ranking-tolerance <n>",
    "the ranking error that counts as closure",
    integer(0),
    DEFAULTS.rankingTolerance,
  )
  .action(answering(answerSpeedpaths, ({ run }) => [...summaryLines(run.result), ...keptLines(run.id)]));

export const patternsCommand = command("patterns", "generate two-vector patterns for the next tester round")
  .argument("<project>")
  .requiredOption("--out <file>", "where to write them")
  .option("--count <n>", "patterns for each target", integer(1), DEFAULTS.count)
  .option("--targets <G>", "how many paths to target; the default is the run's", integer(1))
  .option("--untested", "also target the untested paths that the model expects among the top")
  .addOption(
    new Option("--launch <style>", "where the second vector comes from")
      .choices(LAUNCH_STYLES)
      .default(DEFAULTS.launch),
  )
  .option("--hold <pin=0|1>", "keep a port, net or output pin constant; may be repeated", assignments(level))
  .option("--run <id>", "the speedpaths run to take targets from; the default is the newest", integer(1))
  .action(
    answering(answerPatterns, ({ json: { patterns, targets, without, out } }) => [
      `Wrote ${countOf(patterns, "pattern")} for ${countOf(targets - without.length, "path")} to ${out}.`,
      "Import that file together with its results, and run `speedpaths` again.",
    ]),
  );
