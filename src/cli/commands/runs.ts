import { compareDiagnoses, listDiagnoses } from "../../app/diagnose.ts";
import type { Cause } from "../../model/causes.ts";
import { describeScope } from "../../model/scope-words.ts";
import { signed } from "../../model/words.ts";
import { answering, command, integer } from "../command.ts";
import { tableLines } from "../output.ts";

export const runsCommand = command("runs", "list the diagnoses that a project keeps")
  .argument("<project>")
  .action(
    answering<[string], object>(async ([project]) => {
      const runs = await listDiagnoses.run({ project });
      const rows = runs.map(({ id, createdAt, parameters, stale, headline }) => [
        `${id}`,
        createdAt,
        [
          ...describeScope(parameters.scope).map(({ text }) => text),
          ...(stale ? ["files have changed since"] : []),
        ].join("; "),
        headline,
      ]);
      return {
        json: { runs },
        lines: () =>
          runs.length > 0 ? tableLines(["Run", "When", "Data", "Answer"], rows) : ["There are no runs yet."],
      };
    }),
  );

function sizeOf(cause?: Cause): Pick<Cause, "id" | "significant" | "relative" | "relativeInterval"> | null {
  return cause
    ? {
        id: cause.id,
        significant: cause.significant,
        relative: cause.relative,
        relativeInterval: cause.relativeInterval,
      }
    : null;
}

function sizeText(cause?: Cause): string {
  if (!cause) return "";
  const [size, low, high] = [cause.relative, ...cause.relativeInterval].map((share) => signed(100 * share));
  return `${size}% (${low} to ${high})${cause.significant ? "" : ", a near miss"}`;
}

export const compareCommand = command("compare", "set the causes of two diagnoses side by side")
  .argument("<project>")
  .argument("<first>", "a run, as `runs` lists them", integer(1))
  .argument("<second>", "another run", integer(1))
  .option("--with <project>", "take the second run from this project, such as another lot's")
  .action(
    answering<[string, number, number], { with?: string }>(async ([project, first, second], options) => {
      const pairs = await compareDiagnoses.run({
        first: { project, run: first },
        second: { project: options.with ?? project, run: second },
      });
      const rows = pairs.map((pair) => [
        pair.title,
        sizeText(pair.first),
        sizeText(pair.second),
        pair.verdict,
      ]);
      return {
        json: {
          causes: pairs.map((pair) => ({
            id: (pair.first ?? pair.second)!.id,
            first: sizeOf(pair.first),
            second: sizeOf(pair.second),
            verdict: pair.verdict,
          })),
        },
        lines: () =>
          rows.length > 0
            ? tableLines(["Cause", "First", "Second", ""], rows)
            : ["Neither run found a cause."],
      };
    }),
  );
