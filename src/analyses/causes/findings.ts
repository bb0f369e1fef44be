import type { Candidate, Stepwise, Trial } from "../../learn/regression/stepwise.ts";
import type { CauseCandidate } from "./candidate.ts";

const MOST_ALTERNATIVES = 12;
const NEAR_MISSES = 4;
/** A rival stays an alternative until the data favour the cause by this much in z²: odds of about 100 to 1. */
const TOLD_APART = 9;
/** Another form of the same cause stays inside its 95% interval until the data favour its own by this much. */
const FORM_TOLD_APART = 4;

export interface Finding {
  trial: Trial<CauseCandidate>;
  /** False for a near miss. */
  isChosen: boolean;
  /** The likeliest first. */
  rivals: Trial<CauseCandidate>[];
  /** The same feature in other forms that fit about as well. */
  otherForms: Trial<CauseCandidate>[];
}

type Named<C> = Candidate<C> & { id: string };

/** The candidates that fit in place of the chosen `k` about as well as it does. */
function closeTo<C extends Named<C>>(selection: Stepwise<C>, k: number): Trial<C>[] {
  const { z } = selection.trialOf(k);
  return selection
    .rivals(k, 2 * MOST_ALTERNATIVES, TOLD_APART)
    .filter((rival) => rival.isPossible && rival.z ** 2 >= z ** 2 - TOLD_APART);
}

/** The other features that the data cannot tell from the chosen `k`, each once and the likeliest first. */
export function rivalsOf<C extends Named<C>>(
  selection: Stepwise<C>,
  k: number,
  close = closeTo(selection, k),
): Trial<C>[] {
  const ids = new Set(selection.chosen.map(({ id }) => id));
  return close.filter(({ candidate: { id } }) => !ids.has(id) && ids.add(id)).slice(0, MOST_ALTERNATIVES);
}

/**
 * The choices that describe a bad fit and not silicon: those whose size is impossible, and those that are there
 * mostly to offset them.
 */
export function misfitsOf<C extends Candidate<C>>(selection: Stepwise<C>): C[] {
  const possible = selection.chosen
    .map((_, k) => selection.trialOf(k))
    .filter(({ isPossible }) => isPossible);
  if (possible.length === selection.chosen.length) return [];
  const alone = selection.at(possible.map(({ candidate }) => candidate));
  const sound = possible.filter(({ coefficient }, k) => alone.trialOf(k).coefficient / coefficient > 0.5);
  return selection.chosen.filter((one) => !sound.some(({ candidate }) => candidate === one));
}

/** The choices, less `misfits`. */
export function chosenFindings(selection: Stepwise<CauseCandidate>, misfits: CauseCandidate[]): Finding[] {
  return selection.chosen.flatMap((chosen, k) => {
    if (misfits.includes(chosen)) return [];
    const { id, region } = chosen;
    const [trial, close] = [selection.trialOf(k), closeTo(selection, k)];
    const otherForms = close.filter(
      ({ candidate, z }) => !region && candidate.id === id && z ** 2 >= trial.z ** 2 - FORM_TOLD_APART,
    );
    return { trial, isChosen: true, rivals: rivalsOf(selection, k, close), otherForms };
  });
}

/** Each must still show once those before it are fitted, so that one effect is not listed three times. */
export function nearMisses(selection: Stepwise<CauseCandidate>): Finding[] {
  const misses: Trial<CauseCandidate>[] = [];
  let { fit } = selection;
  for (const trial of selection.runnersUp(3 * NEAR_MISSES, 0.3).filter(({ isPossible }) => isPossible)) {
    const isListed = misses.some(({ candidate }) => candidate.id === trial.candidate.id);
    if (misses.length === NEAR_MISSES || isListed || Math.abs(selection.tryOn(fit, trial.candidate).z) < 2)
      continue;
    misses.push(trial);
    fit = fit.refit([...fit.columns, trial.candidate.column]);
  }
  return misses.map((trial) => ({ trial, isChosen: false, rivals: [], otherForms: [] }));
}
