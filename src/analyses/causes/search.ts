// The search for causes at one voltage and temperature. It fits the linear mixed model
//
//     y = X β + Z_cell u + Z_gate v + e
//
// y is each path's mean over dies, less its prediction. A column of X or Z holds the delay that each path spends
// in something, so every effect is a share of a delay. The random effects are u, the library's error in each cell
// edge, and v, each gate's own error; e is each path's own noise. Their variances are estimated by restricted
// maximum likelihood. The fixed effects β are overall speed and the causes, which are chosen from thousands of
// candidates by their generalised least squares z-scores. So a cell is a cause only if it stands out from u.
import type { CauseFamily } from "../../features/family.ts";
import type { Noise } from "../../learn/regression/noise.ts";
import { robustSearch, type Search, type SearchOptions } from "../../learn/regression/robust-search.ts";
import { LEAST_SUPPORT, type CauseCandidate } from "./candidate.ts";
import { candidatesFor } from "./candidates.ts";
import { withSurfaceJoined } from "./region-candidates.ts";
import type { Study } from "./study.ts";
import { retimedCells, withSlewsDecided } from "./weak-cells.ts";

export const MOST_CAUSES = 100;
/** The chance that pure noise gives any significant cause at all, at any condition. */
const FALSE_ALARM = 0.01;
/** The size of cause that is thought likeliest before any data. */
const USUAL_SIZE = 0.3;

export type CauseSearch = Search<CauseCandidate>;

/**
 * Gates in series fit equally well, and then only the prior can choose. It prefers the one that needs an
 * ordinary size, and slow to fast.
 */
function implausibility(size: number): number {
  const ratio = Math.abs(size) / USUAL_SIZE;
  const tooLarge = ratio > 1 ? 2 * Math.log((1 + ratio ** 2) / (2 * ratio)) : 0;
  return tooLarge + (size < 0 ? 1 : 0);
}

export function searchOptions({ roughSpeed }: Study, seed: number): SearchOptions {
  return {
    seed,
    mostChosen: MOST_CAUSES,
    leastSupport: LEAST_SUPPORT,
    implausibility: (coefficient) => implausibility(coefficient / roughSpeed),
  };
}

const lastNoise = new WeakMap<Study, { settings: string; noise: Noise }>();

const settingsOf = (families: CauseFamily[], seed: number): string =>
  [seed, ...families.map(({ id }) => id)].join();

/** `conditions` is how many such searches share the chance of a false cause. */
export function searchForCauses(
  study: Study,
  families: CauseFamily[],
  seed: number,
  conditions = 1,
): CauseSearch {
  const candidates = candidatesFor(study, families, FALSE_ALARM / conditions);
  const options = searchOptions(study, seed);
  let search = robustSearch(study.problem, candidates, options);
  let selection = withSlewsDecided(search.selection);
  const retimed = retimedCells(selection, study);
  if (retimed.size > 0) {
    const exact = (candidate: CauseCandidate): CauseCandidate => retimed.get(candidate.id) ?? candidate;
    const revised = candidates.map((one) => (one.form === "with-slew" ? exact(one) : one));
    search = robustSearch(study.problem, revised, options, {
      noise: search.noise,
      chosen: selection.chosen.map(exact),
    });
    selection = withSlewsDecided(search.selection);
  }
  lastNoise.set(study, { settings: settingsOf(families, seed), noise: search.noise });
  return { ...search, selection: withSurfaceJoined(selection, study) };
}

/** The noise that the causes leave. It searches only if the last search had other settings. */
export function noiseBesideCauses(study: Study, families: CauseFamily[], seed: number): Noise {
  const last = lastNoise.get(study);
  return last?.settings === settingsOf(families, seed)
    ? last.noise
    : searchForCauses(study, families, seed).noise;
}
