import type { Gram } from "../kernels/gram.ts";
import { downOffset, optimiseActive, upOffset, type DualState, type SvrParameters } from "./active-set.ts";

export interface SvrOptions extends SvrParameters {
  /** The points to learn from, ascending. The default is all; the others are only predicted. */
  training?: Int32Array;
  /** The largest violation of optimality that is accepted, in the targets' unit. */
  tolerance?: number;
  /** SMO steps for each training point, after which the fit is returned unconverged. */
  mostStepsEach?: number;
  /** A feasible β to start from: within ±C, summing to zero, and zero outside `training`. */
  start?: Float64Array;
}

/** f(x) = Σ βᵢ k(xᵢ, x) + bias */
export interface SvrFit {
  beta: Float64Array;
  bias: number;
  /** y - f(x) at every point, trained on or not. */
  errors: Float64Array;
  /** The objective of the dual problem, as LIBSVM prints it. */
  objective: number;
  steps: number;
  converged: boolean;
}

// A round ends when the violation has fallen to this share, or after this many steps for each point.
const ROUND_REDUCTION = 0.1;
const ROUND_STEPS_EACH = 2;

/**
 * ε-support vector regression (Smola and Schölkopf, "A Tutorial on Support Vector Regression", 2004), by its dual
 * in β = α - α*:
 *
 *     minimise ½ βᵀKβ - yᵀβ + ε Σ|βᵢ|   subject to   Σβᵢ = 0,  -C ≤ βᵢ ≤ C
 *
 * It works in rounds. Each shrinks the problem to the points that can still move, optimises those, and
 * brings every residual up to date in double precision, by which alone convergence is judged.
 */
export function fitSvr(gram: Gram, targets: Float64Array, options: SvrOptions): SvrFit {
  const { workspace } = gram;
  const { tolerance = 1e-3, mostStepsEach = 1000, c, epsilon } = options;
  const training = options.training ?? new Int32Array(gram.size).map((_, i) => i);
  const parameters = { c, epsilon };
  return workspace.scoped(() => {
    const state = { beta: new Float64Array(gram.size), residuals: workspace.doubles(gram.size) };
    state.residuals.set(targets);
    options.start?.forEach((beta, point) => setBeta(gram, state, point, beta));

    for (let steps = 0, stalled = false; ;) {
      const { highest, lowest } = biasRange(state, training, parameters);
      const [violation, bias] = [highest - lowest, (highest + lowest) / 2];
      const converged = violation <= tolerance;
      if (converged || stalled || steps >= mostStepsEach * training.length) {
        return { ...solution(state, targets, epsilon, bias), steps, converged };
      }
      const active = training.filter((point) => {
        const [beta, residual] = [state.beta[point], state.residuals[point]];
        return (
          residual + upOffset(beta, parameters) >= lowest ||
          residual + downOffset(beta, parameters) <= highest
        );
      });
      // Aiming a little below the tolerance keeps rounding from calling for one more round.
      const goal = Math.max(0.9 * tolerance, ROUND_REDUCTION * violation);
      const limits = { tolerance: goal, mostSteps: ROUND_STEPS_EACH * training.length };
      const round = workspace.scoped(() =>
        optimiseActive(gram, active, { ...state, bias }, parameters, limits),
      );
      active.forEach((point, k) => setBeta(gram, state, point, round.beta[k]));
      steps += round.steps;
      stalled = round.steps === 0;
    }
  });
}

function setBeta(gram: Gram, { beta, residuals }: DualState, point: number, value: number): void {
  if (value === beta[point]) return;
  gram.workspace.simd.addScaledWide(
    residuals.byteOffset,
    gram.rowAddress(point),
    beta[point] - value,
    gram.size,
  );
  beta[point] = value;
}

/** β is optimal when some bias lies above `highest` and below `lowest`. */
function biasRange(
  { beta, residuals }: DualState,
  training: Int32Array,
  parameters: SvrParameters,
): { highest: number; lowest: number } {
  let [highest, lowest] = [-Infinity, Infinity];
  for (const point of training) {
    highest = Math.max(highest, residuals[point] + upOffset(beta[point], parameters));
    lowest = Math.min(lowest, residuals[point] + downOffset(beta[point], parameters));
  }
  return { highest, lowest };
}

function solution(
  { beta, residuals }: DualState,
  targets: Float64Array,
  epsilon: number,
  bias: number,
): Omit<SvrFit, "steps" | "converged"> {
  const objective = beta.reduce(
    (sum, value, i) => sum + epsilon * Math.abs(value) - (value * (targets[i] + residuals[i])) / 2,
    0,
  );
  return { beta, bias, errors: residuals.map((residual) => residual - bias), objective };
}
