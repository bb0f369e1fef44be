import { chiSquareTail, Z_95 } from "../../learn/regression/distributions.ts";
import { Gls } from "../../learn/regression/gls.ts";
import type { Cause, Consistency, RelativeSize } from "../../model/causes.ts";
import { waferName, type Die } from "../../model/silicon.ts";
import { countOf, slowOrFast } from "../../model/words.ts";
import type { JointFinding } from "./across-conditions.ts";
import type { ConditionFit } from "./condition-fit.ts";
import { Sizer, SPEED_COLUMNS } from "./speed.ts";
import { LEAST_PATHS } from "./study.ts";

/** Low, because it is tested for every cause. */
const FALSE_VARIATION = 0.002;
/** A cause does not act where it was not found and is plainly under this share of its size. */
const ABSENT_SHARE = 0.5;

/** The size of each of a fit's terms on some of the dies; absent where its paths were not measured there. */
interface DieGroup {
  name: string;
  dies: number;
  sizes: (RelativeSize | undefined)[];
}

export type CauseConsistency = Pick<Cause, "consistency" | "condition" | "absentAt">;

/** For each cause, whether it holds across wafers, lots and conditions. */
export function consistencyOf(joint: JointFinding[], fits: ConditionFit[]): CauseConsistency[] {
  const groupings = fits.map((fit, c): [Consistency["across"], DieGroup[]][] =>
    joint.some(({ home }) => home === c)
      ? [
          ["wafer", dieGroups(fit, waferName)],
          ["lot", dieGroups(fit, ({ lot }) => lot)],
        ]
      : [],
  );
  return joint.map((one) => {
    const k = fits[one.home].terms.indexOf(one.terms[one.home]);
    const byDies = groupings[one.home]
      .filter(([, groups]) => groups.length > 1)
      .map(([across, groups]) =>
        judge(
          across,
          groups.flatMap(({ name, dies, sizes }) => (sizes[k] ? { name, dies, ...sizes[k] } : [])),
        ),
      );
    return fits.length > 1 ? withConditions(byDies, one, fits) : { consistency: byDies };
  });
}

function withConditions(
  byDies: Consistency[],
  { home, terms, isFoundAt }: JointFinding,
  fits: ConditionFit[],
): CauseConsistency {
  const sizes = fits.map((fit, c) => fit.sizeOf(terms[c]));
  const groups = fits.flatMap(({ name, study, dataset }, c) =>
    sizes[c] ? { name, dies: study.dieCount, ...dataset.condition, ...sizes[c] } : [],
  );
  const limit = ABSENT_SHARE * Math.abs(sizes[home]?.relative ?? 0);
  const absent = fits.filter(
    (_, c) => !isFoundAt[c] && sizes[c]?.relativeInterval.every((end) => Math.abs(end) < limit),
  );
  return {
    consistency: [...byDies, judge("condition", groups)],
    condition: fits[home].name,
    absentAt: absent.map(({ name }) => name),
  };
}

function sizesIn(fit: Gls, scale: number): DieGroup["sizes"] {
  if (fit.freedom < LEAST_PATHS - SPEED_COLUMNS) return [];
  const sizer = new Sizer(fit, scale);
  return fit.columns.slice(SPEED_COLUMNS).map((_, k) => {
    const estimate = fit.estimate(SPEED_COLUMNS + k);
    return estimate.information > 0 ? sizer.sizeOf(estimate) : undefined;
  });
}

function dieGroups(whole: ConditionFit, nameOf: (die: Die) => string | undefined): DieGroup[] {
  const { dataset, study, fit, scale } = whole;
  const { noise } = whole.search;
  const nameByDie = dataset.dies.map((die, j) => (study.byDie.factor[j] > 0 ? nameOf(die) : undefined));
  const names = [...new Set(nameByDie)].filter((name) => name !== undefined);
  if (names.length < 2) return [];
  const groupOf = Int32Array.from(nameByDie, (name) => (name === undefined ? -1 : names.indexOf(name)));
  const residual = fit.residual();

  return study.byDie.levelsByGroup(groupOf, names.length).map((levels, group) => {
    const own = study.predictedPs.map((predictedPs, i) => levels[study.datasetIndex[i]] - predictedPs);
    const response = own.map((value) => value || 0);
    const extra = noise.extra.map((value, i) => (Number.isNaN(own[i]) ? Infinity : value));
    const hasAll = extra.every((value, i) => value === noise.extra[i]);
    const covariance = hasAll ? fit.covariance : whole.covarianceWith(extra);
    const { misfit, freedom } = new Gls(covariance, fit.columns, response);
    // Paths drop out of a group by being too slow to measure. Fitting only how the group differs from all
    // dies keeps that from biasing its sizes.
    const shifted = response.map((value, i) => value - residual[i]);
    return {
      name: names[group],
      dies: groupOf.filter((one) => one === group).length,
      sizes: sizesIn(
        new Gls(covariance, fit.columns, shifted),
        Math.max(scale, misfit / Math.max(freedom, 1)),
      ),
    };
  });
}

/** Cochran's Q. The groups share each gate's fixed offset, so it errs towards finding no difference. */
function judge(across: Consistency["across"], groups: Consistency["groups"]): Consistency {
  const answer = (verdict: Consistency["verdict"], sentence: string): Consistency => ({
    across,
    groups,
    verdict,
    sentence,
  });
  if (groups.length < 2)
    return answer("unclear", `Too few of its paths were measured to compare ${across}s.`);
  const weights = groups.map(({ relativeInterval: [low, high] }) => ((2 * Z_95) / (high - low)) ** 2);
  const total = weights.reduce((sum, weight) => sum + weight);
  const pooled = groups.reduce((sum, { relative }, g) => sum + weights[g] * relative, 0) / total;
  const q = groups.reduce((sum, { relative }, g) => sum + weights[g] * (relative - pooled) ** 2, 0);

  const sorted = groups.toSorted((a, b) => a.relative - b.relative);
  const ends = [sorted[0], sorted.at(-1)!];
  const [least, most] = ends.map(({ relative }) => slowOrFast(relative));
  const range =
    least === most
      ? `about ${least} on each`
      : `from ${least} (${ends[0].name}) to ${most} (${ends[1].name})`;
  if (chiSquareTail(q, groups.length - 1) < FALSE_VARIATION) {
    return answer(
      "varies",
      `Its size depends on the ${across}${least === most ? `, but only slightly: it is` : ":"} ${range}.`,
    );
  }
  const showing = groups.filter(({ relativeInterval }) => relativeInterval.every((end) => end * pooled > 0));
  return showing.length > groups.length / 2
    ? answer("holds", `It holds across ${countOf(groups.length, across)}: ${range}.`)
    : answer("unclear", `Single ${across}s are too noisy to tell whether it holds on each.`);
}
