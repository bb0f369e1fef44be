import type { PathFamily, StageFamily } from "../../features/family.ts";
import { Random } from "../../learn/random.ts";
import { deviation } from "../../learn/statistics.ts";
import {
  FOLDS,
  SHUFFLES,
  svrImportances,
  type FeatureGroup,
  type Importance,
} from "../../learn/svr/importance.ts";
import type { Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Progress } from "../../model/progress.ts";
import type { RankingSettings } from "../../model/ranking-settings.ts";
import { kernelLadder, LADDERS } from "./family-kernels.ts";
import { columnPoints, familyPoints } from "./family-points.ts";
import type { Ranking } from "./ranking.ts";
import type { MismatchSplit } from "./split-mismatch.ts";
import { fitWarnings, PATHS_ALIKE } from "./warnings.ts";

type DesignRanking = Omit<Ranking, "repeatability" | "sample"> & { fittedPaths: number };

const LEAST_PATHS = 10;
/** The kernel matrix of this many paths fits the cache. */
const MOST_PATHS = 8000;

const STEPS = {
  tune: "Choosing the SVR's parameters",
  fit: "Fitting the SVR",
  shuffle: "Shuffling features",
};

export function requirePaths({ paths, counts }: MismatchSplit, least = LEAST_PATHS): void {
  if (paths.length >= least) return;
  throw new InputError({
    code: "ranking.too-few-paths",
    message: `A ranking needs exact measurements of at least ${LEAST_PATHS} paths, and this data has ${paths.length}.`,
    hint:
      counts.boundedPaths > 0
        ? "Searches that ran off their end do not count. Widen the tester's search."
        : "Import measurements of more paths, and check that the tests joined their paths.",
  });
}

/** The SVR's ranking of the features of `paths`, which are those of the split. */
export function rankDesign(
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
  requirePaths(split);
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
  const hasStages = families.some(({ level }) => level === "stage");
  const { tuning, features, ...fit } = svrImportances(
    hasStages ? [...groups, overallSpeed(split, sample)] : groups,
    targetsPs,
    { c: settings.c, epsilon: settings.epsilonPs },
    random,
    (step, fraction) => progress(STEPS[step], fraction),
  );

  const scored = groups.flatMap((group, g) =>
    group.features.map((feature, f) => ({ ...feature, ...features[g][f] })),
  );
  return {
    heldOutR2: fit.heldOutR2,
    ...bothRankings(scored, deviation(targetsPs)),
    kernels: groups.map(({ family, weight }, g) => ({ family, weight, ...tuning.kernels[g] })),
    parameters: { c: tuning.c, epsilonPs: tuning.epsilon, folds: FOLDS, shuffles: SHUFFLES },
    fittedPaths: sample.length,
    warnings: fitWarnings(split, { ...fit, fittedPaths: sample.length }),
  };
}

/**
 * Stage delays add up to the prediction, so every class would be blamed for any overall speed that is
 * left. This unranked term takes it instead.
 */
function overallSpeed({ predictedPs }: MismatchSplit, sample: Int32Array): FeatureGroup {
  const points = columnPoints(Float64Array.from(sample, (path) => predictedPs[path]));
  return { points, weight: 1, kernels: LADDERS.linear };
}

function bothRankings(
  scored: (Importance & { id: string; paths: number })[],
  deviationPs: number,
): Pick<Ranking, "ranking" | "weightRanking"> {
  const largestWeight = scored.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0) || 1;
  return {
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
  };
}
