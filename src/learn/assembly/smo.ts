// The two passes of one SMO step; ../svr/active-set.ts gives the mathematics.

/** The index that belongs to the largest lane. */
@inline
function bestIndex(values: v128, indices: v128): i32 {
  let best = f32x4.extract_lane(values, 0), index = i32x4.extract_lane(indices, 0);
  for (let lane = 1; lane < 4; lane++) {
    values = v128.shuffle<f32>(values, values, 1, 2, 3, 0);
    indices = v128.shuffle<i32>(indices, indices, 1, 2, 3, 0);
    if (f32x4.extract_lane(values, 0) > best) {
      best = f32x4.extract_lane(values, 0);
      index = i32x4.extract_lane(indices, 0);
    }
  }
  return index;
}

/** residuals -= step · (rowI - rowJ). Returns the index of the largest residual + up, or -1. */
export function stepAndSelect(
  residuals: usize, up: usize, rowI: usize, rowJ: usize, step: f32, count: usize,
): i32 {
  const steps = f32x4.splat(step), four = i32x4.splat(4);
  let best = f32x4.splat(-Infinity), bestAt = i32x4.splat(-1), indices = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const change = f32x4.mul(steps, f32x4.sub(v128.load(rowI + at), v128.load(rowJ + at)));
    const residual = f32x4.sub(v128.load(residuals + at), change);
    v128.store(residuals + at, residual);
    const gain = f32x4.add(residual, v128.load(up + at));
    // A new best is rare, so a branch is cheaper than carrying a maximum from turn to turn.
    const better = f32x4.gt(gain, best);
    if (v128.any_true(better)) {
      bestAt = v128.bitselect(indices, bestAt, better);
      best = f32x4.pmax(best, gain);
    }
    indices = i32x4.add(indices, four);
  }
  return bestIndex(best, bestAt);
}

/**
 * The j that maximises violation² / curvature, where the violation is gainI - (residual + down).
 * Returns -1 where no violation exceeds the tolerance.
 */
export function selectPartner(
  residuals: usize, down: usize, diagonal: usize, rowI: usize,
  gainI: f32, diagonalI: f32, leastCurvature: f32, tolerance: f32, count: usize,
): i32 {
  const gains = f32x4.splat(gainI), own = f32x4.splat(diagonalI), least = f32x4.splat(leastCurvature);
  const tolerances = f32x4.splat(tolerance), zero = f32x4.splat(0), four = i32x4.splat(4);
  let best = zero, violated = zero, bestAt = i32x4.splat(-1), indices = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const loss = f32x4.add(v128.load(residuals + at), v128.load(down + at));
    const violation = f32x4.pmax(f32x4.sub(gains, loss), zero);
    violated = v128.or(violated, f32x4.gt(violation, tolerances));
    const k = v128.load(rowI + at);
    const curvature = f32x4.pmax(f32x4.sub(f32x4.add(own, v128.load(diagonal + at)), f32x4.add(k, k)), least);
    const decrease = f32x4.div(f32x4.mul(violation, violation), curvature);
    const better = f32x4.gt(decrease, best);
    if (v128.any_true(better)) {
      bestAt = v128.bitselect(indices, bestAt, better);
      best = f32x4.pmax(best, decrease);
    }
    indices = i32x4.add(indices, four);
  }
  return v128.any_true(violated) ? bestIndex(best, bestAt) : -1;
}
