import type { Scope } from "../../src/model/dataset.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { describeScope } from "../../src/model/scope-words.ts";

const inWords = (scope: Scope): string => JSON.stringify(describeScope(scope));

/** Why a kept run no longer answers for the project or for `scope`, the present filter. `verb` is the button that renews it. */
export function outdated(
  {
    stale,
    renumbered,
    parameters,
  }: { stale: boolean; renumbered: boolean; parameters: { scope?: Scope; settings?: unknown } },
  verb: string,
  scope: Scope = {},
): Diagnostic | undefined {
  const because = (code: string, message: string): Diagnostic => ({
    code,
    message,
    hint: `${verb} again to bring it up to date.`,
  });
  if (renumbered)
    return because(
      "run.renumbered",
      "A report has been removed since this run, so its path numbers no longer hold.",
    );
  if (stale) return because("run.stale", "Files have been imported or removed since this run.");
  if (inWords(scope) === inWords(parameters.scope ?? {})) return undefined;
  return because("run.other-filter", "This run was made with another filter than the present one.");
}
