/** The x at which a falling curve lies farthest below its chord; absent where it does not bend. */
export function elbowOf(xs: number[], ys: number[]): number | undefined {
  const slope = (ys.at(-1)! - ys[0]) / (xs.at(-1)! - xs[0]);
  const sags = xs.map((x, i) => ys[0] + slope * (x - xs[0]) - ys[i]);
  const deepest = Math.max(...sags);
  return deepest > 1e-9 * Math.abs(ys[0]) ? xs[sags.indexOf(deepest)] : undefined;
}
