import type { z } from "zod";
import { isSameScope, scopeSchema, type Scope } from "../../model/dataset.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { scopeText } from "../../model/scope-words.ts";
import { projectInput } from "../project.ts";
import { getScope } from "../scope.ts";
import { flagOption, namesOption, refuseTogether } from "./answer.ts";

const { shape } = scopeSchema;

/** A project, and the options that choose which of its measurements a command takes. */
export const scopeOptions = {
  ...projectInput,
  lot: namesOption.optional(),
  wafer: namesOption.optional(),
  excludeDie: namesOption.optional(),
  condition: shape.condition,
  corner: shape.corner,
  asReported: shape.asReported,
  library: shape.library,
  process: shape.process,
  period: shape.periodsPs,
  withoutMargin: shape.withoutMargin,
  withoutPrediction: shape.withoutPrediction,
  savedFilter: flagOption,
};
type ScopeOptions = z.output<z.ZodObject<typeof scopeOptions>>;

/** The option that sets each part of a scope. */
export const OPTION_OF = {
  lots: "lot",
  wafers: "wafer",
  excludeDies: "excludeDie",
  condition: "condition",
  corner: "corner",
  asReported: "asReported",
  library: "library",
  process: "process",
  periodsPs: "period",
  withoutMargin: "withoutMargin",
  withoutPrediction: "withoutPrediction",
} as const satisfies Record<keyof Scope, keyof ScopeOptions>;

/**
 * The scope that the options spell out, or the one that the app saved where `savedFilter` asks for it. A click in
 * the app must never change what a script computes, so otherwise a saved filter only gives a warning.
 */
export async function scopeOf(options: ScopeOptions): Promise<{ scope: Scope; unread?: Diagnostic }> {
  refuseTogether(options, "savedFilter", Object.values(OPTION_OF));
  refuseTogether(options, "asReported", ["library", "process"]);
  refuseTogether(options, "library", ["process"]);
  const saved = await getScope.run({ project: options.project });
  if (options.savedFilter) return { scope: saved };

  const scope: Scope = Object.fromEntries(
    Object.entries(OPTION_OF).map(([key, option]) => [key, options[option]]),
  );
  const filter = scopeText(saved);
  if (!filter || isSameScope(saved, scope)) return { scope };
  const message = `The app has saved a filter in this project: ${filter}.`;
  const hint = "A command reads it only with --saved-filter.";
  return { scope, unread: { code: "scope.saved-not-read", message, hint } };
}
