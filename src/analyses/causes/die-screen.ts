// A screening test for die defects, so that only the odd die needs a search of its own.
import { Random } from "../../learn/random.ts";
import { Gls } from "../../learn/regression/gls.ts";
import { SparseMatrix } from "../../learn/regression/matrix.ts";
import { fitUnder, rowVariances, variancesAt } from "../../learn/regression/noise.ts";
import { meanSquares } from "../../learn/regression/sparse.ts";
import { robustDeviation } from "../../learn/statistics.ts";
import type { DieResiduals } from "./die-residuals.ts";
import type { GateCandidate } from "./gate-candidates.ts";

const DRAWS = 24;
/** A die gets a search of its own if the screen puts a gate at this share of its threshold. */
const WORTH_SEARCHING = 0.85;
/** A result this many deviations out may be a bad reading. */
export const STRAY_Z = 5.5;

/**
 * All dies share one covariance, which makes it quick. What is not measured is taken to be as on the other dies, and
 * the error of that counts as noise.
 */
export class DieScreen {
  private readonly gates: GateCandidate[];
  private readonly columns: SparseMatrix;
  private readonly fit: Gls;
  /** x' P x for each gate, the diagonal of P, and the diagonal of Σ. */
  private readonly information: Float64Array;
  private readonly precision: Float64Array;
  private readonly variance: Float64Array;

  constructor(
    gates: GateCandidate[],
    anyDie: DieResiduals,
    sizes: Float64Array,
    missingShare: Float64Array,
    seed: number,
  ) {
    this.gates = gates;
    this.columns = SparseMatrix.of(
      gates.map(({ column }) => column),
      anyDie.y.length,
    );
    this.variance = rowVariances(anyDie, variancesAt(anyDie, sizes));
    const extra = this.variance.map((variance, i) => variance * missingShare[i]);
    this.fit = fitUnder(anyDie, { sizes, response: anyDie.y, extra });
    const draws = this.fit.covariance
      .draws(DRAWS, new Random(seed))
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
