// A weak cell's output slew is off as well as its delay. Whether it is decides the cell's size, and what the slew
// does further on must not be blamed on other gates.
import { toSparse } from "../../learn/regression/sparse.ts";
import type { Stepwise } from "../../learn/regression/stepwise.ts";
import type { ByEdge } from "../../model/library.ts";
import type { CauseCandidate, ColumnBuilder } from "./candidate.ts";
import type { PathMeans } from "./path-means.ts";
import { speedFactor } from "./speed.ts";

/** A slow transistor slows both, so before any data that is the likelier, by this much z². */
const PRIOR_FOR_SLEW = 4;
/** That and the other cells' word count for this much z² at most. */
const MOST_SHARED_EVIDENCE = 6;
/** Each takes a timing of the design, so the smaller causes keep their first-order columns. */
const MOST_RETIMED = 12;
/** A change below this share of a path is rounding. */
const LEAST_CHANGE = 1e-6;

/**
 * One cell's paths barely tell whether its slew is off too, yet its size depends on that. Cells in one library
 * tend to be off in the same way, so each takes the form that its own evidence and the others' favour together.
 */
export function withSlewsDecided(selection: Stepwise<CauseCandidate>): Stepwise<CauseCandidate> {
  const { chosen, candidates } = selection;
  const choices = chosen.map(({ id, form }, k) => {
    const otherForm = form === "with-slew" ? undefined : "with-slew";
    const other = form !== "flat" && candidates.find((one) => one.id === id && one.form === otherForm);
    const trial = other && selection.tryInPlaceOf(k, other);
    if (!trial || !trial.passes) return undefined;
    const gain = trial.z ** 2 - selection.trialOf(k).z ** 2;
    return { other, forSlew: otherForm ? gain : -gain };
  });
  const total = choices.reduce((sum, choice) => sum + (choice?.forSlew ?? 0), PRIOR_FOR_SLEW);
  const decided = chosen.map((own, k) => {
    const choice = choices[k];
    if (!choice) return own;
    const shared = Math.min(Math.max(total - choice.forSlew, -MOST_SHARED_EVIDENCE), MOST_SHARED_EVIDENCE);
    return choice.forSlew + shared > 0 === (own.form === "with-slew") ? own : choice.other;
  });
  return decided.every((one, k) => one === chosen[k]) ? selection : selection.at(decided);
}

/**
 * Where the chosen cells are mostly weak ones, each of them as a weak cell with the column that timing the design
 * again gives at its fitted size, by id. That follows a slew through any number of gates, and through side inputs.
 * The cells are scaled one more at a time, so that their columns add up to what they do together.
 */
export function retimedCells(
  selection: Stepwise<CauseCandidate>,
  study: PathMeans,
): Map<string, CauseCandidate> {
  const retimed = new Map<string, CauseCandidate>();
  const { withCellsScaled } = study.design;
  const asWeak = selection.chosen.map(({ id }) =>
    selection.candidates.find((one) => one.id === id && one.form === "with-slew"),
  );
  const weakCount = selection.chosen.filter(({ form }) => form === "with-slew").length;
  if (!withCellsScaled || 2 * weakCount < asWeak.filter(Boolean).length) return retimed;
  const speed = speedFactor(selection.fit, selection.scale);
  const weak = asWeak
    .flatMap((candidate, k) => (candidate ? selection.tryInPlaceOf(k, candidate) : []))
    .filter(({ isPossible, coefficient }) => isPossible && coefficient !== 0)
    .sort((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient));

  const factors = new Map<string, ByEdge<number>>();
  let soFar: ReturnType<typeof withCellsScaled> | undefined;
  for (const { candidate, coefficient } of weak.slice(0, MOST_RETIMED)) {
    const [{ stage }] = candidate.gates!.crossings;
    const size = coefficient / speed;
    factors.set(stage.cell, { ...factors.get(stage.cell), [stage.edge!]: 1 + size });
    const [before, after] = [soFar, withCellsScaled(factors)];
    const columnsOn: ColumnBuilder = (_, { paths, predictedPs }) => {
      const changes = paths.map((path) => after(path) - (before?.(path) ?? 0));
      return [
        toSparse(
          changes.map((change, i) =>
            Math.abs(change) < LEAST_CHANGE ? 0 : (change * predictedPs[i]) / size,
          ),
        ),
      ];
    };
    const [column] = columnsOn([], study);
    if (column!.index.length > 0) retimed.set(candidate.id, { ...candidate, column: column!, columnsOn });
    soFar = after;
  }
  return retimed;
}
