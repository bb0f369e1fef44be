// Kernels between one point and many, from their dot products. `norm` and `norms` are 1/‖x‖ for the
// polynomial and ‖x‖² for the Gaussian. `add…` is out += weight · k, and `sum…` is Σ coefficient · k.

/** eˣ for x ≤ 0, to about 2e-7. It stops at e⁻⁴⁰, which keeps slow denormal numbers out of the solver. */
@inline
function exp(x: v128): v128 {
  const twos = f32x4.mul(f32x4.pmax(x, f32x4.splat(-40)), f32x4.splat(<f32>Math.LOG2E));
  // Adding 1.5 · 2²³ rounds to an integer, and leaves that integer in the lowest bits.
  const rounder = f32x4.splat(12582912);
  const rounded = f32x4.add(twos, rounder);
  const rest = f32x4.mul(f32x4.sub(twos, f32x4.sub(rounded, rounder)), f32x4.splat(<f32>Math.LN2));
  let series = f32x4.splat(1.0 / 720);
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(1.0 / 120));
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(1.0 / 24));
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(0.5));
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(series, rest), f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

@inline
function gaussian(dots: v128, norms: v128, norm: v128, gamma: v128): v128 {
  const negatedDistance = f32x4.sub(f32x4.add(dots, dots), f32x4.add(norms, norm));
  return exp(f32x4.mul(gamma, f32x4.pmin(negatedDistance, f32x4.splat(0))));
}

@inline
function polynomial(dots: v128, norms: v128, halfNorm: v128, degree: i32): v128 {
  const base = f32x4.add(f32x4.splat(0.5), f32x4.mul(f32x4.mul(dots, norms), halfNorm));
  let power = base;
  for (let k = 1; k < degree; k++) power = f32x4.mul(power, base);
  return power;
}

@inline
function total(lanes: v128): f64 {
  const low = <f64>f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return low + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3);
}

export function addGaussian(
  out: usize, dots: usize, norms: usize, norm: f32, gamma: f32, weight: f32, count: usize,
): void {
  const own = f32x4.splat(norm), gammas = f32x4.splat(gamma), weights = f32x4.splat(weight);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const k = gaussian(v128.load(dots + at), v128.load(norms + at), own, gammas);
    v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(weights, k)));
  }
}

export function sumGaussian(
  coefficients: usize, dots: usize, norms: usize, norm: f32, gamma: f32, count: usize,
): f64 {
  const own = f32x4.splat(norm), gammas = f32x4.splat(gamma);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const k = gaussian(v128.load(dots + at), v128.load(norms + at), own, gammas);
    sum = f32x4.add(sum, f32x4.mul(v128.load(coefficients + at), k));
  }
  return total(sum);
}

export function addPolynomial(
  out: usize, dots: usize, norms: usize, norm: f32, degree: i32, weight: f32, count: usize,
): void {
  const half = f32x4.splat(norm / 2), weights = f32x4.splat(weight);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const k = polynomial(v128.load(dots + at), v128.load(norms + at), half, degree);
    v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(weights, k)));
  }
}

export function sumPolynomial(
  coefficients: usize, dots: usize, norms: usize, norm: f32, degree: i32, count: usize,
): f64 {
  const half = f32x4.splat(norm / 2);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const k = polynomial(v128.load(dots + at), v128.load(norms + at), half, degree);
    sum = f32x4.add(sum, f32x4.mul(v128.load(coefficients + at), k));
  }
  return total(sum);
}
