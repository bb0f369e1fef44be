import type { Random } from "../random.ts";
import { Cholesky } from "../regression/cholesky.ts";
import { SparseMatrix } from "../regression/matrix.ts";
import { minimumDegree, type Elimination } from "../regression/ordering.ts";
import { SelectedInverse } from "./selected-inverse.ts";

/** Effects that share one variance. */
export interface Family {
  /** A first guess at the standard deviation of its effects. */
  deviation: number;
  /** Whether the guess is kept, and not estimated from the data. */
  fixed?: boolean;
}

/** The unknowns given a Gaussian observation of each. */
export interface Posterior {
  mean: Float64Array;
  variance: Float64Array;
  /** In the order that the effects were given. */
  effects: Float64Array;
  /**
   * A new estimate of each family's standard deviation, which makes these observations more likely (MacKay,
   * "Bayesian Interpolation", 1992).
   */
  deviations: number[];
  /** One joint draw of the errors in `mean`. */
  drawErrors(random: Random): Float64Array;
}

/** The first guess has the weight of this many effects, so that a family with little data keeps a variance above 0. */
const GUESS_WEIGHT = 0.5;

/** Unknowns that are base + Z u, for a sparse Z and independent Gaussian effects u. */
export class LinearPrior {
  readonly base: Float64Array;
  readonly families: Family[];
  private readonly stepOf: Int32Array;
  // From here on, effects are numbered in order of elimination.
  private readonly familyOf: number[];
  private readonly columns: SparseMatrix;
  private readonly rows: SparseMatrix;
  private readonly pattern: Elimination;

  /** Gives undefined where one solve would take more than `mostWork` multiplications. */
  static within(
    mostWork: number,
    base: Float64Array,
    columns: SparseMatrix,
    familyOf: number[],
    families: Family[],
  ): LinearPrior | undefined {
    const pattern = minimumDegree(columns.transposed(), columns, mostWork);
    return pattern && new LinearPrior(base, columns, familyOf, families, pattern);
  }

  private constructor(
    base: Float64Array,
    columns: SparseMatrix,
    familyOf: number[],
    families: Family[],
    { order, stepOf, start, row }: Elimination,
  ) {
    this.base = base;
    this.families = families;
    this.stepOf = stepOf;
    this.familyOf = Array.from(order, (j) => familyOf[j]);
    this.columns = SparseMatrix.of(
      Array.from(order, (j) => columns.row(j)),
      base.length,
    );
    this.rows = this.columns.transposed();
    const steps = order.map((_, step) => step);
    this.pattern = { order: steps, stepOf: steps, start, row: row.map((j) => stepOf[j]) };
  }

  /** Unknown i is observed with precision `precision[i]`, and `shift[i]` is that times the observed value. */
  given(precision: Float64Array, shift: Float64Array, deviations: number[]): Posterior {
    const { base, rows, columns, pattern } = this;
    const ridge = Float64Array.from(this.familyOf, (family) => deviations[family] ** -2);
    const factor = new Cholesky(pattern, rows, columns, precision, ridge);
    const inverse = new SelectedInverse(pattern, factor);
    const effects = factor.solve(columns.times(shift.map((value, i) => value - precision[i] * base[i])));
    return {
      mean: rows.times(effects).map((value, i) => base[i] + value),
      variance: inverse.forms(rows),
      effects: effects.map((_, j) => effects[this.stepOf[j]]),
      deviations: this.likelier(effects, inverse.diagonal, ridge),
      drawErrors(random) {
        const right = columns.times(precision.map((weight) => random.normal() * Math.sqrt(weight)));
        for (let j = 0; j < right.length; j++) right[j] += random.normal() * Math.sqrt(ridge[j]);
        return rows.times(factor.solve(right));
      },
    };
  }

  private likelier(effects: Float64Array, variance: Float64Array, ridge: Float64Array): number[] {
    const squares = this.families.map(({ deviation }) => GUESS_WEIGHT * deviation ** 2);
    const determined = this.families.map(() => GUESS_WEIGHT);
    this.familyOf.forEach((family, j) => {
      squares[family] += effects[j] ** 2;
      determined[family] += 1 - variance[j] * ridge[j];
    });
    return this.families.map(({ deviation, fixed }, family) =>
      fixed ? deviation : Math.sqrt(squares[family] / determined[family]),
    );
  }
}
