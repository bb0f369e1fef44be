import { Random } from "../../learn/random.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import { predict, randomEffects } from "../../learn/regression/prediction.ts";
import { variancesAt } from "../../learn/regression/noise.ts";
import { select } from "../../learn/regression/robust-search.ts";
import { correlation, deviation, mean } from "../../learn/statistics.ts";
import type { Agreement, HeldOut } from "../../model/causes.ts";
import type { Path } from "../../model/design.ts";
import { countOf, fixed, picoseconds } from "../../model/words.ts";
import type { ConditionSearch } from "./condition-fit.ts";
import { searchOptions } from "./search.ts";
import { LEAST_PATHS } from "./study.ts";

const HELD_OUT_SHARE = 0.25;
const LEAST_ENDPOINTS = 4;

const endpointOf = ({ endpoint, name }: Path): string => endpoint || name;

export function endpointCount(paths: Path[]): number {
  return new Set(paths.map(endpointOf)).size;
}

/** Paths to one endpoint share most of their gates, so they are held out together. */
export function holdOutEndpoints(paths: Path[], share: number, seed: number): boolean[] {
  const endpoints = [...new Set(paths.map(endpointOf))];
  const count = endpoints.length < LEAST_ENDPOINTS ? 0 : Math.round(share * endpoints.length);
  const order = new Random(seed).permutation(endpoints.length);
  const held = new Set(Array.from(order.subarray(0, count), (e) => endpoints[e]));
  return paths.map((path) => held.has(endpointOf(path)));
}

/** Searches again from nothing without some endpoints, and tests what it finds on them. */
export function testOnHeldOut(
  { study, search: { selection, noise } }: ConditionSearch,
  seed: number,
): HeldOut | undefined {
  const { problem, predictedPs } = study;
  const isHeld = holdOutEndpoints(study.paths, HELD_OUT_SHARE, seed);
  const valued = [...isHeld.keys()].filter((i) => problem.side[i] === 0 && noise.extra[i] < Infinity);
  const [tested, trained] = [valued.filter((i) => isHeld[i]), valued.filter((i) => !isHeld[i])];
  if (Math.min(tested.length, trained.length) < LEAST_PATHS) return undefined;

  const extra = noise.extra.map((value, i) => (isHeld[i] ? Infinity : value));
  const { fit, draws, scale } = select(
    problem,
    { ...noise, extra },
    selection.candidates,
    [],
    searchOptions(study, seed),
  ).selection;
  const measured = (i: number): number => predictedPs[i] + problem.y[i];
  const residual = fit.residual();
  const byLibrary = problem.z.rows.times(study.random.ofCells(randomEffects(fit)));
  const speed = mean(trained.map(measured)) / mean(trained.map((i) => predictedPs[i])) || 1;
  const points = {
    path: tested.map((i) => study.paths[i].number),
    measuredPs: tested.map(measured),
    beforePs: tested.map((i) => speed * predictedPs[i]),
    afterPs: tested.map((i) => measured(i) - residual[i] + byLibrary[i]),
  };

  const prediction = predict(fit, { columns: fit.columns, zRows: problem.z.rows }, draws);
  const own = variancesAt(problem, noise.sizes).rows;
  const critical = criticalT(0.05, Math.min(draws.length, fit.freedom));
  const covered = tested.filter(
    (i) =>
      (problem.y[i] - prediction.mean[i]) ** 2 <= critical ** 2 * scale * (prediction.variance[i] + own[i]),
  );
  const [before, after] = [points.beforePs, points.afterPs].map((ps) => agreement(ps, points.measuredPs));
  const endpoints = endpointCount(tested.map((i) => study.paths[i]));
  const inWords = ({ r, rmsPs }: Agreement): string =>
    `${picoseconds(rmsPs)} RMS${r === undefined ? "" : ` (r = ${fixed(r, 3)})`}`;
  return {
    paths: tested.length,
    endpoints,
    before,
    after,
    coverage: covered.length / tested.length,
    points,
    sentence:
      `On ${countOf(tested.length, "path")} to ${countOf(endpoints, "held-out endpoint")}, mismatch goes from ` +
      `${inWords(before)} to ${inWords(after)}. For this test the causes and the library's errors were ` +
      "found again without those endpoints; die speeds, noise levels and outliers come from all paths.",
  };
}

function agreement(predictedPs: number[], measuredPs: number[]): Agreement {
  const varies = (values: number[]): boolean => deviation(values) > 1e-9 * Math.abs(mean(values));
  return {
    r: varies(predictedPs) && varies(measuredPs) ? correlation(predictedPs, measuredPs) : undefined,
    rmsPs: Math.sqrt(mean(measuredPs.map((ps, i) => (ps - predictedPs[i]) ** 2))),
  };
}
