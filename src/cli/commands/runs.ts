import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerCompare, answerRuns } from "../../app/answers/runs.ts";
import type { Cause } from "../../model/causes.ts";
import { describeScope } from "../../model/scope-words.ts";
import { signed } from "../../model/words.ts";
import { answering, command, integer } from "../command.ts";
import { tableLines } from "../output.ts";

function runLines({ json }: AnswerOf<"runs">): string[] {
  const rows = json.runs.map(({ id, createdAt, parameters, stale, headline }) => [
    `${id}`,
    createdAt,
    [
      ...describeScope(parameters.scope).map(({ text }) => text),
      ...(stale ? ["files have changed since"] : []),
    ].join("; "),
    headline,
  ]);
  return rows.length > 0 ? tableLines(["Run", "When", "Data", "Answer"], rows) : ["There are no runs yet."];
}

export const runsCommand = command("runs", "list the diagnoses that a project keeps")
  .argument("<project>")
  .action(answering(answerRuns, runLines));

function sizeText(cause?: Cause): string {
  if (!cause) return "";
  const [size, low, high] = [cause.relative, ...cause.relativeInterval].map((share) => signed(100 * share));
  return `${size}% (${low} to ${high})${cause.significant ? "" : ", a near miss"}`;
}

function comparisonLines({ pairs }: AnswerOf<"compare">): string[] {
  const rows = pairs.map(({ title, first, second, verdict }) => [
    title,
    sizeText(first),
    sizeText(second),
    verdict,
  ]);
  return rows.length > 0
    ? tableLines(["Cause", "First", "Second", ""], rows)
    : ["Neither run found a cause."];
}

export const compareCommand = command("compare", "set the causes of two diagnoses side by side")
  .argument("<project>")
  .argument("<first>", "a run, as `runs` lists them", integer(1))
  .argument("<second>", "another run", integer(1))
  .option("--with <project>", "take the second run from this project, such as another lot's")
  .action(answering(answerCompare, comparisonLines));
