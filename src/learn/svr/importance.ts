import { Gram } from "../kernels/gram.ts";
import { Workspace } from "../kernels/workspace.ts";
import type { Random } from "../random.ts";
import { deviation, mean } from "../statistics.ts";
import type { SvrParameters } from "./active-set.ts";
import { crossValidate, randomFolds } from "./cross-validate.ts";
import { scaledByRelevance, type ScalableGroup } from "./relevance.ts";
import { shuffleGrowth } from "./shuffle.ts";
import { tuneSvr, type TunableTerm, type Tuning } from "./tune.ts";

export const FOLDS = 5;
export const SHUFFLES = 5;
/** The solver's tolerance, in standard deviations of the targets. A finer fit changes no ranking. */
const TOLERANCE = 0.01;
const MOST_STEPS_EACH = 200;

export interface FeatureGroup extends TunableTerm, ScalableGroup {
  /** The columns are one feature. */
  joint?: boolean;
}

export interface Importance {
  /** The mean growth of the held-out squared error in a shuffle, as a share of the targets' variance. */
  growth: number;
  /** The standard deviation of that over the shuffles. */
  spread: number;
  /** The weight Σ αᵢxᵢⱼ, with x as the kernel sees it. For a joint feature, it is the norm of its columns' weights. */
  weight: number;
}

export interface Importances {
  /** ε is in the targets' unit. */
  tuning: Tuning;
  heldOutR2: number;
  converged: boolean;
  /** `[group][feature]` */
  features: Importance[][];
}

/**
 * Tunes an SVR, fits it once for each fold, and shuffles each feature on the points that a fit has not
 * seen, so that a feature earns nothing by helping to memorise noise. The targets must vary.
 */
export function svrImportances(
  groups: FeatureGroup[],
  targets: Float64Array,
  given: Partial<SvrParameters>,
  random: Random,
  progress: (step: "tune" | "fit" | "shuffle", fraction: number) => void,
): Importances {
  const workspace = new Workspace();
  const [centre, scale] = [mean(targets), deviation(targets)];
  const standard = targets.map((target) => (target - centre) / scale);
  const relevant = scaledByRelevance(groups, standard);
  const scaled = { c: given.c, epsilon: given.epsilon && given.epsilon / scale };
  const { c, epsilon, kernels } = tuneSvr(workspace, relevant, standard, scaled, random, (fraction) =>
    progress("tune", fraction),
  );

  const terms = relevant.map((group, i) => ({ ...group, kernel: kernels[i] }));
  const folds = randomFolds(targets.length, FOLDS, random);
  const { fits, meanSquaredError } = workspace.scoped(() =>
    crossValidate(new Gram(workspace, terms), standard, folds, (fold) => {
      progress("fit", fold / FOLDS);
      return { c, epsilon, tolerance: TOLERANCE, mostStepsEach: MOST_STEPS_EACH };
    }),
  );

  const totalSquares = targets.length - 1;
  const shuffles = Array.from({ length: SHUFFLES }, () => random.permutation(targets.length));
  const meanBeta = standard.map((_, point) => mean(fits.map(({ beta }) => beta[point])));
  const features = terms.map((term, i) => {
    progress("shuffle", i / terms.length);
    const byFold = folds.map(({ heldOut }, fold) =>
      shuffleGrowth(workspace, term, fits[fold], heldOut, shuffles),
    );
    const weights = term.points.combine(meanBeta);
    return byFold[0].map((first, feature) => {
      const growth = first.map(
        (_, shuffle) => byFold.reduce((sum, fold) => sum + fold[feature][shuffle], 0) / totalSquares,
      );
      const weight = term.joint ? Math.hypot(...weights) : weights[feature];
      return { growth: mean(growth), spread: deviation(growth), weight };
    });
  });
  return {
    tuning: { c, epsilon: given.epsilon ?? epsilon * scale, kernels },
    heldOutR2: 1 - (meanSquaredError * targets.length) / totalSquares,
    converged: fits.every(({ converged }) => converged),
    features,
  };
}
