import type { DieFamily } from "../../features/family.ts";
import { deviation } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Progress } from "../../model/progress.ts";
import type { RankingSettings } from "../../model/ranking-settings.ts";
import { chooseFamilies } from "./choose-families.ts";
import { dieComponents } from "./die-components.ts";
import { rankDesign, requirePaths } from "./rank-design.ts";
import type { RankedFeature, Ranking } from "./ranking.ts";
import { splitMismatch, type MismatchSplit } from "./split-mismatch.ts";
import { measurementWarnings } from "./warnings.ts";

export type { FamilyKernel, RankedFeature, Ranking } from "./ranking.ts";

/** Keeps dies that do differ above the features that do not matter. */
const LEAST_DIE_SHARE = 0.02;

/** Ranks what the mismatch depends on: the design's features by an SVR, and the dies by their speed. */
export async function rankFeatures(
  dataset: Dataset,
  settings: RankingSettings,
  progress: Progress,
): Promise<Ranking> {
  progress("Encoding features");
  const split = splitMismatch(dataset);
  requirePaths(split, 1);
  const paths = Array.from(split.paths, (path) => dataset.paths[path]);
  const dies = split.dies.map(({ die }) => dataset.dies[die]);
  const { families, warnings } = chooseFamilies(settings, paths, dies);
  const designFamilies = families.filter((family) => family.level !== "die");
  const dieFamilies = families.filter((family) => family.level === "die");

  const { fittedPaths, ...design } = rankDesign(designFamilies, paths, split, settings, progress);
  const share = dieFamilies.length === 0 ? 1 : designShare(design.heldOutR2 ?? 0, split.repeatability);
  const ranking = [
    ...weighted(design.ranking, share),
    ...weighted(rankDies(dieFamilies, dataset, split), 1 - share),
  ];
  return {
    ...design,
    repeatability: split.repeatability ?? null,
    ranking: ranking.sort((a, b) => b.importance - a.importance),
    sample: {
      paths: paths.length,
      fittedPaths,
      dies: split.counts.dies,
      measurements: split.counts.measurements,
    },
    warnings: [...warnings, ...measurementWarnings(split), ...design.warnings],
  };
}

/**
 * How the design and the dies divide the importance. In picoseconds the dies would nearly always win,
 * and hide what a designer can mend. So the question is why paths differ in their mean mismatch: the
 * design gets the part that recurs on other dies and that its features predict, and the dies get the
 * part that does not recur. The part that recurs unexplained belongs to neither. Both are squared, so that
 * the larger prevails even where the design's part is spread over many features.
 */
function designShare(heldOutR2: number, repeatability: number | undefined): number {
  const predicted = Math.max(0, heldOutR2);
  const recurring = repeatability ?? predicted;
  const [design, dies] = [(predicted * recurring) ** 2, (1 - recurring) ** 2];
  return design && Math.min(design / (design + dies), 1 - LEAST_DIE_SHARE);
}

function weighted(features: RankedFeature[], share: number): RankedFeature[] {
  return features.map((one) => ({ ...one, importance: share * one.importance, spread: share * one.spread }));
}

/** The dies' speed is a separate part of the model, so a shuffle's mean effect is known: twice its variance. */
function rankDies(families: DieFamily[], { dies }: Dataset, split: MismatchSplit): RankedFeature[] {
  const noisePs2 = split.noisePs2 ?? deviation(split.mismatchPs) ** 2;
  const { components, totalPs2 } = dieComponents(families, dies, split.dies, noisePs2);
  return components.map(({ id, variancePs2, relativeError }) => {
    const importance = variancePs2 && (2 * variancePs2) / (totalPs2 + noisePs2);
    return {
      id,
      importance,
      spread: importance * relativeError,
      effectPs: Math.sqrt(variancePs2),
      paths: split.paths.length,
    };
  });
}
