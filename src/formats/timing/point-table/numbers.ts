const [SPACE, MINUS, DOT, ZERO, NINE] = [" ", "-", ".", "0", "9"].map((char) => char.charCodeAt(0));
/** What Synopsys tools print beside a delay to say where it came from. */
const MARKS = "&*#+@H";
const MOST_NUMBERS = 32;
const POWERS_OF_TEN = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`));

export function skipSpaces(line: string, from: number): number {
  let i = from;
  while (i < line.length && line.charCodeAt(i) === SPACE) i++;
  return i;
}

export function wordEnd(line: string, from: number): number {
  const space = line.indexOf(" ", from);
  return space < 0 ? line.length : space;
}

/** The numbers of one row, with where each ends. It allocates nothing, because this is an import's hot loop. */
export class RowNumbers {
  readonly values = new Float64Array(MOST_NUMBERS);
  readonly ends = new Int32Array(MOST_NUMBERS);
  readonly decimals = new Int32Array(MOST_NUMBERS);
  count = 0;

  /** Takes the word at `start` if it is a number, with or without a mark. Returns its end, or else -1. */
  take(line: string, start: number): number {
    const first = line.charCodeAt(start) === MINUS ? start + 1 : start;
    let digits = 0;
    let dot = -1;
    let i = first;
    for (; i < line.length; i++) {
      const code = line.charCodeAt(i);
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === DOT && dot < 0 && i > first) dot = i;
      else break;
    }
    if (i === first || i - first >= POWERS_OF_TEN.length || this.count === MOST_NUMBERS) return -1;
    const end = i < line.length && line.charCodeAt(i) !== SPACE && MARKS.includes(line[i]) ? i + 1 : i;
    if (end < line.length && line.charCodeAt(end) !== SPACE) return -1;
    const n = this.count++;
    this.decimals[n] = dot < 0 ? 0 : i - dot - 1;
    this.values[n] = (first > start ? -digits : digits) / POWERS_OF_TEN[this.decimals[n]];
    this.ends[n] = i;
    return end;
  }
}
