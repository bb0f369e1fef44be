import { median, robustDeviation } from "../statistics.ts";
import { inverseMills } from "./distributions.ts";
import { solveNonNegative } from "./symmetric.ts";

/**
 * A value is an outlier if it is off by more than this many standard deviations, and by more than this share of its
 * row's level. The second test is needed because rows share their noise: cutting ordinary tail values from only
 * some rows would bias those rows against the rest.
 */
const OUTLIER_DEVIATIONS = 6;
const OUTLIER_SHARE = 0.01;
/** Medians serve only as starting values and for the outlier limit, so an even sample of this size is enough. */
const MEDIAN_SAMPLE = 63;
const START_SPREAD = 0.02;
const TOLERANCE = 1e-4;
const MOST_PASSES = 25;

/** The filled cells of a table, sorted by row. `side` is 0, or the side on which the true value lies. */
export interface Cells {
  row: Int32Array;
  column: Int32Array;
  value: Float64Array;
  side: Int8Array;
}

/** The exact values of one row, and its lower and upper bounds. */
interface Sample {
  exact: number[];
  lower: number[];
  upper: number[];
}

export interface Level {
  value: number;
  /** As in `Cells`: not 0 where the row has only bounds, of which `value` is then the tightest. */
  side: number;
  /** The number of exact cells that would give the same precision. */
  count: number;
  /** Cells further from `value` than this were left out, and there were `outliers` of them. */
  cut: number;
  outliers: number;
}

/**
 * Fits cell = factor[column] × (level[row] + noise) by maximum likelihood, with bounds as censored values
 * and with outliers left out. The noise variance is a + b × size[row]², and the factors average 1.
 */
export class TwoWayFit {
  /** NaN for a column without an exact cell, whose bounds then say nothing. */
  readonly factor: Float64Array;
  /** The standard deviation of one cell of each row. */
  readonly spread: Float64Array;
  /** False where no row has two cells, so that `spread` is only a guess. */
  hasSpread = false;
  /** False where the factors or the spreads were still moving at the last pass. */
  readonly converged: boolean;
  /** Absent for a row with no usable cell. */
  levels: (Level | undefined)[] = [];
  private readonly cells: Cells;
  private readonly start: Int32Array;
  private readonly expected: Float64Array;

  /** `expected` is a rough level for each row, up to a common factor. */
  constructor(cells: Cells, columnCount: number, expected: Float64Array, size: Float64Array) {
    this.cells = cells;
    this.start = new Int32Array(expected.length + 1);
    for (let k = 0; k < cells.row.length; k++) this.start[cells.row[k] + 1]++;
    for (let i = 0; i < expected.length; i++) this.start[i + 1] += this.start[i];
    this.factor = startingFactors(cells, columnCount, expected);
    const overall = normalise(this.factor);
    this.expected = expected.map((value) => value * overall);
    // Where a column lacks some rows, errors in the expected levels of its other rows would bias its factor.
    if (cells.row.length < expected.length * columnCount) {
      this.factor = startingFactors(cells, columnCount, this.medianLevels());
      normalise(this.factor);
    }
    this.spread = this.expected.map((value) => START_SPREAD * Math.abs(value) || 1);

    let settled = false;
    for (let pass = 0; ; pass++) {
      this.levels = Array.from(this.expected, (level, i) => {
        const [sample] = this.samplesOf(i);
        return sample && levelOf(sample, level, this.spread[i]);
      });
      if (settled || pass === MOST_PASSES) break;
      settled = this.improve(size);
    }
    this.converged = settled;
  }

  /** Each row's level from each group of columns alone: NaN without an exact cell. Group -1 is left out. */
  levelsByGroup(groupOf: Int32Array, groupCount: number): Float64Array[] {
    const result = Array.from({ length: groupCount }, () => new Float64Array(this.expected.length).fill(NaN));
    this.expected.forEach((expected, i) => {
      this.samplesOf(i, groupOf).forEach((sample, group) => {
        const level = levelOf(sample, expected, this.spread[i]);
        if (level.side === 0) result[group][i] = level.value;
      });
    });
    return result;
  }

