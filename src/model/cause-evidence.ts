import type { Cause, Consistency, PathMismatch, RelativeSize } from "./causes.ts";
import type { IntervalRow } from "./plot.ts";
import { signed } from "./words.ts";

export const SIZE_AXIS = "Slower than predicted (%), with 95% interval";

export function sizeText(relative: number): string {
  return `${signed(100 * relative, Math.abs(relative) < 0.1 ? 1 : 0)}%`;
}

export function sizeRow<Color>(
  label: string,
  { relative, relativeInterval: [low, high] }: RelativeSize,
  color: Color,
): Omit<IntervalRow, "color"> & { color: Color } {
  return { label, value: 100 * relative, interval: [100 * low, 100 * high], color };
}

/** Each measured path's mismatch with this cause alone left in, against the delay that it acts on. */
export function mismatchWith(
  cause: Cause,
  mismatch: PathMismatch,
): { path: number; x: number; y: number; isAffected: boolean }[] {
  const exposurePs = new Map(cause.exposure.path.map((path, i) => [path, cause.exposure.exposurePs[i]]));
  // A near miss was never taken out, so there is nothing to put back.
  const takenOut = cause.significant ? cause.relative : 0;
  return mismatch.path.map((path, i) => {
    const x = exposurePs.get(path) ?? 0;
    return { path, x, y: mismatch.afterPs[i] + takenOut * x, isAffected: exposurePs.has(path) };
  });
}

/** The `most` groups that differ most from the cause as a whole, in their own order, and a sentence to add if any were cut. */
export function tellingGroups(
  cause: Cause,
  { groups }: Consistency,
  most: number,
): { groups: Consistency["groups"]; cut: string } {
  const distance = ({ relative }: RelativeSize): number => Math.abs(relative - cause.relative);
  const furthest = new Set(groups.toSorted((a, b) => distance(b) - distance(a)).slice(0, most));
  return {
    groups: groups.filter((group) => furthest.has(group)),
    cut: groups.length > most ? ` The ${most} that differ most are shown.` : "",
  };
}
