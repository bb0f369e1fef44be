import { quantile } from "../statistics.ts";

/** A reading of the largest of some unknown, positive values. */
export interface Maximum {
  /** The indices of the unknowns whose maximum was read. */
  members: number[];
  value: number;
  /** 0 for an exact reading, 1 if the true maximum is above `value`, and -1 if it is below. */
  side: number;
  /** The variance that this reading has in addition to the noise of all readings. */
  variance: number;
}

/** What the readings prove with no model. */
export interface Bounds {
  /** For each unknown, its smallest reading; Infinity where it has none. */
  upper: Float64Array;
  /** For each unknown, the bound from readings that no other member can account for; 0 where there is none. */
  lower: Float64Array;
  /** For each reading, whether it is larger than any of its members can be. */
  unexplained: boolean[];
}

/** The share by which a reading may always exceed its largest member. */
const LEAST_TOLERANCE = 0.03;
/** A reading may exceed its members by this many times the upper quartile of all such excesses, and still be noise. */
const QUARTILES_TOLERATED = 4;

export function boundsOf(readings: Maximum[], count: number): Bounds {
  const upper = new Float64Array(count).fill(Infinity);
  for (const { members, value, side } of readings)
    if (side <= 0) for (const i of members) upper[i] = Math.min(upper[i], value);
  const excess = ({ members, value }: Maximum): number =>
    Math.max(1 - members.reduce((most, i) => Math.max(most, upper[i]), 0) / value, 0);
  const exact = readings.filter(({ side, members }) => side === 0 && members.length > 0);
  const tolerance = Math.max(LEAST_TOLERANCE, QUARTILES_TOLERATED * quantile(exact.map(excess), 0.75) || 0);

  const lower = new Float64Array(count);
  const unexplained = readings.map(({ members, value, side, variance }) => {
    if (side < 0) return false;
    const least = value * (1 - tolerance) - 3 * Math.sqrt(variance);
    const able = members.filter((i) => upper[i] >= least);
    if (able.length === 1) {
      const [i] = able;
      lower[i] = Math.max(lower[i], Math.min(members.length === 1 ? value : least, upper[i]));
    }
    return able.length === 0;
  });
  return { upper, lower, unexplained };
}
