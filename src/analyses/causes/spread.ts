// What the random effects say: how far the library is off as a whole, and in each cell.
import { randomEffects } from "../../learn/regression/prediction.ts";
import { addDense, meanSquares } from "../../learn/regression/sparse.ts";
import type { CellError, Spread } from "../../model/causes.ts";
import { percent } from "../../model/words.ts";
import type { ConditionFit } from "./condition-fit.ts";

export function spreadOf({ study, search, sizer }: ConditionFit): Spread | undefined {
  const { random, localVariance, dieCount } = study;
  if (random.cells.size === 0) return undefined;
  const { sizes } = search.noise;
  const deviationOf = (variance: number): number => Math.sqrt(Math.max(variance, 0)) / sizer.speed;
  const cell = deviationOf(random.cellVariance(sizes));
  // The mean over dies keeps a part of what varies from die to die.
  const gate = deviationOf(random.gateVariance(sizes) - (localVariance ?? 0) / dieCount);
  const local = localVariance === undefined ? undefined : deviationOf(localVariance);
  const gates =
    local === undefined
      ? `Single gates are off by a further ${percent(gate, 1)}.`
      : `Single gates are off by a further ${percent(gate, 1)}, and vary by ${percent(local, 1)} from die to die.`;
  const sentence = `The library's ordinary cells are off by ${percent(cell, 1)} (one deviation). ${gates}`;
  return { cell, gate, local, sentence };
}

/**
 * The best linear unbiased prediction of each cell edge's error, the largest first. A cell that is in the fit has
 * its fitted size instead, or none if it is among `causeIds`, since a cause's size is its whole error.
 */
export function calibrationOf(at: ConditionFit, causeIds: string[]): CellError[] {
  const { sizer, terms } = at;
  const { random } = at.study;
  const { selection } = at.search;
  const { fit, draws, scale } = selection;
  if (random.cells.size === 0) return [];
  const effects = randomEffects(fit);
  const variances = meanSquares(
    selection.projectedDraws().map((projected, m) => {
      const errors = randomEffects(fit, projected);
      addDense(errors, draws[m].effects, -1);
      return errors;
    }),
  );
  const errorOf = (id: string, column: number): Pick<CellError, "relative" | "standardError"> => {
    const term = terms.find((one) => one.id === id && !at.misfits.includes(one));
    const estimate = term && at.estimateOf(term);
    if (estimate?.information) {
      const relative = causeIds.includes(id) ? 0 : estimate.coefficient / sizer.speed;
      return { relative, standardError: sizer.standardError(estimate) };
    }
    return {
      relative: effects[column] / sizer.speed,
      standardError: Math.sqrt(scale * variances[column]) / sizer.speed,
    };
  };
  return Array.from(random.cells, ([id, { column, stage, slewShare }]) => ({
    id,
    cell: stage.cell,
    edge: stage.edge,
    ...errorOf(id, column),
    slewShare,
    paths: random.z.columns.row(column).index.length,
  })).sort((a, b) => Math.abs(b.relative) - Math.abs(a.relative));
}
