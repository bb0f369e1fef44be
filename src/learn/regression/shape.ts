import type { Gls } from "./gls.ts";
import { addSparse, toDense, toSparse, type SparseVector } from "./sparse.ts";

const MOST_STEPS = 12;
const MOST_HALVINGS = 4;
const NUDGE = 1e-3;
/** A step that lowers the misfit by less than this share of the noise variance is not worth another. */
const SETTLED = 0.3;

/** A column that depends on a few parameters, each scaled so that a change of 1 is a large one. */
export interface Shape {
  columnAt(parameters: number[]): SparseVector;
  /** The nearest parameters that are allowed. */
  confine(parameters: number[]): number[];
}

/** The column's derivative by each parameter. */
export function tangents(shape: Shape, parameters: number[], rows: number): SparseVector[] {
  const column = shape.columnAt(parameters);
  return parameters.map((value, p) => {
    const difference = toDense(shape.columnAt(parameters.with(p, value + NUDGE)), rows);
    addSparse(difference, column, -1);
    return toSparse(difference.map((change) => change / NUDGE));
  });
}

/** The parameters with which the column best completes a fit, by Gauss-Newton with step halving. */
export function fitShape(others: Gls, shape: Shape, start: number[]): number[] {
  const evaluate = (parameters: number[]): { parameters: number[]; column: SparseVector; misfit: number } => {
    const column = shape.columnAt(parameters);
    return { parameters, column, misfit: others.refit([...others.columns, column]).misfit };
  };
  let best = evaluate(start);
  for (let step = 0; step < MOST_STEPS; step++) {
    const linear = others.refit([
      ...others.columns,
      best.column,
      ...tangents(shape, best.parameters, others.y.length),
    ]);
    const [size, ...slopes] = linear.coefficients.subarray(others.columns.length);
    if (size === 0 || best.misfit - linear.misfit <= (SETTLED * linear.misfit) / linear.freedom) break;

    const from = best;
    let stride = 1 / Math.max(1, ...slopes.map((slope) => Math.abs(slope / size)));
    for (let halving = 0; best === from && halving < MOST_HALVINGS; halving++, stride /= 2) {
      const trial = evaluate(
        shape.confine(from.parameters.map((value, p) => value + (stride * slopes[p]) / size)),
      );
      if (trial.misfit < from.misfit) best = trial;
    }
    if (from.misfit - best.misfit <= (SETTLED * best.misfit) / linear.freedom) break;
  }
  return best.parameters;
}
