import { fixed, signed } from "./words.ts";

/** The unit in which some times are shown. */
export interface TimeScale {
  unit: string;
  psPerUnit: number;
}

export const PICOSECONDS: TimeScale = { unit: "ps", psPerUnit: 1 };

const LARGER: TimeScale[] = [
  { unit: "s", psPerUnit: 1e12 },
  { unit: "ms", psPerUnit: 1e9 },
  { unit: "µs", psPerUnit: 1e6 },
  { unit: "ns", psPerUnit: 1e3 },
];

/** Path delays stay in picoseconds up to here, so that they can be set beside their mismatch. */
const LONGEST_IN_PS = 1e5;

/** In a larger unit than picoseconds, this many decimals keep at least four digits of the largest value. */
export const SCALED_DECIMALS = 3;

/** The unit that suits the largest of some times. */
export function timeScaleOf(valuesPs: number[]): TimeScale {
  const largestPs = valuesPs.reduce((most, ps) => Math.max(most, Math.abs(ps)), 0);
  return (
    (largestPs >= LONGEST_IN_PS && LARGER.find(({ psPerUnit }) => largestPs >= psPerUnit)) || PICOSECONDS
  );
}

/** A time in the unit that suits it: "47.1 ps", "6.191 µs". */
export function timeText(ps: number, format = fixed): string {
  const scale = timeScaleOf([ps]);
  return `${format(ps / scale.psPerUnit, scale === PICOSECONDS ? 1 : SCALED_DECIMALS)} ${scale.unit}`;
}

export const signedTimeText = (ps: number): string => timeText(ps, signed);

/** Whether a column's header or an axis's title says that its values are in picoseconds. */
export const isInPicoseconds = (title: string): boolean => title.endsWith("(ps)");

export const retitled = (title: string, { unit }: TimeScale): string => title.replace(/\(ps\)$/, `(${unit})`);

/** The clock frequency at which a delay just fits into its `cycles` periods. */
export function megahertz(delayPs: number, cycles = 1): number | undefined {
  return delayPs > 0 ? (1e6 * cycles) / delayPs : undefined;
}
