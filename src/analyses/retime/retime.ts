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
  /** Times the paths at the tester's condition, where that is not the report's. */
  moved?: Retimer;
}

/** What the changes do to each path of some retimers, in the order of the paths' numbers. */
function effectsOf(retimers: Retimer[], whatIf: WhatIf, causes?: LearnedCauses): [Path, Effect | Reason][] {
  return retimers
    .flatMap((retimer) => {
      const effectOn = retimer.with(editsOf(retimer.graph, whatIf), causes);
      return retimer.paths.map((path): [Path, Effect | Reason] => [path, effectOn(path)]);
    })
    .sort(([a], [b]) => a.number - b.number);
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

/**
 * Times every path from its report's library, of which there is a retimer for each. What the changes do at the
 * tester's condition goes on top of the path's measured or predicted delay.
 */
export function retimeDesign(reported: Retimer | Retimer[], whatIf: WhatIf, silicon: Silicon): Retiming {
  const retimers = [reported].flat();
  const edits = editsOf(retimers[0].graph, whatIf);
  const asReported = effectsOf(retimers, whatIf, silicon.causes);
  const effects = asReported.map(([, effect]) => effect);
  const paths = asReported.map(([path, effect]) => rowOf(path, effect));
  const asTested = (silicon.moved ? effectsOf([silicon.moved], whatIf, silicon.causes) : asReported).filter(
    ([path]) => path.predictedPs !== undefined,
  );
  const changes = asTested.map(([path, effect]) => changeOf(path, effect, silicon));
  const delays = changes.map((change, i): PathDelay => ({ ...change, path: asTested[i][0] }));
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
