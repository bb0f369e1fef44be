import { InvalidArgumentError, Option } from "commander";
import { existsSync } from "node:fs";
import { joinPathList, readWeights } from "../../app/monitor-inputs.ts";
import { EFFECT_FAMILY_IDS, select, studySelection, type Monitors } from "../../app/monitors.ts";
import { validated } from "../../app/use-case.ts";
import {
  KERNELS,
  METHOD_TITLES,
  METHODS,
  monitorSettingsSchema,
  type MonitorSettings,
  type MonitorStudy,
  type PathList,
} from "../../model/monitors.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";
import { answering, command, commaList, decimal, integer } from "../command.ts";
import { leftOutLines, tableLines } from "../output.ts";

type Passed =
  | "count"
  | "method"
  | "order"
  | "features"
  | "repeats"
  | "filter"
  | "kernel"
  | "degree"
  | "width"
  | "fuzziness";

interface Options extends Pick<MonitorSettings, Passed> {
  weights?: string;
  regions?: number;
  maxSlack?: number;
  include?: string;
  exclude?: string;
  existing?: string;
  testable?: string;
  timeLimit?: number;
  compare?: boolean;
}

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

async function settingsOf(project: string, options: Options & { seed: number }): Promise<MonitorSettings> {
  const {
    count,
    method,
    order,
    features = [],
    repeats,
    filter,
    kernel,
    degree,
    width,
    fuzziness,
    seed,
  } = options;
  const asFile = (path: string): { path: string; name: string } => ({ path, name: path });
  const listed = async (given?: string): Promise<PathList | undefined> =>
    given === undefined
      ? undefined
      : joinPathList.run({ project, list: existsSync(given) ? asFile(given) : given });
  return validated(monitorSettingsSchema, {
    count,
    method,
    order,
    repeats,
    filter,
    kernel,
    degree,
    width,
    fuzziness,
    seed,
    features: options.regions ? [...features, "location"] : features,
    regionsAcross: options.regions,
    maxSlackPs: options.maxSlack,
    timeLimitS: options.timeLimit,
    weights: options.weights === undefined ? [] : await readWeights.run({ file: asFile(options.weights) }),
    include: await listed(options.include),
    exclude: await listed(options.exclude),
    existing: await listed(options.existing),
    testable:
      options.testable === undefined
        ? undefined
        : await joinPathList.run({ project, list: asFile(options.testable) }),
  });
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
    ...tableLines(["Path", "Name", "Slack (ps)", "Only here", "Stands for", "From", "To"], rows),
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
    `${suggestedCount ? `The elbow suggests ${countOf(suggestedCount, "path")}. ` : ""}Every effect can be covered with ${fixed(countForAll, 0)}.`,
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
  .optionsGroup("Effects:")
  .option("--order <n>", "the longest run of cells that is an effect (default: 2)", integer(1, 64))
  .option("--features <families>", `also cover these of: ${EFFECT_FAMILY_IDS.join(", ")}`, families)
  .option("--regions <n>", "also cover the regions of an n by n grid", integer(1, 64))
  .option("--repeats <r>", "cover each effect with r paths", integer(1, 100))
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
    answering<[string], Options>(async ([project], options, progress) => {
      const settings = await settingsOf(project, options);
      const run = await select.run({ project, settings }, progress);
      const study = options.compare
        ? (await studySelection.run({ project, run: run.id ?? settings }, progress)).result
        : undefined;
      const { monitors, ...rest } = run.result;
      const { selected = [], existing = [] } = Object.groupBy(monitors, ({ role }) =>
        role === "existing" ? role : "selected",
      );
      return {
        json: { selected, existing, ...rest, study },
        lines: () => [
          ...selectionLines(run.result),
          ...(study ? studyLines(study) : []),
          ...(run.id === undefined ? [] : [`Kept as run ${run.id}.`]),
        ],
        warnings: [...rest.warnings, run.unsaved],
      };
    }),
  );
