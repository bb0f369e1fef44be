import type { RelativeSize } from "../../../src/model/causes.ts";
import { signed } from "../../../src/model/words.ts";
import type { IntervalRow } from "../../charts/IntervalChart.tsx";

export const SIZE_AXIS = "Slower than predicted (%), with 95% interval";

export function sizeText(relative: number): string {
  return `${signed(100 * relative, Math.abs(relative) < 0.1 ? 1 : 0)}%`;
}

export function sizeRow(
  label: string,
  { relative, relativeInterval: [low, high] }: RelativeSize,
  color: string,
): IntervalRow {
  return { label, value: 100 * relative, interval: [100 * low, 100 * high], color };
}