  private medianLevels(): Float64Array {
    return this.expected.map((expected, i) => {
      const exact = this.samplesOf(i).at(0)?.exact ?? [];
      return exact.length > 1 ? centreOf(sampleOf(exact), expected) : expected;
    });
  }

  /** A row's cells over their factors, for each group of columns that has any. */
  private samplesOf(i: number, groupOf?: Int32Array): Sample[] {
    const { column, value, side } = this.cells;
    const samples: Sample[] = [];
    for (let k = this.start[i]; k < this.start[i + 1]; k++) {
      const scaled = value[k] / this.factor[column[k]];
      const group = groupOf ? groupOf[column[k]] : 0;
      if (Number.isNaN(scaled) || group < 0) continue;
      const sample = (samples[group] ??= { exact: [], lower: [], upper: [] });
      (side[k] === 0 ? sample.exact : side[k] > 0 ? sample.lower : sample.upper).push(scaled);
    }
    return samples;
  }

  /** One Newton step for the factors and one EM step for the spreads. Returns whether both have settled. */
  private improve(size: Float64Array): boolean {
    const { column, value, side } = this.cells;
    const [slope, curvature] = [new Float64Array(this.factor.length), new Float64Array(this.factor.length)];
    const [gram, moments] = [[new Float64Array(2), new Float64Array(2)], new Float64Array(2)];
    this.levels.forEach((level, i) => {
      if (!level || level.side !== 0 || this.start[i + 1] - this.start[i] - level.outliers < 2) return;
      const spread = this.spread[i];
      let [squares, freedom] = [0, -1];
      for (let k = this.start[i]; k < this.start[i + 1]; k++) {
        const off = value[k] / this.factor[column[k]] - level.value;
        if (!((side[k] === 0 ? Math.abs(off) : side[k] * off) <= level.cut)) continue;
        const t = (-side[k] * off) / spread;
        const pull = side[k] === 0 ? off / spread : side[k] * inverseMills(t);
        const weight = side[k] === 0 ? 1 : Math.abs(pull) * (Math.abs(pull) + t);
        slope[column[k]] += (pull * level.value) / spread;
        curvature[column[k]] += weight * (level.value / spread) ** 2;
        squares += pull ** 2 * spread ** 2;
        freedom += weight;
      }
      for (let a = 0; a < 2; a++) {
        moments[a] += (size[i] ** (2 * a) * squares) / spread ** 4;
        for (let b = 0; b < 2; b++) gram[a][b] += (size[i] ** (2 * (a + b)) * freedom) / spread ** 4;
      }
    });
    if (!(gram[0][0] > 0)) return true;

    this.hasSpread = true;
    let settled = true;
    slope.forEach((pull, j) => {
      const step = curvature[j] > 0 ? Math.min(Math.max(pull / curvature[j], -0.2), 0.2) : 0;
      this.factor[j] *= 1 + step;
      settled &&= Math.abs(step) < TOLERANCE;
    });
    normalise(this.factor);
    const [constant, proportional] = solveNonNegative(gram, moments, 1e-6);
    this.spread.forEach((previous, i) => {
      const least = TOLERANCE * Math.abs(this.expected[i]) || previous;
      this.spread[i] = Math.max(Math.sqrt(constant + proportional * size[i] ** 2), least);
      settled &&= Math.abs(this.spread[i] / previous - 1) < 0.1;
    });
    return settled;
  }
}

function startingFactors(
  { row, column, value, side }: Cells,
  count: number,
  expected: Float64Array,
): Float64Array {
  const [total, seen] = [new Int32Array(count), new Int32Array(count)];
  for (let k = 0; k < row.length; k++) if (side[k] === 0) total[column[k]]++;
  const ratios = Array.from(total, (): number[] => []);
  for (let k = 0; k < row.length; k++) {
    const j = column[k];
    if (side[k] !== 0 || seen[j]++ % Math.ceil(total[j] / (8 * MEDIAN_SAMPLE)) !== 0) continue;
    const ratio = value[k] / expected[row[k]];
    ratios[j].push(ratio > 0 && ratio < Infinity ? ratio : 1);
  }
  return Float64Array.from(ratios, (sample) => (sample.length > 0 ? median(sample) : NaN));
}

