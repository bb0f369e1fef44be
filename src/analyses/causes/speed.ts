import { criticalT } from "../../learn/regression/distributions.ts";
import type { Estimate, Gls } from "../../learn/regression/gls.ts";
import { deviation, mean } from "../../learn/statistics.ts";
import type { OverallSpeed, RelativeSize } from "../../model/causes.ts";
import { waferName, type Die } from "../../model/silicon.ts";
import { percent, slowOrFast } from "../../model/words.ts";
import type { Study } from "./study.ts";

/** Every fit begins with two columns for overall speed: the prediction, and a constant. */
export const SPEED_COLUMNS = 2;

/**
 * The factor on every delay in silicon. A constant offset, such as the tester's own, scales nothing, so it
 * is left out where it is plainly there. Otherwise a typical path tells the factor better than the slope.
 */
export function speedFactor({ coefficients: [slope, offset], inverse }: Gls, scale: number): number {
  const hasOffset = offset ** 2 > 9 * scale * inverse[1][1] && slope > -0.5;
  const factor = 1 + slope + (hasOffset ? 0 : offset);
  return factor > 0 ? factor : 1;
}

/** Turns a fit's coefficients into sizes at the prediction's own speed. */
export class Sizer {
  readonly speed: number;
  private readonly scale: number;
  private readonly critical: number;

  /** `scale` is the factor on the fit's covariance. */
  constructor(fit: Gls, scale: number) {
    this.speed = speedFactor(fit, scale);
    this.scale = scale;
    this.critical = criticalT(0.05, fit.freedom);
  }

  standardError({ information }: Estimate): number {
    return Math.sqrt(this.scale / information) / this.speed;
  }

  sizeOf(estimate: Estimate): RelativeSize {
    const relative = estimate.coefficient / this.speed;
    const margin = this.critical * this.standardError(estimate);
    return { relative, relativeInterval: [relative - margin, relative + margin] };
  }
}

/** How much slower than predicted a typical path is, apart from any cause. */
export function speedOf({ coefficients, inverse, freedom }: Gls, scale: number): RelativeSize {
  const relative = coefficients[0] + coefficients[1];
  const variance = scale * Math.max(inverse[0][0] + 2 * inverse[0][1] + inverse[1][1], 0);
  const margin = criticalT(0.05, freedom) * Math.sqrt(variance);
  return { relative, relativeInterval: [relative - margin, relative + margin] };
}

export function overallSpeed(study: Study, dies: Die[], fit: Gls, scale: number): OverallSpeed {
  const speed = speedOf(fit, scale);
  const timed = dies
    .map((die, j) => ({ die, factor: study.byDie.factor[j] }))
    .filter(({ factor }) => factor > 0);
  const spreadBy = (groupOf: (die: Die) => unknown): number | undefined => {
    const groups = Map.groupBy(timed, ({ die }) => groupOf(die));
    groups.delete(undefined);
    const means = Array.from(groups.values(), (group) => mean(group.map(({ factor }) => factor)));
    return means.length > 1 ? deviation(means) : undefined;
  };
  const dieSpread = spreadBy((die) => die);
  const spread =
    dieSpread === undefined ? "" : `, and dies differ by ${percent(dieSpread, 1)} (one deviation)`;
  return {
    ...speed,
    sentence: `Apart from any cause, a typical path is ${slowOrFast(speed.relative)}${spread}.`,
    dieSpread,
    waferSpread: spreadBy(waferName),
    lotSpread: spreadBy(({ lot }) => lot),
  };
}
