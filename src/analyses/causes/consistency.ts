import { chiSquareTail, Z_95 } from "../../learn/regression/distributions.ts";
import { Gls } from "../../learn/regression/gls.ts";
import { fitUnder, robustSearch, type Search } from "../../learn/regression/robust-search.ts";
import type { Consistency, RelativeSize } from "../../model/causes.ts";
import type { Dataset } from "../../model/dataset.ts";
import { conditionName, waferName, type Die } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { searchOptions } from "./findings.ts";
import { slowOrFast } from "./sentences.ts";
import { Sizer, SPEED_COLUMNS } from "./speed.ts";
import { LEAST_PATHS, studyOf, valueCount, type Study } from "./study.ts";
import { exposuresOn, type Suspect } from "./suspect.ts";

/** Low, because it is tested for every cause. */
const FALSE_VARIATION = 0.002;

/** Every chosen suspect's size on some of the silicon; absent where its paths were not measured there. */
interface Group {
  name: string;
  dies: number;
  sizes: (RelativeSize | undefined)[];
}

/** For each chosen suspect, whether it holds across wafers, lots and conditions. */
export function consistencyOf(
  dataset: Dataset,
  search: Search<Suspect>,
  otherConditions: Dataset[],
  seed: number,
): Consistency[][] {
  const { chosen, fit, scale } = search.selection;
  if (chosen.length === 0) return [];
  const study = studyOf(dataset);
  const here = { name: conditionName(dataset.condition), dies: study.dieCount, sizes: sizesIn(fit, scale) };
  const groupings: [Consistency["across"], Group[]][] = [
    ["wafer", dieGroups(study, search, dataset.dies, waferName)],
    ["lot", dieGroups(study, search, dataset.dies, ({ lot }) => lot)],
    ["condition", [here, ...otherConditions.map((other) => conditionGroup(other, chosen, seed))]],
  ];
  return chosen.map((_, k) =>
    groupings
      .filter(([, groups]) => groups.length > 1)
      .map(([across, groups]) =>
        judge(
          across,
          groups.flatMap(({ name, dies, sizes }) => (sizes[k] ? { name, dies, ...sizes[k] } : [])),
        ),
      ),
  );
}

function sizesIn(fit: Gls, scale: number): Group["sizes"] {
  if (fit.freedom < LEAST_PATHS - SPEED_COLUMNS) return [];
  const sizer = new Sizer(fit, scale);
  return fit.columns.slice(SPEED_COLUMNS).map((_, k) => {
    const estimate = fit.estimate(SPEED_COLUMNS + k);
    return estimate.information > 0 ? sizer.sizeOf(estimate) : undefined;
  });
}

function dieGroups(
  study: Study,
  { selection, noise }: Search<Suspect>,
  dies: Die[],
  nameOf: (die: Die) => string | undefined,
): Group[] {
  const nameByDie = dies.map((die, j) => (study.byDie.factor[j] > 0 ? nameOf(die) : undefined));
  const names = [...new Set(nameByDie)].filter((name) => name !== undefined);
  if (names.length < 2) return [];
  const groupOf = Int32Array.from(nameByDie, (name) => (name === undefined ? -1 : names.indexOf(name)));
  const { fit, scale } = selection;
  const residual = fit.residual();

  return study.byDie.levelsByGroup(groupOf, names.length).map((levels, group) => {
    const own = study.predictedPs.map((predictedPs, i) => levels[study.datasetIndex[i]] - predictedPs);
    const response = own.map((value) => value || 0);
    const extra = noise.extra.map((value, i) => (Number.isNaN(own[i]) ? Infinity : value));
    const hasAll = extra.every((value, i) => value === noise.extra[i]);
    const covariance = hasAll ? fit.covariance : fitUnder(study.problem, { ...noise, extra }).covariance;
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

function conditionGroup(dataset: Dataset, chosen: Suspect[], seed: number): Group {
  const study = studyOf(dataset);
  const group = { name: conditionName(dataset.condition), dies: study.dieCount, sizes: [] };
  if (valueCount(study) < LEAST_PATHS + chosen.length) return group;
  const columns = exposuresOn(chosen, study);
  const fixed = [...study.problem.fixed, ...chosen.map((suspect) => columns.get(suspect)!)];
  const { selection } = robustSearch<Suspect>({ ...study.problem, fixed }, [], searchOptions(seed));
  return { ...group, sizes: sizesIn(selection.fit, selection.scale) };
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
  const [least, most] = [sorted[0], sorted.at(-1)!].map(
    ({ relative, name }) => `${slowOrFast(relative)} (${name})`,
  );
  if (chiSquareTail(q, groups.length - 1) < FALSE_VARIATION) {
    return answer("varies", `Its size depends on the ${across}: from ${least} to ${most}.`);
  }
  const showing = groups.filter(({ relativeInterval }) => relativeInterval.every((end) => end * pooled > 0));
  return showing.length > groups.length / 2
    ? answer("holds", `It holds across ${countOf(groups.length, across)}: from ${least} to ${most}.`)
    : answer("unclear", `Single ${across}s are too noisy to tell whether it holds on each.`);
}
