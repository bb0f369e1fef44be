import type { Gram } from "../kernels/gram.ts";
import { RowCache } from "../kernels/row-cache.ts";
import { padded } from "../kernels/workspace.ts";

export interface SvrParameters {
  c: number;
  epsilon: number;
}

/** The solver's variables for every point: β, and the residuals y - Kβ. */
export interface DualState {
  beta: Float64Array;
  residuals: Float64Array;
}

/** Stands in for the curvature between two points that are equal to single precision. */
const LEAST_CURVATURE = 1e-7;

/** Raising β lowers the objective at the rate residual + `upOffset`. */
export function upOffset(beta: number, { c, epsilon }: SvrParameters): number {
  if (beta >= c) return -Infinity;
  return beta < 0 ? epsilon : -epsilon;
}

/** Lowering β raises the objective at the rate residual + `downOffset`. */
export function downOffset(beta: number, parameters: SvrParameters): number {
  return -upOffset(-beta, parameters);
}

/**
 * Sequential minimal optimisation of the `active` points' β, with all others held fixed. Each step raises the βᵢ
 * that gains most, and lowers the βⱼ that makes the best pair with it. The points are packed together in single
 * precision, so that both passes of a step are SIMD loops without gaps. `state` is left as it was.
 *
 * See Fan, Chen and Lin, "Working Set Selection Using Second Order Information for Training Support Vector
 * Machines", 2005.
 */
export function optimiseActive(
  gram: Gram,
  active: Int32Array,
  state: DualState & { bias: number },
  parameters: SvrParameters,
  { tolerance, mostSteps }: { tolerance: number; mostSteps: number },
): { beta: Float64Array; steps: number } {
  const { workspace } = gram;
  const { simd } = workspace;
  const count = active.length;
  const beta = new Float64Array(count);
  const [residuals, diagonal] = [workspace.floats(count), workspace.floats(count)];
  const up = workspace.floats(padded(count)).fill(-Infinity);
  const down = workspace.floats(padded(count)).fill(Infinity);
  const setBeta = (k: number, value: number): void => {
    beta[k] = value;
    up[k] = upOffset(value, parameters);
    down[k] = downOffset(value, parameters);
  };
  active.forEach((point, k) => {
    setBeta(k, state.beta[point]);
    // Only differences between residuals matter, and shifted residuals lose fewer digits in single precision.
    residuals[k] = state.residuals[point] - state.bias;
    diagonal[k] = gram.diagonal[point];
  });
  const rows = packedRows(gram, active);
  const memory = workspace.allFloats();
  const [atResiduals, atDiagonal, atUp, atDown] = [residuals, diagonal, up, down].map((v) => v.byteOffset);

  let steps = 0;
  let i = simd.stepAndSelect(atResiduals, atUp, atDiagonal, atDiagonal, 0, count);
  for (; i >= 0 && steps < mostSteps; steps++) {
    const rowI = rows.address(i);
    const gain = residuals[i] + up[i];
    const j = simd.selectPartner(
      atResiduals,
      atDown,
      atDiagonal,
      rowI,
      gain,
      diagonal[i],
      LEAST_CURVATURE,
      tolerance,
      count,
    );
    if (j < 0) break;
    const curvature = Math.max(diagonal[i] + diagonal[j] - 2 * memory[rowI / 4 + j], LEAST_CURVATURE);
    // A step ends at a bound, or at zero, where |β| has its kink.
    const ceiling = beta[i] < 0 ? 0 : parameters.c;
    const floor = beta[j] > 0 ? 0 : -parameters.c;
    const [roomI, roomJ] = [ceiling - beta[i], beta[j] - floor];
    const step = Math.min((gain - residuals[j] - down[j]) / curvature, roomI, roomJ);
    setBeta(i, step === roomI ? ceiling : beta[i] + step);
    setBeta(j, step === roomJ ? floor : beta[j] - step);
    i = simd.stepAndSelect(atResiduals, atUp, rowI, rows.address(j), step, count);
  }
  return { beta, steps };
}

/** The Gram matrix of the active points alone. */
function packedRows(gram: Gram, active: Int32Array): Pick<RowCache, "address"> {
  if (active.length === gram.size) return { address: (k) => gram.rowAddress(k) };
  const { workspace } = gram;
  // The padding repeats point 0, so that the ends of the packed rows hold ordinary numbers.
  const indices = workspace.integers(padded(active.length));
  indices.set(active);
  return new RowCache(workspace, active.length, gram.cacheBytes, (k, out) =>
    workspace.simd.gather(out, gram.rowAddress(active[k]), indices.byteOffset, indices.length),
  );
}
