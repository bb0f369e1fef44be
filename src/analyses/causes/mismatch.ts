import { variancesAt } from "../../learn/regression/noise.ts";
import { combine } from "../../learn/regression/sparse.ts";
import { deviation, mean } from "../../learn/statistics.ts";
import type { PathMismatch, Unexplained } from "../../model/causes.ts";
import { partOf, picoseconds } from "../../model/words.ts";
import type { CauseCandidate } from "./candidate.ts";
import type { ConditionFit } from "./condition-fit.ts";

/**
 * Before and after `causes` are taken out, which are among the fit's terms. A path that has only bounds is put at
 * its bound, or where the fit puts it if that is further out.
 */
export function pathMismatch(at: ConditionFit, causes: CauseCandidate[]): PathMismatch {
  const { study, fit, sizer } = at;
  const { y, side, fixed } = study.problem;
  const columns = causes.map((cause) => at.columnOf(cause));
  const bySpeed = combine(fixed, fit.coefficients, y.length);
  const byCauses = combine(
    columns.map((k) => fit.columns[k]),
    columns.map((k) => fit.coefficients[k]),
    y.length,
  );
  const byAll = combine(fit.columns, fit.coefficients, y.length);
  const values = Array.from(y, (value, i) => (side[i] * (byAll[i] - value) > 0 ? byAll[i] : value));
  return {
    path: study.paths.map(({ number }) => number),
    predictedPs: [...study.predictedPs],
    beforePs: values.map((value, i) => (value - bySpeed[i]) / sizer.speed),
    afterPs: values.map((value, i) => (value - bySpeed[i] - byCauses[i]) / sizer.speed),
  };
}

/** Over the paths that have a value and are not outliers. */
export function unexplainedIn(
  mismatch: PathMismatch,
  { study, search: { noise }, sizer: { speed } }: ConditionFit,
): Unexplained {
  const { side } = study.problem;
  const [beforeRmsPs, afterRmsPs] = [mismatch.beforePs, mismatch.afterPs].map(
    (values) => deviation(values.filter((_, i) => side[i] === 0 && noise.extra[i] < Infinity)) || 0,
  );
  const share = afterRmsPs < beforeRmsPs ? (afterRmsPs / beforeRmsPs) ** 2 : 1;
  return {
    beforeRmsPs,
    afterRmsPs,
    share,
    gateSigma: Math.sqrt(study.random.gateVariance(noise.sizes)) / speed,
    pathSigmaPs: Math.sqrt(mean(variancesAt(study.problem, noise.sizes).rows)) / speed,
    sentence:
      afterRmsPs < beforeRmsPs
        ? `Of ${picoseconds(beforeRmsPs)} RMS of mismatch, ${picoseconds(afterRmsPs)} remains unexplained: ${partOf(share)} of its variance.`
        : `All ${picoseconds(afterRmsPs)} RMS of mismatch remains unexplained.`,
  };
}
