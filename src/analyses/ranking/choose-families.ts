import { FAMILIES, isAvailable } from "../../features/families.ts";
import type { FeatureFamily } from "../../features/family.ts";
import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { RankingSettings } from "../../model/ranking-settings.ts";
import type { Die } from "../../model/silicon.ts";
import { listOf } from "../../model/words.ts";

/** The families to rank, and a warning for each that was asked for by name and is not to be had. */
export function chooseFamilies(
  { features, kernels = {} }: RankingSettings,
  paths: Path[],
  dies: Die[],
): { families: FeatureFamily[]; warnings: Diagnostic[] } {
  const known = FAMILIES.map(({ id }) => id);
  const named = [...(features ?? []), ...Object.keys(kernels)];
  const unknown = named.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    throw new InputError({
      code: "ranking.unknown-family",
      message: `The ranking has no feature type "${unknown}".`,
      hint: `Choose from ${known.join(", ")}.`,
    });
  }

  const wanted = FAMILIES.filter(({ id }) => (features?.includes(id) ?? true) && kernels[id]?.weight !== 0);
  const families = wanted.filter((family) => isAvailable(family, paths, dies));
  const missing = wanted.filter((family) => named.includes(family.id) && !families.includes(family));
  if (families.length === 0) {
    throw new InputError({
      code: "ranking.no-features",
      message: `There is nothing to rank: the data has no ${features ? "feature that was asked for" : "feature that varies"}.`,
      hint:
        missing.length > 0
          ? `Import ${listOf(missing.map(({ needs }) => needs))}.`
          : "Choose other feature types, or import a timing report with stages, a placement or per-path columns.",
    });
  }
  const warnings = missing.map(({ id, needs }) => ({
    code: "ranking.family-unavailable",
    message: `The feature type "${id}" is not ranked: it is absent from this data, or the same everywhere.`,
    hint: `It needs ${needs}.`,
  }));
  return { families, warnings };
}
