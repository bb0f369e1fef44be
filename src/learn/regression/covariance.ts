import type { Random } from "../random.ts";
import type { NormalEquations, Solver } from "./normal-equations.ts";
import { sparseDot, toDense, type SparseVector } from "./sparse.ts";

const MOST_REMEMBERED = 200;

/** The noise Z u + e: a variance for each shared effect in u, and for each row's own error in e. */
export interface Variances {
  effects: Float64Array;
  /** Infinity leaves a row out. */
  rows: Float64Array;
}

/** One simulated outcome of the noise. */
export interface Draw {
  effects: Float64Array;
  noise: Float64Array;
  /** Σ⁻¹ times `noise`. */
  solved: Float64Array;
}

/** Σ = Z diag(effects) Z' + diag(rows), which is never formed: solves go through Woodbury's identity. */
export class Covariance {
  readonly z: NormalEquations;
  readonly variances: Variances;
  /** How many rows are not left out. */
  readonly rowsInUse: number;
  private readonly weight: Float64Array;
  private readonly solver: Solver;
  private readonly solvedColumns = new Map<SparseVector, Float64Array>();
  private readonly forms = new WeakMap<SparseVector, number>();
  private readonly products = new WeakMap<SparseVector, WeakMap<SparseVector, number>>();

  constructor(z: NormalEquations, variances: Variances) {
    this.z = z;
    this.variances = variances;
    this.weight = variances.rows.map((variance) => 1 / variance);
    this.rowsInUse = this.weight.reduce((count, weight) => count + Number(weight > 0), 0);
    this.solver = z.solver(
      this.weight,
      variances.effects.map((variance) => 1 / variance),
    );
  }

  get converged(): boolean {
    return !this.solver.failed;
  }

  /** Σ⁻¹ v. */
  solve(v: Float64Array): Float64Array {
    const { weight, z } = this;
    const result = new Float64Array(v.length);
    for (let i = 0; i < v.length; i++) result[i] = weight[i] * v[i];
    const shared = z.rows.times(this.solver.solve(z.rows.combine(result)));
    for (let i = 0; i < v.length; i++) result[i] -= weight[i] * shared[i];
    return result;
  }

  /** Σ⁻¹ v for each v, sharing the passes over Z and its factor. */
  solveEach(vectors: Float64Array[]): Float64Array[] {
    const { weight, z } = this;
    const results = vectors.map((v) => {
      const weighted = new Float64Array(v.length);
      for (let i = 0; i < v.length; i++) weighted[i] = weight[i] * v[i];
      return weighted;
    });
    z.rows.timesEach(this.solver.solveEach(z.columns.timesEach(results))).forEach((shared, m) => {
      const result = results[m];
      for (let i = 0; i < result.length; i++) result[i] -= weight[i] * shared[i];
    });
    return results;
  }

  /** Σ⁻¹ x, remembered for the columns most recently asked for. */
  solveColumn(x: SparseVector): Float64Array {
    const { solvedColumns } = this;
    const solved = solvedColumns.get(x) ?? this.solve(toDense(x, this.weight.length));
    solvedColumns.delete(x);
    solvedColumns.set(x, solved);
    if (solvedColumns.size > MOST_REMEMBERED) solvedColumns.delete(solvedColumns.keys().next().value!);
    return solved;
  }

  /** x' Σ⁻¹ x, remembered. Most columns that are tried are never fitted, and need no more than this. */
  form(x: SparseVector): number {
    if (!this.forms.has(x)) {
      const weighted = toDense(x, this.weight.length);
      for (const i of x.index) weighted[i] *= this.weight[i];
      this.forms.set(x, sparseDot(x, weighted) - this.solver.form(this.z.rows.combine(weighted)));
    }
    return this.forms.get(x)!;
  }

  /** a' Σ⁻¹ b, given Σ⁻¹ b. A search refits on nearly the same columns again and again, so it is remembered. */
  product(a: SparseVector, b: SparseVector, solvedB: Float64Array): number {
    let known = this.products.get(a);
    if (!known) this.products.set(a, (known = new WeakMap()));
    if (!known.has(b)) known.set(b, sparseDot(a, solvedB));
    return known.get(b)!;
  }

  /** Simulates noise with the given variances. It uses random signs, which estimate second moments best. */
  draws(count: number, random: Random, variances = this.variances): Draw[] {
    const [effectSizes, ownSizes] = [variances.effects.map(Math.sqrt), variances.rows.map(Math.sqrt)];
    const effects = Array.from({ length: count }, () => withRandomSigns(effectSizes, random));
    const noises = this.z.rows.timesEach(effects);
    for (const noise of noises) {
      const own = withRandomSigns(ownSizes, random);
      for (let i = 0; i < noise.length; i++) noise[i] = this.weight[i] > 0 ? noise[i] + own[i] : 0;
    }
    return this.solveEach(noises).map((solved, m) => ({ effects: effects[m], noise: noises[m], solved }));
  }
}

function withRandomSigns(sizes: Float64Array, random: Random): Float64Array {
  const result = new Float64Array(sizes.length);
  for (let i = 0, bits = 0; i < result.length; i++, bits >>= 1) {
    if (i % 24 === 0) bits = random.below(1 << 24);
    result[i] = (2 * (bits & 1) - 1) * sizes[i];
  }
  return result;
}
