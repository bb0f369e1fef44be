import type { Cause, CauseAnalysis, Consistency, DieDefect, RelativeSize } from "./causes.ts";
import { basisSentences } from "./corners.ts";
import type { IntervalRow } from "./plot.ts";
import { conditionName } from "./silicon.ts";
import { countOf, signed } from "./words.ts";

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

/** Which conditions a diagnosis covers, and what silicon was compared with at the first. */
export function conditionSentences({ conditions = [], prediction }: CauseAnalysis): string[] {
  const names = conditions.map(({ name }) => name);
  const covered = `Causes were sized at ${countOf(names.length, "condition")}: ${names.join("; ")}. The other figures are at ${names[0]}.`;
  return [...(names.length > 1 ? [covered] : []), ...basisSentences(prediction)];
}

/** Whether a cause's size by condition is among the first things to show of it. */
export function dependsOnCondition({ consistency, absentAt = [] }: Cause): boolean {
  return (
    absentAt.length > 0 ||
    consistency.some(({ across, verdict }) => across === "condition" && verdict === "varies")
  );
}

/** A cause's sizes as a curve against voltage for each temperature. Empty without two voltages to compare. */
export function sizeByVoltage({
  across,
  groups,
}: Consistency): { name: string; points: Consistency["groups"] }[] {
  const voltages = new Set(groups.map(({ voltageV }) => voltageV));
  if (across !== "condition" || voltages.size < 2 || voltages.has(undefined)) return [];
  const ascending = groups.toSorted((a, b) => a.voltageV! - b.voltageV!);
  return Array.from(
    Map.groupBy(ascending, ({ temperatureC }) => temperatureC),
    ([temperatureC, points]) => ({ name: conditionName({ temperatureC }), points }),
  );
}

/** A surface's size, in percent, at evenly spaced places across it. */
export function surfaceSizes({ region, relative }: Cause): { x: number; y: number; value: number }[] {
  if (!region?.grid) return [];
  const { bounds, weights } = region.grid;
  const at = (from: number, to: number, k: number): number => from + ((to - from) * k) / (weights.length - 1);
  return weights.flatMap((line, row) =>
    line.map((weight, column) => ({
      x: at(bounds.x0Um, bounds.x1Um, column),
      y: at(bounds.y0Um, bounds.y1Um, row),
      // Beyond the places that were measured, the surface is not known to go on rising or falling.
      value: 100 * relative * Math.min(Math.max(weight, 0), 1),
    })),
  );
}

/** How much slower each path is on a defect's die than on the others, against its prediction. */
export function defectPoints({
  evidence,
}: DieDefect): { path: number; x: number; y: number; isAffected: boolean }[] {
  const { path, predictedPs, excessPs, isThrough } = evidence;
  return path.map((number, i) => ({
    path: number,
    x: predictedPs[i],
    y: excessPs[i],
    isAffected: isThrough[i],
  }));
}

/** Each measured path's mismatch with this cause alone left in, against the delay that it acts on. */
export function mismatchWith(
  cause: Cause,
  analysis: CauseAnalysis,
): { path: number; x: number; y: number; isAffected: boolean }[] {
  const mismatch =
    analysis.conditions?.find(({ name }) => name === cause.condition)?.mismatch ?? analysis.mismatch;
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
