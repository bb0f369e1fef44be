import { robustSearch, type Noise, type Search } from "../../learn/regression/robust-search.ts";
import { searchOptions } from "./findings.ts";
import type { Study } from "./study.ts";
import type { Suspect } from "./suspect.ts";
import { lineUp, type Family } from "./suspects.ts";

const lastNoise = new WeakMap<Study, { settings: string; noise: Noise }>();

const settingsOf = (families: Family[], seed: number): string =>
  [seed, ...families.map(({ id }) => id)].join();

export function searchForCauses(study: Study, families: Family[], seed: number): Search<Suspect> {
  const search = robustSearch(study.problem, lineUp(study, families), searchOptions(seed));
  lastNoise.set(study, { settings: settingsOf(families, seed), noise: search.noise });
  return search;
}

/** The noise that the causes leave. It searches only if the last search had other settings. */
export function noiseBesideCauses(study: Study, families: Family[], seed: number): Noise {
  const last = lastNoise.get(study);
  return last?.settings === settingsOf(families, seed)
    ? last.noise
    : searchForCauses(study, families, seed).noise;
}
