// Finds a gate that is slow on one die alone. Each die's difference from the others follows the model in
// search.ts, with variances of its own, and the candidates are a flat extra delay at one gate.
import { Crossings, type Crossing } from "../../features/crossings.ts";
import { instance } from "../../features/instance.ts";
import { Random } from "../../learn/random.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import { Gls } from "../../learn/regression/gls.ts";
import { SparseMatrix } from "../../learn/regression/matrix.ts";
import {
  fitUnder,
  robustSearch,
  rowVariances,
  startingNoise,
  variancesAt,
} from "../../learn/regression/robust-search.ts";
import { meanSquares, toDense } from "../../learn/regression/sparse.ts";
import type { Candidate, Trial } from "../../learn/regression/stepwise.ts";
import { evenSample, mean, robustDeviation } from "../../learn/statistics.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { DesignStage } from "../../model/design.ts";
import { AT_LEAST, EXACT } from "../../model/silicon.ts";
import type { Edge } from "../../model/timing.ts";
import { LEAST_SUPPORT } from "./candidate.ts";
import { dieResiduals, type DieResiduals } from "./die-residuals.ts";
import { misfitsOf, rivalsOf } from "./findings.ts";
import type { PathMeans } from "./path-means.ts";

/** The chance that pure noise gives any defect at one condition. */
const FALSE_ALARM = 0.01;
/** Real variation has longer tails than the model's, so an extra delay below this share of a path is no defect. */
const LEAST_DEFECT_SHARE = 0.005;
const MOST_DEFECTS_A_DIE = 4;
/** A defect on one edge alone must add this to its z. */
const EDGE_HANDICAP = 0.3;
/** With fewer results, a die's noise cannot be told from a defect. */
const LEAST_RESULTS = 20;
/** The dies among which a typical one is looked for. */
const DIE_SAMPLE = 15;
/** So many results tell the variance components to within a few percent. */
const ENOUGH_RESULTS = 2500;
const DRAWS = 24;
/** A die gets a search of its own if the quick look puts a gate at this share of its threshold. */
const WORTH_SEARCHING = 0.85;
const STRAY_Z = 5.5;
/** The scan's random draws only estimate variances, so it needs no seed of the user's. */
const SEED = 1;

/** Its column counts the times that each path crosses the gate, so its coefficient is in picoseconds. */
export interface GateCandidate extends Candidate<GateCandidate> {
  id: string;
  stage: DesignStage;
  edge?: Edge;
}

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

function gateCandidates({ paths, typicalPs, dieCount }: PathMeans): GateCandidate[] {
  const crossings = Crossings.of(paths);
  const countsOn = (edge?: Edge): Map<string, GateCandidate["column"]> =>
    crossings.columns(instance, ({ stage, sign }: Crossing) => (!edge || stage.edge === edge ? sign : 0));
  const [both, rise, fall] = [countsOn(), countsOn("rise"), countsOn("fall")];
  // Gates in series are one test, and only a slow one counts, so the test is one-sided.
  const tests = new Set(
    Array.from(
      both.values(),
      ({ index }) => `${index.length} ${index.reduce((sum, row) => sum + row * row, 0)}`,
    ),
  );
  const threshold = criticalT((2 * FALSE_ALARM) / dieCount / Math.max(tests.size, 1), paths.length - 3);
  const least = LEAST_DEFECT_SHARE * typicalPs;
  return [...both]
    .flatMap(([id, column]): GateCandidate[] => {
      const whole = {
        id,
        key: id,
        column,
        threshold,
        least,
        stage: crossings.classesOf(instance).get(id)![0].stage,
      };
      if (!rise.has(id) || !fall.has(id)) return [whole];
      const onEdge = { ...whole, threshold: threshold + EDGE_HANDICAP };
      return [
        whole,
        { ...onEdge, edge: "rise", column: rise.get(id)! },
        { ...onEdge, edge: "fall", column: fall.get(id)! },
      ];
    })
    .filter(({ column }) => column.index.length >= LEAST_SUPPORT);
}

const exactValues = ({ y, side }: DieResiduals): Float64Array => y.filter((_, i) => side[i] === EXACT);

/**
 * A quick look at a die, under one covariance for all dies, so that only the odd die needs a search. What is not
 * measured is taken to be as on the other dies, and the error of that counts as noise.
 */
class QuickLook {
  private readonly gates: GateCandidate[];
  private readonly columns: SparseMatrix;
  private readonly fit: Gls;
  /** x' P x for each gate, the diagonal of P, and the diagonal of Σ. */
  private readonly information: Float64Array;
  private readonly precision: Float64Array;
  private readonly variance: Float64Array;

  constructor(gates: GateCandidate[], anyDie: DieResiduals, sizes: Float64Array, missingShare: Float64Array) {
    this.gates = gates;
    this.columns = SparseMatrix.of(
      gates.map(({ column }) => column),
      anyDie.y.length,
    );
    this.variance = rowVariances(anyDie, variancesAt(anyDie, sizes));
    const extra = this.variance.map((variance, i) => variance * missingShare[i]);
    this.fit = fitUnder(anyDie, { sizes, response: anyDie.y, extra });
    const draws = this.fit.covariance
      .draws(DRAWS, new Random(SEED))
      .map(({ solved }) => this.fit.project(solved));
    this.information = meanSquares(this.columns.timesEach(draws));
    this.precision = meanSquares(draws);
  }

  isOdd({ y, side }: DieResiduals): boolean {
    const fit = this.withoutStrays(y.map((value, i) => (side[i] * value >= 0 ? value : 0)));
    const scores = this.columns.times(fit.weightedResidual);
    const roughZ = scores.map((score, j) => score / Math.sqrt(this.information[j]) || 0);
    // A die that varies more than the typical one, or lacks more results, has larger scores at every gate.
    const deviation = Math.max(robustDeviation(roughZ), 1);
    const isHigh = (z: number, { threshold }: GateCandidate, share: number): boolean =>
      z >= share * threshold * deviation;
    return [...this.gates.keys()]
      .filter((j) => isHigh(roughZ[j], this.gates[j], WORTH_SEARCHING ** 2))
      .sort((a, b) => roughZ[b] - roughZ[a])
      .slice(0, 3)
      .some((j) => {
        const { coefficient, information } = fit.tryColumn(this.gates[j].column);
        return isHigh(coefficient * Math.sqrt(information), this.gates[j], WORTH_SEARCHING);
      });
  }

  /** A bad reading is far out, and the paths beside it do not share that. It would hide a defect, or mimic one. */
  private withoutStrays(y: Float64Array): Gls {
    const { covariance, columns } = this.fit;
    const fit = new Gls(covariance, columns, y);
    const isStray = (value: number, i: number): boolean =>
      value ** 2 > STRAY_Z ** 2 * this.variance[i] &&
      fit.weightedResidual[i] / this.precision[i] / value > 0.5;
    if (!y.some(isStray)) return fit;
    return new Gls(
      covariance,
      columns,
      y.map((value, i) => (isStray(value, i) ? 0 : value)),
    );
  }
}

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
  const look = new QuickLook(gates, residualsOf(dies[0]), sizes, missingShare);

  const options = {
    seed: SEED,
    mostChosen: MOST_DEFECTS_A_DIE,
    leastSupport: LEAST_SUPPORT,
    implausibility: () => 0,
  };
  const defects = dies.flatMap((die) => {
    const residuals = residualsOf(die);
    if (exactValues(residuals).length < LEAST_RESULTS || !look.isOdd(residuals)) return [];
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
