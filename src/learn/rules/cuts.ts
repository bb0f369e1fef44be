const MOST_DEPTH = 2;

/** The rows that share one value of a feature. */
export interface Tally {
  value: number;
  rows: number;
  positives: number;
}

/** The description length of the labels, in bits. */
function bits(rows: number, positives: number): number {
  const part = (count: number): number => (count > 0 ? -count * Math.log2(count / rows) : 0);
  return part(positives) + part(rows - positives);
}

/**
 * Where to cut a feature so that the labels on each side are purest, given its values in ascending order. The best
 * cut is always made, since it may be useful only together with another feature. Each further cut must shorten the
 * description of the labels by more bits than it takes to describe the cut.
 *
 * See Fayyad and Irani, "Multi-Interval Discretization of Continuous-Valued Attributes for Classification
 * Learning", 1993.
 */
export function entropyCuts(tallies: Tally[], depth = 1): number[] {
  const rows = tallies.reduce((sum, tally) => sum + tally.rows, 0);
  const positives = tallies.reduce((sum, tally) => sum + tally.positives, 0);
  let best = { after: -1, bits: Infinity };
  for (let k = 0, rowsBelow = 0, positivesBelow = 0; k < tallies.length - 1; k++) {
    rowsBelow += tallies[k].rows;
    positivesBelow += tallies[k].positives;
    const split = bits(rowsBelow, positivesBelow) + bits(rows - rowsBelow, positives - positivesBelow);
    if (split < best.bits) best = { after: k, bits: split };
  }
  if (best.after < 0 || (depth > 1 && bits(rows, positives) - best.bits < Math.log2(7 * rows))) return [];
  const cut = roundestBetween(tallies[best.after].value, tallies[best.after + 1].value);
  if (depth === MOST_DEPTH) return [cut];
  const [below, above] = [tallies.slice(0, best.after + 1), tallies.slice(best.after + 1)];
  return [...entropyCuts(below, depth + 1), cut, ...entropyCuts(above, depth + 1)];
}

/** The number with the fewest digits that is at least `low` and below `high`. */
function roundestBetween(low: number, high: number): number {
  if (low <= 0 && high > 0) return 0;
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(((low + high) / 2).toPrecision(digits));
    if (rounded >= low && rounded < high) return rounded;
  }
  return low;
}
