import { subjectOf } from "../../features/family.ts";
import { Z_95 } from "../../learn/regression/distributions.ts";
import { toDense } from "../../learn/regression/sparse.ts";
import type { DieDefect } from "../../model/causes.ts";
import { AT_LEAST, conditionName, dieName } from "../../model/silicon.ts";
import { countOf, fixed, listOf } from "../../model/words.ts";
import type { ConditionSearch } from "./condition-fit.ts";
import type { Defect } from "./die-scan.ts";

/** The evidence keeps every path through the gate, and about this many of the others. */
const OTHER_PATHS_SHOWN = 1000;

function sentenceOf(defect: Omit<DieDefect, "sentence">): string {
  const { die, id, cell, edge, extraPs, intervalPs, fromBounds, condition, confoundedWith, evidence } =
    defect;
  const when = edge ? ` when its output ${edge === "rise" ? "rises" : "falls"}` : "";
  const size = fromBounds
    ? `at least ${fixed(intervalPs[0], 0)} ps slow`
    : `${fixed(extraPs, 0)} ps slow (${intervalPs.map((end) => fixed(end, 0)).join(" to ")})`;
  const paths = countOf(evidence.isThrough.filter(Boolean).length, "path");
  const claim = `On die ${die} alone, gate ${subjectOf(id)}${cell && ` (${cell})`} is ${size}${when}, on ${paths}${condition ? `, at ${condition}` : ""}.`;
  if (confoundedWith.length === 0) return claim;
  return `${claim} These paths cannot tell it from ${listOf(confoundedWith.map(subjectOf), 4)}.`;
}

function describe(
  { die, trial, rivals, residuals }: Defect,
  at: ConditionSearch,
  isOneOfMany: boolean,
): DieDefect {
  const { dataset, study } = at;
  const { candidate, coefficient: extraPs, z } = trial;
  const crossed = toDense(candidate.column, study.paths.length);
  const measured = [...crossed.keys()].filter((row) => residuals.isMeasured[row]);
  const through = measured.filter((row) => crossed[row] !== 0);
  const stride = Math.ceil(measured.length / OTHER_PATHS_SHOWN);
  const shown = measured.filter((row, k) => crossed[row] !== 0 || k % stride === 0);
  const marginPs = Z_95 * (extraPs / z);
  const { cell, xUm, yUm } = candidate.stage;
  const defect = {
    die: dieName(dataset.dies[die]),
    id: candidate.id,
    cell,
    edge: candidate.edge,
    confoundedWith: rivals.map((rival) => rival.candidate.id),
    extraPs,
    intervalPs: [extraPs - marginPs, extraPs + marginPs],
    fromBounds:
      through.filter((row) => residuals.side[row] === AT_LEAST).length > through.length / 2 || undefined,
    z,
    condition: isOneOfMany ? conditionName(dataset.condition) : undefined,
    xUm,
    yUm,
    evidence: {
      path: shown.map((row) => study.paths[row].number),
      predictedPs: shown.map((row) => study.predictedPs[row]),
      excessPs: shown.map((row) => residuals.y[row]),
      isThrough: shown.map((row) => crossed[row] !== 0),
    },
  } satisfies Omit<DieDefect, "sentence">;
  return { ...defect, sentence: sentenceOf(defect) };
}

/** The defects at all conditions, the clearest first. One that shows at several is given where it is clearest. */
export function dieDefectsOf(searches: ConditionSearch[], isOneOfMany: boolean): DieDefect[] {
  const all = searches.flatMap((at) => at.study.defects.map((defect) => describe(defect, at, isOneOfMany)));
  const isSame = (a: DieDefect, b: DieDefect): boolean =>
    a.die === b.die &&
    a.condition !== b.condition &&
    [a.id, ...a.confoundedWith].some((id) => id === b.id || b.confoundedWith.includes(id));
  return all
    .sort((a, b) => b.z - a.z)
    .filter((defect, k) => !all.slice(0, k).some((clearer) => isSame(clearer, defect)));
}
