import type { Problem } from "../../learn/regression/noise.ts";
import { AT_LEAST, EXACT } from "../../model/silicon.ts";
import type { Dataset } from "../../model/dataset.ts";
import type { PathMeans } from "./path-means.ts";

/** One die against the others, as a problem with the same random effects as the paths' means have. */
export interface DieResiduals extends Problem {
  /** Whether the die has a result for the path, and other dies a value to compare it with. */
  isMeasured: Uint8Array;
}

/** Gives a function from a die to how much slower each path is on it, at equal speed, than on the other dies. */
export function dieResiduals(
  { observations, dies }: Dataset,
  means: PathMeans,
): (die: number) => DieResiduals {
  const { path, die, measuredPs, bound } = observations;
  const { byDie, datasetIndex, typicalPs, problem } = means;
  const rowOf = new Map(datasetIndex.map((index, row) => [index, row]));
  const rows = Int32Array.from(byDie.levels, (_, index) => rowOf.get(index) ?? -1);
  // Each die's observations form a linked list, since they are sorted by path.
  const [first, next] = [new Int32Array(dies.length).fill(-1), new Int32Array(die.length)];
  for (let k = 0; k < die.length; k++) [next[k], first[die[k]]] = [first[die[k]], k];

  const known = new Float64Array(datasetIndex.length);
  return (j) => {
    // A missing result is a bound that says nothing: the path takes at least no time.
    const [y, side] = [known.map(() => -typicalPs), new Int8Array(known.length).fill(AT_LEAST)];
    const isMeasured = new Uint8Array(known.length);
    for (let k = first[j]; k >= 0; k = next[k]) {
      const [level, row] = [byDie.levels[path[k]], rows[path[k]]];
      if (level?.side !== EXACT) continue;
      const offPs = measuredPs[k] / byDie.factor[j] - level.value;
      const isInMean = bound[k] === EXACT && Math.abs(offPs) <= level.cut;
      const others = level.count - Number(isInMean);
      if (others < 1) continue;
      y[row] = (offPs * level.count) / others;
      side[row] = bound[k];
      isMeasured[row] = 1;
    }
    return { ...problem, heavyTailed: undefined, y, side, known, isMeasured };
  };
}
