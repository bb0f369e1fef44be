import { variancesAt, type Search } from "../../learn/regression/robust-search.ts";
import { combine } from "../../learn/regression/sparse.ts";

import { deviation, mean } from "../../learn/statistics.ts";
import type { PathMismatch, Unexplained } from "../../model/causes.ts";
import { partOf } from "../../model/words.ts";
import { picoseconds } from "./sentences.ts";
import { speedFactor } from "./speed.ts";
import type { Study } from "./study.ts";
import type { Suspect } from "./suspect.ts";

/** A path that has only bounds is put at its bound, or where the fit puts it if that is further out. */
export function pathMismatch(study: Study, { selection: { fit, scale } }: Search<Suspect>): PathMismatch {
  const { y, side, fixed } = study.problem;
  const speed = speedFactor(fit, scale);
  const bySpeed = combine(fixed, fit.coefficients, y.length);
  const byAll = combine(fit.columns, fit.coefficients, y.length);
  const values = Array.from(y, (value, i) => (side[i] * (byAll[i] - value) > 0 ? byAll[i] : value));
  return {
    path: study.paths.map(({ number }) => number),
    predictedPs: [...study.predictedPs],
    beforePs: values.map((value, i) => (value - bySpeed[i]) / speed),
    afterPs: values.map((value, i) => (value - byAll[i]) / speed),
  };
}

/** Over the paths that have a value and are not outliers. */
export function unexplainedIn(
  mismatch: PathMismatch,
  study: Study,
  { selection, noise }: Search<Suspect>,
): Unexplained {
  const { side } = study.problem;
  const [beforeRmsPs, afterRmsPs] = [mismatch.beforePs, mismatch.afterPs].map(
    (values) => deviation(values.filter((_, i) => side[i] === 0 && noise.extra[i] < Infinity)) || 0,
  );
  const share = afterRmsPs < beforeRmsPs ? (afterRmsPs / beforeRmsPs) ** 2 : 1;
  const speed = speedFactor(selection.fit, selection.scale);
  return {
    beforeRmsPs,
    afterRmsPs,
    share,
    gateSigma: Math.sqrt(study.gates.gateVariance(noise.sizes)) / speed,
    pathSigmaPs: Math.sqrt(mean(variancesAt(study.problem, noise.sizes).rows)) / speed,
    sentence:
      selection.chosen.length > 0
        ? `Of ${picoseconds(beforeRmsPs)} RMS of mismatch, ${picoseconds(afterRmsPs)} remains unexplained: ${partOf(share)} of its variance.`
        : `All ${picoseconds(afterRmsPs)} RMS of mismatch remains unexplained.`,
  };
}