/** Scales the known factors to a mean of 1, and returns the mean that they had. */
function normalise(factors: Float64Array): number {
  const known = factors.filter((factor) => factor > 0);
  const mean = known.length > 0 ? known.reduce((sum, factor) => sum + factor) / known.length : 1;
  for (let j = 0; j < factors.length; j++) factors[j] /= mean;
  return mean;
}

function levelOf({ exact, lower, upper }: Sample, expected: number, spread: number): Level {
  if (exact.length === 0) return tightestBound(lower, upper, 0);
  const sample = sampleOf(exact);
  const centre = centreOf(sample, expected);
  let cut = Math.max(OUTLIER_DEVIATIONS * spread, OUTLIER_SHARE * Math.abs(centre));
  const isNear = (value: number): boolean => Math.abs(value - centre) <= cut;
  // A row may truly vary more than the rest.
  if (sample.length >= 5 && !exact.every(isNear))
    cut = Math.max(cut, OUTLIER_DEVIATIONS * robustDeviation(sample));

  const kept = exact.filter(isNear);
  const [floors, ceilings] = [lower.filter((b) => b <= centre + cut), upper.filter((b) => b >= centre - cut)];
  const contradicting = lower.length - floors.length + upper.length - ceilings.length;
  if (contradicting > kept.length) return tightestBound(lower, upper, exact.length);
  const outliers = exact.length - kept.length + contradicting;
  const { value, count } = censoredMean({ exact: kept, lower: floors, upper: ceilings }, spread);
  return { value, side: 0, count, cut, outliers };
}

function sampleOf(values: number[]): number[] {
  const stride = Math.ceil(values.length / MEDIAN_SAMPLE);
  return stride > 1 ? values.filter((_, k) => k % stride === 0) : values;
}

/** The median. The expected level breaks a tie, as between two values that disagree. */
function centreOf(sample: number[], expected: number): number {
  // Insertion is quickest for so few values, and this runs for every row in every pass.
  const sorted = sample.slice();
  for (let k = 1; k < sorted.length; k++) {
    const value = sorted[k];
    let at = k;
    for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
    sorted[at] = value;
  }
  const low = sorted[(sample.length - 1) >> 1];
  const high = sorted[sample.length >> 1];
  return Math.abs(low - expected) <= Math.abs(high - expected) ? low : high;
}

function tightestBound(lower: number[], upper: number[], outliers: number): Level {
  const side = lower.length >= upper.length ? 1 : -1;
  const value = side > 0 ? lower.reduce((a, b) => Math.max(a, b)) : upper.reduce((a, b) => Math.min(a, b));
  return { value, side, count: 1, cut: 0, outliers: outliers + Math.min(lower.length, upper.length) };
}

/**
 * The maximum-likelihood mean of normal values of which some are censored, found by Newton's method (Tobin,
 * "Estimation of Relationships for Limited Dependent Variables", 1958).
 */
function censoredMean({ exact, lower, upper }: Sample, spread: number): { value: number; count: number } {
  const plain = exact.reduce((sum, one) => sum + one) / exact.length;
  let [value, count] = [plain, exact.length];
  for (let step = 0; step < 20 && lower.length + upper.length > 0; step++) {
    let slope = (exact.length * (plain - value)) / spread;
    count = exact.length;
    for (const side of [1, -1]) {
      for (const bound of side > 0 ? lower : upper) {
        const t = (side * (value - bound)) / spread;
        const pull = inverseMills(t);
        slope += side * pull;
        count += pull * (pull + t);
      }
    }
    value += (spread * slope) / count;
    if (Math.abs(slope / count) < 0.01) break;
  }
  return { value, count };
}
