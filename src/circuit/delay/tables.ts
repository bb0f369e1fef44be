import type { ConstraintTable, DelayTable } from "../../model/library.ts";

/** The first point of the segment that holds `x`, or of the nearest one. */
function segmentOf(axis: number[], x: number): number {
  let i = 0;
  while (i < axis.length - 2 && x > axis[i + 1]) i++;
  return i;
}

/** Linear between points. Beyond them the nearest segment goes on, as in timing tools. */
export function along(axis: number[], values: number[], x: number, i = segmentOf(axis, x)): number {
  if (axis.length < 2) return values[0];
  return values[i] + ((values[i + 1] - values[i]) * (x - axis[i])) / (axis[i + 1] - axis[i]);
}

function interpolate(rows: number[], columns: number[], values: number[][], x: number, y: number): number {
  const [i, j] = [segmentOf(rows, x), segmentOf(columns, y)];
  const low = along(columns, values[i], y, j);
  if (rows.length < 2) return low;
  return low + ((along(columns, values[i + 1], y, j) - low) * (x - rows[i])) / (rows[i + 1] - rows[i]);
}

export function lookUpPs({ slewsPs, loadsFf, valuesPs }: DelayTable, slewPs: number, loadFf: number): number {
  return interpolate(slewsPs, loadsFf, valuesPs, slewPs, loadFf);
}

export function constraintPs(table: ConstraintTable, clockSlewPs: number, dataSlewPs: number): number {
  const { relatedSlewsPs, constrainedSlewsPs, valuesPs } = table;
  return interpolate(relatedSlewsPs, constrainedSlewsPs, valuesPs, clockSlewPs, dataSlewPs);
}
