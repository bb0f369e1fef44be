import type { DieFamily, PathFamily, StageFamily } from "../../features/family.ts";
import { Random } from "../../learn/random.ts";
import { deviation } from "../../learn/statistics.ts";
import { FOLDS, SHUFFLES, svrImportances } from "../../learn/svr/importance.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { Progress } from "../../model/progress.ts";
import type { KernelSettings, RankingSettings } from "../../model/ranking-settings.ts";
import { countOf } from "../../model/words.ts";
import { chooseFamilies } from "./choose-families.ts";
import { dieComponents } from "./die-components.ts";
import { kernelLadder, LADDERS } from "./family-kernels.ts";
import { columnPoints, familyPoints } from "./family-points.ts";
import { splitMismatch, type MismatchSplit } from "./split-mismatch.ts";
import { fitWarnings, measurementWarnings, PATHS_ALIKE } from "./warnings.ts";

export interface RankedFeature {
  id: string;
  /** The growth of the squared error when the feature is shuffled, as a share of the variance; see `designShare`. */
  importance: number;
  /** The standard deviation of `importance`. */
  spread: number;
  /** The standard deviation of the mismatch that the model puts down to the feature. */
  effectPs: number;
  /** How many measured paths have the feature. */
  paths: number;
}

/** A family's kernel as it was used. Without `family` it is valid as that family's settings. */
export interface FamilyKernel extends KernelSettings {
  family: string;
  weight: number;
  type: NonNullable<KernelSettings["type"]>;
}

export interface Ranking {
  /** Of the paths' mean mismatch, once the dies' overall speed is out. Null where no SVR was fitted. */
  heldOutR2: number | null;
  /** The share of the differences between paths that recurs on other dies. Null without repeats. */
  repeatability: number | null;
  /** Most important first. */
  ranking: RankedFeature[];
  /** The older ranking by Σ αᵢxᵢⱼ, largest magnitude first, scaled so that the largest is ±1. */
  weightRanking: { id: string; weight: number }[];
  kernels: FamilyKernel[];
  /** Null where no SVR was fitted: only die-level families were asked for, or all paths are alike. */
  parameters: { c: number; epsilonPs: number; folds: number; shuffles: number } | null;
  /** `fittedPaths` is below `paths` where the SVR worked on a sample. Bounds are not counted. */
  sample: { paths: number; fittedPaths: number; dies: number; measurements: number };
  warnings: Diagnostic[];
}

type DesignRanking = Omit<Ranking, "repeatability" | "sample"> & { fittedPaths: number };

const LEAST_PATHS = 10;
/** The kernel matrix of this many paths fits the cache. */
const MOST_PATHS = 8000;

/** Keeps dies that do differ above the features that do not matter. */
const LEAST_DIE_SHARE = 0.02;

const STEPS = {
  tune: "Choosing the SVR's parameters",
  fit: "Fitting the SVR",
  shuffle: "Shuffling features",
};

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

function requirePaths({ paths, counts }: MismatchSplit, least: number): void {
  if (paths.length >= least) return;
  throw new InputError({
    code: "ranking.too-few-paths",
    message: `A ranking needs exact measurements of at least ${LEAST_PATHS} paths, and there are ${countOf(paths.length, "such path")}.`,
    hint:
      counts.boundedPaths > 0
        ? "Searches that ran off their end do not count. Widen the tester's search."
        : "Import measurements of more paths, and check that the tests joined their paths.",
  });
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

function rankDesign(
  families: (StageFamily | PathFamily)[],
  paths: Path[],
  split: MismatchSplit,
  settings: RankingSettings,
  progress: Progress,
): DesignRanking {
  const unfitted = {
    heldOutR2: null,
    ranking: [],
    weightRanking: [],
    kernels: [],
    parameters: null,
    fittedPaths: 0,
  };
  if (families.length === 0) return { ...unfitted, warnings: [] };
  requirePaths(split, LEAST_PATHS);
  const random = new Random(settings.seed);
  const sample = random.permutation(paths.length).slice(0, MOST_PATHS).sort();
  const targetsPs = Float64Array.from(sample, (path) => split.mismatchPs[path]);
  if (targetsPs.every((target) => target === targetsPs[0])) return { ...unfitted, warnings: [PATHS_ALIKE] };

  const groups = families.map((family) => ({
    family: family.id,
    weight: settings.kernels?.[family.id]?.weight ?? 1,
    kernels: kernelLadder(family, settings.kernels?.[family.id]),
    fewMatter: family.level === "stage",
    ...familyPoints(family, paths, sample),
  }));
  // Stage delays add up to the prediction, so every class would be blamed for any overall speed that is
  // left. An unranked term in the prediction takes it instead.
  const points = columnPoints(Float64Array.from(sample, (path) => split.predictedPs[path]));
  const speed = groups.some(({ fewMatter }) => fewMatter)
    ? [{ points, weight: 1, kernels: LADDERS.linear }]
    : [];
  const given = { c: settings.c, epsilon: settings.epsilonPs };
  const { tuning, features, ...fit } = svrImportances(
    [...groups, ...speed],
    targetsPs,
    given,
    random,
    (step, fraction) => progress(STEPS[step], fraction),
  );

  const scored = groups.flatMap((group, g) =>
    group.features.map((feature, f) => ({ ...feature, ...features[g][f] })),
  );
  const largestWeight = scored.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0) || 1;
  const deviationPs = deviation(targetsPs);
  return {
    heldOutR2: fit.heldOutR2,
    ranking: scored
      .toSorted((a, b) => b.growth - a.growth)
      .map(({ id, growth, spread, paths }) => {
        const importance = Math.max(0, growth);
        // Shuffling an effect of variance v adds 2v to the squared error.
        return { id, importance, spread, effectPs: deviationPs * Math.sqrt(importance / 2), paths };
      }),
    weightRanking: scored
      .map(({ id, weight }) => ({ id, weight: weight / largestWeight }))
      .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)),
    kernels: groups.map(({ family, weight }, g) => ({ family, weight, ...tuning.kernels[g] })),
    parameters: { c: tuning.c, epsilonPs: tuning.epsilon, folds: FOLDS, shuffles: SHUFFLES },
    fittedPaths: sample.length,
    warnings: fitWarnings(split, { ...fit, fittedPaths: sample.length }),
  };
}

/** The dies' speed is an additive part of the model, so the mean over all shuffles is known: twice its variance. */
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
