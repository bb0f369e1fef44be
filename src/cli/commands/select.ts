import { InvalidArgumentError, Option } from "commander";
import { answerSelect } from "../../app/answers/select.ts";
import { EFFECT_FAMILY_IDS, type Monitors } from "../../app/monitors.ts";
import { KERNELS, METHOD_TITLES, METHODS, type MonitorStudy } from "../../model/monitors.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";
import { answering, command, commaList, decimal, integer } from "../command.ts";
import { keptLines, leftOutLines, tableLines } from "../output.ts";

const PATHS_SHOWN = 20;

function families(text: string, earlier?: string[]): string[] {
  const ids = commaList(text, earlier);
  if (ids.every((id) => EFFECT_FAMILY_IDS.includes(id))) return ids;
  throw new InvalidArgumentError(`Choose from ${EFFECT_FAMILY_IDS.join(", ")}.`);
}

function between(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = decimal(text);
    if (value > low && value <= high) return value;
    throw new InvalidArgumentError(`Give a number above ${low}, up to ${high}.`);
  };
}

/** A repeated list would otherwise replace the earlier one unseen. */
function once(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError("Give it once, with commas or as a file.");
}

function selectionLines({ headline, filtering, monitors, uncovered, leftOut }: Monitors): string[] {
  const rows = monitors
    .slice(0, PATHS_SHOWN)
    .map(({ path, name, slackPs, onlyHere, standsFor, startpoint, endpoint }) => [
      `${path}`,
      name,
      slackPs === undefined ? "" : fixed(slackPs),
      fixed(onlyHere.length, 0),
      fixed(standsFor, 0),
      startpoint,
      endpoint,
    ]);
  const rest = monitors.length - rows.length;
  return [
    headline,
    filtering.sentence,
    "",
    ...tableLines(["Path", "Name", "Slack (ps)", "Unique coverage", "Similar paths", "From", "To"], rows),
    ...(rest > 0 ? [`  ${countOf(rest, "more path")}: see --json, or export monitors.`] : []),
    "",
    ...(uncovered.length > 0 ? [`Not covered: ${listOf(uncovered.map(({ title }) => title))}.`] : []),
    ...leftOutLines(leftOut),
  ];
}

function studyLines({
  counts,
  curves,
  elbow,
  suggestedCount,
  countForAll,
  injection,
}: MonitorStudy): string[] {
  const { errors, trials, plain, weighted, exampleCells } = injection;
  const shares = (values: number[]): string[] => values.map((value) => percent(value, 1));
  return [
    "",
    "Coverage by number of paths:",
    ...tableLines(
      ["Method", ...counts.map(String)],
      [
        ...curves.map(({ method, coverage }) => [METHOD_TITLES[method], ...shares(coverage)]),
        ["Spread in clusters", ...shares(elbow)],
      ],
    ),
    `${suggestedCount ? `The elbow suggests ${countOf(suggestedCount, "path")}. ` : ""}Every feature can be covered with ${fixed(countForAll, 0)}.`,
    "",
    `Share seen of ${errors} injected errors, mean of ${trials} trials:`,
    ...tableLines(
      ["Method", "Plain", exampleCells ? "Example weights" : "Weighted"],
      plain.map(({ method, mean }, i) => [METHOD_TITLES[method], ...shares([mean, weighted[i].mean])]),
    ),
  ];
}

const PATHS = "names or numbers with commas, or a file";

export const selectCommand = command("select", "choose the paths to measure; needs no measurements")
  .argument("<project>")
  .requiredOption("--count <k>", "how many paths there is room for", integer(1))
  .addOption(new Option("--method <method>", "how to choose").choices(METHODS).default("cover"))
  .option("--weights <file>", "risk weights by cell name or feature id, as JSON or two columns")
  .option("--compare", "also compare the methods, find the elbow and inject errors")
  .optionsGroup("Features to cover:")
  .option("--order <n>", "the longest run of cells that is a feature (default: 2)", integer(1, 64))
  .option("--features <types>", `also cover these of: ${EFFECT_FAMILY_IDS.join(", ")}`, families)
  .option("--regions <n>", "also cover the regions of an n by n grid", integer(1, 64))
  .option("--repeats <r>", "cover each feature with r paths", integer(1, 100))
  .optionsGroup("Candidates:")
  .option("--max-slack <ps>", "only paths with at most this slack", decimal)
  .option("--include <paths>", `must be taken: ${PATHS}`, once)
  .option("--exclude <paths>", `must not be taken: ${PATHS}`, once)
  .option("--existing <paths>", `already on the tester, and not part of the count: ${PATHS}`, once)
  .option("--testable <file>", "your ATPG tool's testable paths, in place of the filter", once)
  .option(
    "--no-filter",
    "keep false paths; otherwise the filter runs, with the settings that `filter` last had",
  )
  .optionsGroup("Solvers:")
  .option(
    "--time-limit <s>",
    "let the cover search go on for a proof; the result may then vary",
    between(0, 86_400),
  )
  .addOption(new Option("--kernel <kernel>", "how alike two paths are (default: spectrum)").choices(KERNELS))
  .option("--degree <n>", "of a polynomial kernel (default: 2)", integer(1, 8))
  .option("--width <sigmas>", "of a Gaussian kernel (default: 1)", between(0.01, 100))
  .option(
    "--fuzziness <m>",
    "of fuzzy c-means (default: 1.1, or lower if the clusters collapse)",
    between(1, 5),
  )
  .action(
    answering(answerSelect, ({ run, json: { study } }) => [
      ...selectionLines(run.result),
      ...(study ? studyLines(study) : []),
      ...keptLines(run.id),
    ]),
  );
