import { cell } from "../../features/cell.ts";
import type { CauseFamily } from "../../features/family.ts";
import { instance } from "../../features/instance.ts";
import { criticalT } from "../../learn/regression/distributions.ts";
import { LEAST_SUPPORT, type CauseCandidate } from "./candidate.ts";
import { pathCandidates } from "./path-candidates.ts";
import { regionCandidates } from "./region-candidates.ts";
import { otherFormsOf, stageCandidates } from "./stage-candidates.ts";
import { valueCount, type Study } from "./study.ts";

/** The cell family gets this many shares of the chance of a false cause, and every other family one. */
const CELL_SHARES = 5;
/** A cell is judged against a spread that is estimated from the cells, but never as if from fewer than this. */
const LEAST_CELL_FREEDOM = 30;
/** No gate or wire runs ten times as fast as predicted. A fit that says so is describing something else. */
const LEAST_POSSIBLE_SIZE = -0.9;

/**
 * Every candidate, with a threshold that gives pure noise a chance of `falseAlarm` of any cause at all. That
 * chance is shared out family by family, so a library cell needs less evidence than one instance among
 * thousands, and is preferred where both fit alike.
 */
export function candidatesFor(study: Study, families: CauseFamily[], falseAlarm: number): CauseCandidate[] {
  const groups = families
    .map((family) =>
      candidatesOf(family, study).filter(
        ({ column }) => column.index.length >= LEAST_SUPPORT && column.value.some((ps) => ps !== 0),
      ),
    )
    .filter((group) => group.length > 0);
  const sharesOf = ([{ family }]: CauseCandidate[]): number => (family === cell ? CELL_SHARES : 1);
  const shares = groups.reduce((sum, group) => sum + sharesOf(group), 0);
  const pathFreedom = valueCount(study) - study.problem.fixed.length - 1;
  for (const group of groups) {
    const [{ family }] = group;
    const freedom =
      family === cell ? Math.min(pathFreedom, Math.max(group.length, LEAST_CELL_FREEDOM)) : pathFreedom;
    const threshold = criticalT((falseAlarm * sharesOf(group)) / shares / group.length, freedom);
    for (const candidate of group) {
      candidate.threshold = threshold;
      // A library with several wrong cells probably has more. Elsewhere a run of finds may be one misfit.
      if (family === cell) candidate.kind = cell.id;
      if (family.level === "stage" || family.nonNegative || family.effect === "place")
        candidate.least = LEAST_POSSIBLE_SIZE * study.roughSpeed;
    }
  }
  const candidates = groups.flat();
  demoteLoneGates(candidates);
  const cells = candidates.filter(({ kind }) => kind === cell.id);
  return [...candidates, ...otherFormsOf(cells, study)];
}

function candidatesOf(family: CauseFamily, study: Study): CauseCandidate[] {
  if (family.level === "stage") return stageCandidates(family, study);
  return family.effect === "place" ? regionCandidates(family, study) : pathCandidates(family, study);
}

/** One gate is no evidence about its kind, so a class that has only one ranks just behind the instance. */
function demoteLoneGates(candidates: CauseCandidate[]): void {
  const instanceThreshold = candidates.find(({ family }) => family === instance)?.threshold;
  if (instanceThreshold === undefined) return;
  for (const candidate of candidates) {
    const { family, gates } = candidate;
    if (family.level !== "stage" || family === instance) continue;
    const { crossings } = gates!;
    if (crossings.some(({ stage }) => stage.instance !== crossings[0].stage.instance)) continue;
    candidate.threshold = instanceThreshold + (family === cell ? 0.2 : 0.4);
    candidate.kind = undefined;
  }
}
