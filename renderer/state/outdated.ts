import type { RunSummary } from "../../src/app/runs.ts";
import type { Scope } from "../../src/model/dataset.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { describeScope } from "../../src/model/scope-words.ts";

type ScopedRun = Pick<RunSummary<{ scope: Scope }>, "stale" | "renumbered" | "parameters">;

/** Why a run no longer answers for the project and filter as they are. `verb` is on the button that redoes it. */
export function outdated(
  { stale, renumbered, parameters }: ScopedRun,
  scope: Scope,
  verb: string,
): Diagnostic | undefined {
  const hint = `${verb} again to bring it up to date.`;
  if (renumbered)
    return {
      code: "run.renumbered",
      message: "A report has been removed since this run, so its path numbers no longer hold.",
      hint,
    };
  if (stale)
    return { code: "run.stale", message: "Files have been imported or removed since this run.", hint };
  const sameScope = JSON.stringify(describeScope(scope)) === JSON.stringify(describeScope(parameters.scope));
  return sameScope
    ? undefined
    : {
        code: "run.other-filter",
        message: "This run was made with another filter than the present one.",
        hint,
      };
}
