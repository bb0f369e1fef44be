import { median, quantile } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import type { ChangedPath, RetimeAgreement, RetimedPath, Retiming, WhatIf } from "../../model/retime.ts";
import type { ClockPeriods } from "../dataset/periods.ts";
import { editsOf } from "./edits.ts";
import type { LearnedCauses } from "./learned.ts";
import type { Effect, Retimer } from "./retimer.ts";
import type { Reason } from "./time-path.ts";
import { clockLimits, type PathDelay } from "./top-frequency.ts";
import { headlineOf, unseenIn, warningsAbout } from "./wording.ts";

/** A smaller change is a ripple of slew, below what the tables can tell. */
const LEAST_CHANGE_PS = 0.05;

/** What is known of silicon. */
export interface Silicon {
  /** By path number: the mean over dies. */
  measuredPs: Map<number, number>;
  periods: ClockPeriods;
  causes?: LearnedCauses;
}

function reportedDataPs({ stages, inputDelayPs = 0 }: Path): number | null {
  return stages.length === 0
    ? null
    : stages.reduce((sum, { cellPs, wirePs = 0 }) => sum + cellPs + wirePs, inputDelayPs);
}

function rowOf(path: Path, effect: Effect | Reason): RetimedPath {
  const row = { path: path.number, reportedDataPs: reportedDataPs(path) };
  return typeof effect === "string"
    ? { ...row, retimedDataPs: null, reason: effect }
    : { ...row, retimedDataPs: effect.after.dataPs };
}

function agreementOf(rows: RetimedPath[], effects: (Effect | Reason)[]): RetimeAgreement | undefined {
  const errors = effects.flatMap((effect, i) => {
    const reportedPs = rows[i].reportedDataPs;
    return typeof effect === "string" || !reportedPs ? [] : Math.abs(effect.before.dataPs / reportedPs - 1);
  });
  if (errors.length === 0) return undefined;
  return { paths: errors.length, medianError: median(errors), error99: quantile(errors, 0.99) };
}

/** A path that cannot be timed keeps its delay, but for what the diagnosis predicts of it. */
function changeOf(path: Path, effect: Effect | Reason, { measuredPs, causes }: Silicon): ChangedPath {
  const { number, startpoint, endpoint } = path;
  const own = typeof effect === "string" ? undefined : effect;
  const { dataChangePs = 0, setupChangePs = 0, causesChangePs = 0 } = own ?? {};
  const basis = measuredPs.has(number) ? "measured" : "sign-off";
  const beforePs = measuredPs.get(number) ?? path.predictedPs!;
  const causesPs = causesChangePs + (causes && basis === "sign-off" ? causes.shiftPs(path) : 0);
  const isEdited = Math.abs(dataChangePs) + Math.abs(setupChangePs) >= LEAST_CHANGE_PS;
  const afterPs = beforePs + dataChangePs + setupChangePs + causesPs;
  const how = own && (isEdited || own.how !== "slew") ? own.how : "causes";
  return {
    path: number,
    startpoint,
    endpoint,
    basis,
    beforePs,
    afterPs,
    dataChangePs,
    setupChangePs,
    causesPs,
    how,
  };
}

/** Times every path from the library, and puts what the changes do on top of its measured or sign-off delay. */
export function retimeDesign(retimer: Retimer, whatIf: WhatIf, silicon: Silicon): Retiming {
  const edits = editsOf(retimer.graph, whatIf);
  const effects = retimer.paths.map(retimer.with(edits, silicon.causes));
  const paths = retimer.paths.map((path, i) => rowOf(path, effects[i]));
  const changes = retimer.paths.flatMap((path, i) =>
    path.predictedPs === undefined ? [] : changeOf(path, effects[i], silicon),
  );
  const delays = changes.map((change): PathDelay => ({ ...change, path: retimer.paths[change.path - 1] }));
  const reasons = Map.groupBy(
    paths.flatMap(({ reason }) => reason ?? []),
    (reason) => `paths ${reason}`,
  );
  const result = {
    paths,
    notRetimed: Object.fromEntries(Array.from(reasons, ([reason, { length }]) => [reason, length])),
    agreement: agreementOf(paths, effects),
    changed: changes
      .filter(({ how, causesPs }) => how !== "causes" || Math.abs(causesPs) >= LEAST_CHANGE_PS)
      .sort((a, b) => b.afterPs - a.afterPs),
    clocks: clockLimits(delays, silicon.periods),
  };
  const hops = effects.flatMap((effect) => (typeof effect === "string" ? [] : effect.hops));
  return {
    headline: headlineOf(whatIf, result),
    ...result,
    unseen: unseenIn(hops, edits),
    warnings: warningsAbout(result, edits),
  };
}
