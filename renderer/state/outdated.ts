import { isSameScope, type Scope } from "../../src/model/dataset.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { scopeText } from "../../src/model/scope-words.ts";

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
  if (isSameScope(scope, parameters.scope)) return undefined;
  const own = scopeText(parameters.scope ?? {});
  return because(
    "run.other-filter",
    `This run does not use the present filter. It was made with ${own ? `the filter “${own}”` : "none"}.`,
  );
}
