type Sample = ArrayLike<number>;

/** Turns a median absolute deviation into the standard deviation of a normal distribution. */
const MAD_TO_SIGMA = 1.4826;

export function mean(values: Sample): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

function covariance(x: Sample, y: Sample): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - meanX) * (y[i] - meanY);
  return sum / (x.length - 1);
}

/** The sample standard deviation; NaN for fewer than two values. */
export function deviation(values: Sample): number {
  return values.length < 2 ? NaN : Math.sqrt(covariance(values, values));
}

export function quantile(values: Sample, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

export function median(values: Sample): number {
  return quantile(values, 0.5);
}

/** A standard deviation that outliers do not move. */
export function robustDeviation(values: Sample): number {
  const centre = median(values);
  return MAD_TO_SIGMA * median(Float64Array.from(values).map((value) => Math.abs(value - centre)));
}

/** Pearson's r; NaN where either side is constant. */
export function correlation(x: Sample, y: Sample): number {
  return covariance(x, y) / (deviation(x) * deviation(y));
}

/** 1 for the smallest value. Ties share the mean of their ranks. */
export function ranks(values: Sample): Float64Array {
  const order = Int32Array.from(values, (_, i) => i).sort((a, b) => values[a] - values[b]);
  const result = new Float64Array(values.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let i = start; i < end; i++) result[order[i]] = (start + end + 1) / 2;
  }
  return result;
}

/** At most `count` of the items, evenly spaced. */
export function evenSample<T>(items: T[], count: number): T[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_, i) => i % step === 0);
}
