import { InvalidArgumentError } from "commander";
import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerFilter } from "../../app/answers/filter.ts";
import { MOST_FRAMES, type FilterResult, type Witness } from "../../model/filter.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";
import { answering, assignments, command, commaList, decimal, integer } from "../command.ts";
import { tableLines } from "../output.ts";

const GROUPS_SHOWN = 5;

export function level(text: string): 0 | 1 {
  if (text === "0" || text === "1") return text === "1" ? 1 : 0;
  throw new InvalidArgumentError("Hold a pin at 0 or 1.");
}

const pathNumbers = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...commaList(text).map(integer(1)),
];

function groupLines<Group extends { paths: number[] }>(
  title: string,
  groups: Group[],
  words: (group: Group) => string,
): string[] {
  if (groups.length === 0) return [];
  const rest = groups.length - GROUPS_SHOWN;
  return [
    "",
    title,
    ...groups
      .slice(0, GROUPS_SHOWN)
      .map(
        (group) =>
          `  ${group.paths.length > 1 ? "Paths" : "Path"} ${listOf(group.paths.map(String))}: ${words(group)}`,
      ),
    ...(rest > 0 ? [`  ${countOf(rest, "more reason")}: see --why or --json.`] : []),
  ];
}

function summaryLines({ headline, byFrames, removals, doubts }: FilterResult): string[] {
  const rows = byFrames.map(({ frames, kept, removed, undecided }) => [
    ...[frames, kept, removed, undecided].map((count) => fixed(count, 0)),
    percent(removed / (kept + removed + undecided), 1),
  ]);
  return [
    headline,
    "",
    ...tableLines(["Earlier cycles", "Kept", "Removed", "Undecided", "Reduction"], rows),
    ...groupLines("Removed", removals, ({ sentence }) => sentence),
    ...groupLines("Undecided", doubts, ({ reason }) => reason),
  ];
}

function whyLines(path: number, { removals, doubts }: FilterResult, witness?: Witness): string[] {
  const removal = removals.find(({ paths }) => paths.includes(path));
  if (removal) return ["", `Path ${path} is removed. ${removal.sentence}`];
  const doubt = doubts.find(({ paths }) => paths.includes(path));
  if (doubt) return ["", `Path ${path} is undecided. ${doubt.reason}`];
  const cycles = witness?.cycles.map(({ values, resets }, cycle) => {
    const words = [
      ...Object.entries(values).map(([name, value]) => `${name}=${value}`),
      ...resets.map((net) => `${net} active`),
    ];
    return `  Cycle ${cycle}: ${words.join(" ") || "anything"}`;
  });
  return ["", `Path ${path} is kept.`, ...(cycles ?? [])];
}

function filterLines({ json, explained }: AnswerOf<"filter">): string[] {
  const byPath = new Map(json.witnesses?.map((witness) => [witness.path, witness]));
  return [...summaryLines(json), ...explained.flatMap((path) => whyLines(path, json, byPath.get(path)))];
}

export const filterCommand = command("filter", "find the paths that the logic cannot exercise")
  .argument("<project>")
  .option("--frames <n>", "earlier clock cycles to unroll", integer(0, MOST_FRAMES), 1)
  .option("--hold <pin=0|1>", "keep a port, net or output pin constant; may be repeated", assignments(level))
  .option("--conflict-limit <n>", "the solver's effort on one path before it is left undecided", integer(1))
  .option("--top <module>", "the top module, where the netlist has several")
  .option("--period <clock=ps>", "a clock's period, in place of the inferred one", assignments(decimal))
  .option("--why <paths>", "explain these paths, given by number", pathNumbers)
  .option("--witnesses", "give a witness for every kept path")
  .action(answering(answerFilter, filterLines));
