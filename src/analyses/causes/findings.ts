import type { SearchOptions } from "../../learn/regression/robust-search.ts";
import type { Stepwise, Trial } from "../../learn/regression/stepwise.ts";
import { SPEED_COLUMNS } from "./speed.ts";
import type { Suspect } from "./suspect.ts";

export const MOST_CAUSES = 60;
const MOST_ALTERNATIVES = 12;
const NEAR_MISSES = 4;
/** A rival stays an alternative until the data favour the cause by this much in z²: odds of about 100 to 1. */
const TOLD_APART = 9;
/** The size of cause that is thought likeliest before any data. */
const USUAL_SIZE = 0.3;

export interface Finding {
  /** The suspect's id, numbered if it is a further region. */
  id: string;
  trial: Trial<Suspect>;
  significant: boolean;
  /** The likeliest first. */
  rivals: Trial<Suspect>[];
}

/**
 * Gates in series fit equally well, and then only the prior can choose. It prefers the one that needs an
 * ordinary size, and slow to fast.
 */
function implausibility(coefficient: number): number {
  const ratio = Math.abs(coefficient) / USUAL_SIZE;
  const tooLarge = ratio > 1 ? 2 * Math.log((1 + ratio ** 2) / (2 * ratio)) : 0;
  return tooLarge + (coefficient < 0 ? 1 : 0);
}

export function searchOptions(seed: number): SearchOptions {
  return { seed, mostChosen: MOST_CAUSES, implausibility };
}

/** The chosen suspects, strongest first, and then the near misses. */
export function findingsOf(selection: Stepwise<Suspect>): Finding[] {
  const significant = selection.chosen
    .map((_, k) => ({ trial: selection.trialOf(k), significant: true, rivals: rivalsOf(selection, k) }))
    .sort((a, b) => Math.abs(b.trial.z) - Math.abs(a.trial.z));
  const misses = nearMisses(selection).map((trial) => ({ trial, significant: false, rivals: [] }));
  let regions = 0;
  return [...significant, ...misses].map((finding) => {
    const { id, region } = finding.trial.candidate;
    return { ...finding, id: region && regions++ > 0 ? `${id}:${regions}` : id };
  });
}

/** A finding's place among the columns of the fit. */
export function columnOf({ trial }: Finding, { chosen }: Stepwise<Suspect>): number {
  return SPEED_COLUMNS + chosen.indexOf(trial.candidate);
}

function rivalsOf(selection: Stepwise<Suspect>, k: number): Trial<Suspect>[] {
  const { candidate, z } = selection.trialOf(k);
  const ids = new Set([candidate.id, ...selection.chosen.map(({ id }) => id)]);
  return selection
    .rivals(k, MOST_ALTERNATIVES, TOLD_APART)
    .filter(
      (rival) =>
        rival.z ** 2 >= z ** 2 - TOLD_APART && !ids.has(rival.candidate.id) && ids.add(rival.candidate.id),
    );
}

/** Each must still show once those before it are fitted, so that one effect is not listed three times. */
function nearMisses(selection: Stepwise<Suspect>): Trial<Suspect>[] {
  const misses: Trial<Suspect>[] = [];
  let { fit } = selection;
  for (const trial of selection.runnersUp(3 * NEAR_MISSES, 0.3)) {
    const isTwin = misses.some(({ candidate }) => candidate.id === trial.candidate.id);
    if (misses.length === NEAR_MISSES || isTwin || Math.abs(selection.tryOn(fit, trial.candidate).z) < 2)
      continue;
    misses.push(trial);
    fit = fit.refit([...fit.columns, trial.candidate.column]);
  }
  return misses;
}
