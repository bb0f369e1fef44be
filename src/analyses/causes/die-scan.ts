// Finds a gate that is slow on one die alone. Each die's difference from the others follows the model in
// search.ts, with variances of its own, and the candidates are a flat extra delay at one gate.
import { startingNoise } from "../../learn/regression/noise.ts";
import { robustSearch } from "../../learn/regression/robust-search.ts";
import { toDense } from "../../learn/regression/sparse.ts";
import type { Trial } from "../../learn/regression/stepwise.ts";
import { evenSample, mean, robustDeviation } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import { AT_LEAST, EXACT } from "../../model/silicon.ts";
import { LEAST_SUPPORT } from "./candidate.ts";
import { dieResiduals, type DieResiduals } from "./die-residuals.ts";
import { DieScreen, STRAY_Z } from "./die-screen.ts";
import { misfitsOf, rivalsOf } from "./findings.ts";
import { gateCandidates, type GateCandidate } from "./gate-candidates.ts";
import type { PathMeans } from "./path-means.ts";

const MOST_DEFECTS_A_DIE = 4;
/** With fewer results, a die's noise cannot be told from a defect. */
const LEAST_RESULTS = 20;
/** The dies among which a typical one is looked for. */
const DIE_SAMPLE = 15;
/** So many results tell the variance components to within a few percent. */
const ENOUGH_RESULTS = 2500;
/** The scan's random draws only estimate variances, so it needs no seed of the user's. */
const SEED = 1;

export interface Defect {
  /** Indexes the dataset's dies. */
  die: number;
  trial: Trial<GateCandidate>;
  rivals: Trial<GateCandidate>[];
  residuals: DieResiduals;
}

export interface DieScan {
  defects: Defect[];
  /** Of a gate's delay from die to die, as a share of it. Absent without two dies to compare. */
  localVariance?: number;
}

const exactValues = ({ y, side }: DieResiduals): Float64Array => y.filter((_, i) => side[i] === EXACT);

/**
 * The sizes of the variance components on a typical die. One die of many paths tells them well enough; with few
 * paths, several of middling scatter are averaged. Nothing where no die has enough results.
 */
function typicalSizes(sample: DieResiduals[]): Float64Array | undefined {
  const byScatter = sample
    .map((residuals) => ({ residuals, values: exactValues(residuals) }))
    .filter(({ values }) => values.length >= LEAST_RESULTS)
    .map(({ residuals, values }) => ({
      residuals,
      results: values.length,
      scatterPs: robustDeviation(values),
    }))
    .sort((a, b) => a.scatterPs - b.scatterPs);
  if (byScatter.length === 0) return undefined;
  const count = Math.min(Math.ceil(ENOUGH_RESULTS / byScatter[0].results), Math.ceil(byScatter.length / 2));
  const first = (byScatter.length - count) >> 1;
  const estimates = byScatter.slice(first, first + count).map(({ residuals, scatterPs }) => {
    const side = residuals.side.map((own, i) =>
      Math.abs(residuals.y[i]) > STRAY_Z * scatterPs ? AT_LEAST : own,
    );
    return startingNoise({ ...residuals, side }, SEED).sizes;
  });
  return estimates[0].map((_, k) => mean(estimates.map((sizes) => sizes[k])));
}

export function scanDies(dataset: Dataset, means: PathMeans): DieScan {
  const { byDie, datasetIndex, dieCount, random } = means;
  const gates = dieCount > 1 ? gateCandidates(means) : [];
  if (gates.length === 0) return { defects: [] };
  const residualsOf = dieResiduals(dataset, means);
  const dies = [...dataset.dies.keys()].filter((j) => byDie.factor[j] > 0);
  const sizes = typicalSizes(evenSample(dies, DIE_SAMPLE).map(residualsOf));
  if (!sizes) return { defects: [] };

  const counts = Float64Array.from(datasetIndex, (i) => byDie.levels[i]!.count);
  const missingShare = counts.map((count) => Math.max(1 - count / dieCount, 0));
  const screen = new DieScreen(gates, residualsOf(dies[0]), sizes, missingShare, SEED);

  const options = {
    seed: SEED,
    mostChosen: MOST_DEFECTS_A_DIE,
    leastSupport: LEAST_SUPPORT,
    implausibility: () => 0,
  };
  const defects = dies.flatMap((die) => {
    const residuals = residualsOf(die);
    if (exactValues(residuals).length < LEAST_RESULTS || !screen.isOdd(residuals)) return [];
    // Few paths could otherwise be fitted so closely that their noise seemed to vanish.
    const { selection } = robustSearch({ ...residuals, leastSizes: sizes }, gates, options);
    const misfits = misfitsOf(selection);
    return selection.chosen.flatMap((gate, k) =>
      misfits.includes(gate)
        ? []
        : { die, trial: selection.trialOf(k), rivals: rivalsOf(selection, k), residuals },
    );
  });
  // A die less the mean of the others varies by more than the die does.
  const localVariance = random.gateVariance(sizes) * (1 - 1 / Math.max(mean(counts), 2));
  return { defects, localVariance };
}

/** The measurements as they would be without the defects. */
export function withoutDefects(
  dataset: Dataset,
  { byDie, datasetIndex }: PathMeans,
  defects: Defect[],
): Dataset {
  const extraPs = new Map(defects.map(({ die }) => [die, new Float64Array(dataset.paths.length)]));
  for (const { die, trial } of defects) {
    toDense(trial.candidate.column, datasetIndex.length).forEach((count, row) => {
      extraPs.get(die)![datasetIndex[row]] += count * trial.coefficient * byDie.factor[die];
    });
  }
  const { path, die, measuredPs } = dataset.observations;
  const corrected = measuredPs.map((ps, k) => ps - (extraPs.get(die[k])?.[path[k]] ?? 0));
  return { ...dataset, observations: { ...dataset.observations, measuredPs: corrected } };
}
