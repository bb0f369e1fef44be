import type { CauseAnalysis, CellError } from "./causes.ts";

export interface CalibrationRow extends CellError {
  /** The size of the cause that is this cell edge, at the same condition. */
  cause?: number;
}

/** Every measured cell edge, the furthest from the library first. */
export function calibrationRows({ calibration = [], causes, conditions }: CauseAnalysis): CalibrationRow[] {
  const here = causes.filter(
    ({ significant, condition }) => significant && (!condition || condition === conditions?.[0].name),
  );
  const sizes = new Map(here.map(({ id, relative }) => [id, relative]));
  const sizeOf = ({ relative, cause = 0 }: CalibrationRow): number => Math.abs(relative + cause);
  return calibration
    .map((error) => ({ ...error, cause: sizes.get(error.id) }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}
