export function clear(out: usize, count: usize): void {
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) v128.store(out + at, zero);
}

/** out += scale · x */
export function addScaled(out: usize, x: usize, scale: f32, count: usize): void {
  const scales = f32x4.splat(scale);
  for (let at: usize = 0; at < count << 2; at += 16) {
    v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(scales, v128.load(x + at))));
  }
}

/** As `addScaled`, where `out` holds f64. */
export function addScaledWide(out: usize, x: usize, scale: f64, count: usize): void {
  const scales = f64x2.splat(scale);
  for (let at: usize = 0; at < count << 2; at += 8) {
    const wide = f64x2.promote_low_f32x4(v128.load64_zero(x + at));
    const target = out + (at << 1);
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(scales, wide)));
  }
}

/** out[indices[k]] += scale · values[k], where `indices` holds i32. */
export function scatter(out: usize, indices: usize, values: usize, scale: f32, count: usize): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const target = out + (load<u32>(indices + at) << 2);
    store<f32>(target, load<f32>(target) + scale * load<f32>(values + at));
  }
}

/** out[k] = x[indices[k]], where `indices` holds i32. */
export function gather(out: usize, x: usize, indices: usize, count: usize): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    store<f32>(out + at, load<f32>(x + (load<u32>(indices + at) << 2)));
  }
}
