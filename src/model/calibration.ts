import type { Cause, CauseAnalysis, CellError } from "./causes.ts";

export interface CalibrationRow extends CellError {
  /** The size of the cause that is this cell edge, at the same condition. */
  cause?: number;
}

/** The causes that hold where the run's predictions and calibration do: at its first condition. */
export function causesAtFirstCondition({ causes, conditions }: CauseAnalysis): Cause[] {
  return causes.filter(
    ({ significant, condition }) => significant && (!condition || condition === conditions?.[0].name),
  );
}

/** Every measured cell edge, the furthest from the library first. */
export function calibrationRows(analysis: CauseAnalysis): CalibrationRow[] {
  const { calibration = [] } = analysis;
  const sizes = new Map(causesAtFirstCondition(analysis).map(({ id, relative }) => [id, relative]));
  const sizeOf = ({ relative, cause = 0 }: CalibrationRow): number => Math.abs(relative + cause);
  return calibration
    .map((error) => ({ ...error, cause: sizes.get(error.id) }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}
