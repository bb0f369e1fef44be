import jStat from "jstat";

/** Standard deviations on either side of a 95% interval. */
export const Z_95 = 1.96;

export function normalCdf(z: number): number {
  return jStat.erfc(-z / Math.SQRT2) / 2;
}

/** The |t| that noise exceeds with the given chance. */
export function criticalT(chance: number, freedom: number): number {
  return freedom > 1e4
    ? -jStat.normal.inv(chance / 2, 0, 1)
    : -jStat.studentt.inv(chance / 2, Math.max(freedom, 1));
}

/** The chance that noise gives a chi-square this large. */
export function chiSquareTail(statistic: number, freedom: number): number {
  return 1 - jStat.chisquare.cdf(statistic, freedom);
}

/** The chance that noise gives a ratio of variances this large. */
export function fTail(ratio: number, numeratorFreedom: number, denominatorFreedom: number): number {
  return ratio === Infinity ? 0 : 1 - jStat.centralF.cdf(ratio, numeratorFreedom, denominatorFreedom);
}

/** φ(t) / Φ(t), the slope of log Φ. Far below zero Φ rounds away, and a continued fraction takes over. */
export function inverseMills(t: number): number {
  if (t < -5) return -t - 1 / (t + 2 / (t + 3 / (t + 4 / t)));
  return Math.exp((-t * t) / 2) / Math.sqrt(2 * Math.PI) / normalCdf(t);
}
