import type { Observations } from "../../model/dataset.ts";
import { EXACT } from "../../model/silicon.ts";

/** Results in the order of their files, already as launch-to-capture times. */
export type Readings = Omit<Observations, "repeats">;

/** The indexes of `keys` in ascending order of key, by counting sort. */
function orderBy(keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (const key of keys) next[key + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return order;
}

/**
 * Sorts results by path, and makes one observation of the repeats on a die: the mean of the exact
 * ones, else the tightest bound. `outranked` counts the bounds that this makes redundant.
 */
export function combineRepeats(
  readings: Readings,
  pathCount: number,
  dieCount: number,
): { observations: Observations; outranked: number } {
  const total = readings.path.length;
  const [path, die] = [new Int32Array(total), new Int32Array(total)];
  const [measuredPs, bound, repeats] = [
    new Float64Array(total),
    new Int8Array(total),
    new Uint32Array(total),
  ];
  const latestOfDie = new Int32Array(dieCount).fill(-1);
  let count = 0;
  let outranked = 0;
  for (const i of orderBy(readings.path, pathCount)) {
    const valuePs = readings.measuredPs[i];
    const side = readings.bound[i];
    let at = latestOfDie[readings.die[i]];
    if (at < 0 || path[at] !== readings.path[i]) {
      at = latestOfDie[readings.die[i]] = count++;
      path[at] = readings.path[i];
      die[at] = readings.die[i];
    } else if (side === EXACT && bound[at] === EXACT) {
      measuredPs[at] += (valuePs - measuredPs[at]) / ++repeats[at];
      continue;
    } else {
      outranked++;
      const tighter = side === bound[at] && side * (valuePs - measuredPs[at]) > 0;
      if (side !== EXACT && !tighter) continue;
    }
    measuredPs[at] = valuePs;
    bound[at] = side;
    repeats[at] = 1;
  }
  const observations = {
    path: path.subarray(0, count),
    die: die.subarray(0, count),
    measuredPs: measuredPs.subarray(0, count),
    bound: bound.subarray(0, count),
    repeats: repeats.subarray(0, count),
  };
  return { observations, outranked };
}
