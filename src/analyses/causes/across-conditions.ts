import { isSameCause } from "../../model/compare-causes.ts";
import type { CauseCandidate } from "./candidate.ts";
import { ConditionFit, type ConditionSearch } from "./condition-fit.ts";
import type { Finding } from "./findings.ts";

/** One cause, whichever conditions it was found at. */
export interface JointFinding {
  /** As it was found at the condition `home`, which is the one that it is reported at. */
  finding: Finding;
  home: number;
  /** For each condition: the term that stands for it in that fit, and whether the search there found it. */
  terms: CauseCandidate[];
  isFoundAt: boolean[];
}

interface Located {
  finding: Finding;
  condition: number;
}

const isSame = (a: Finding, b: Finding): boolean => isSameCause(a.trial.candidate, b.trial.candidate);

const hasAsRival = (a: Finding, b: Finding): boolean =>
  a.rivals.some(({ candidate }) => isSameCause(candidate, b.trial.candidate));

/** Searches at two conditions may pick different members of a group that the paths cannot tell apart. */
function groupAlike(searches: ConditionSearch[]): Located[][] {
  const strongestFirst = searches
    .flatMap(({ findings }, condition) => findings.map((finding) => ({ finding, condition })))
    .sort((a, b) => Math.abs(b.finding.trial.z) - Math.abs(a.finding.trial.z));
  const groups: Located[][] = [];
  for (const one of strongestFirst) {
    const open = groups.filter((group) => group.every(({ condition }) => condition !== one.condition));
    const group =
      open.find(([{ finding }]) => isSame(finding, one.finding)) ??
      open.find(([{ finding }]) => hasAsRival(finding, one.finding) || hasAsRival(one.finding, finding));
    if (group) group.push(one);
    else groups.push([one]);
  }
  return groups;
}

/**
 * Joins the searches at all conditions into one list of causes, the strongest first, and sizes each at every
 * condition. A cause is reported at the first condition if it was found there, and else where it is clearest.
 * With `firstOnly`, the other conditions add no cause and give only sizes.
 */
export function joinConditions(
  searches: ConditionSearch[],
  firstOnly: boolean,
): { fits: ConditionFit[]; joint: JointFinding[] } {
  const all = groupAlike(searches).map((group): JointFinding => {
    const atFirst = group.find(({ condition }) => condition === 0);
    const lead = atFirst && (firstOnly || isSame(atFirst.finding, group[0].finding)) ? atFirst : group[0];
    const foundAt = searches.map((_, c) => group.find(({ condition }) => condition === c)?.finding);
    return {
      finding: lead.finding,
      home: lead.condition,
      terms: foundAt.map((own) => (own && isSame(own, lead.finding) ? own : lead.finding).trial.candidate),
      isFoundAt: foundAt.map(Boolean),
    };
  });
  const joint = all.filter(({ home }) => home === 0 || !firstOnly);
  const fits = searches.map((found, c) => {
    const terms = all.filter((one) => one.isFoundAt[c] || joint.includes(one)).map((one) => one.terms[c]);
    const isOwn = (term: CauseCandidate): boolean => found.search.selection.chosen.includes(term);
    return new ConditionFit(
      found,
      terms.filter(isOwn),
      terms.filter((term) => !isOwn(term)),
    );
  });
  return { fits, joint: joint.sort((a, b) => Math.abs(b.finding.trial.z) - Math.abs(a.finding.trial.z)) };
}
