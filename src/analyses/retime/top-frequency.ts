import type { Path } from "../../model/design.ts";
import type { ChangedPath, ClockLimit, TopFrequency } from "../../model/retime.ts";
import { HZ_PER, PS_PER } from "../../model/units.ts";
import type { ClockPeriods } from "../dataset/periods.ts";

/** A setup path's launch-to-capture delay, before and after the changes. */
export interface PathDelay extends Pick<ChangedPath, "basis" | "beforePs" | "afterPs"> {
  path: Path;
}

const mhzOf = (periodPs: number): number => PS_PER.s / periodPs / HZ_PER.mhz;

/** The frequency at which the slowest path to each clock just passes, allowing for half and multiple cycles. */
export function clockLimits(delays: PathDelay[], periods: ClockPeriods): ClockLimit[] {
  const groups = Map.groupBy(delays, ({ path }) => JSON.stringify([path.corner, path.capture?.clock]));
  const limits = Array.from(groups.values(), (group) => {
    const top = (key: "beforePs" | "afterPs"): TopFrequency & { tightness: number } => {
      const periodPs = (delay: PathDelay): number => delay[key] / periods.cyclesOf(delay.path);
      const slowest = group.reduce((a, b) => (periodPs(b) > periodPs(a) ? b : a));
      const { number, predictedPs, slackPs = 0 } = slowest.path;
      const tightness = slowest[key] / (predictedPs! + slackPs);
      return { mhz: mhzOf(periodPs(slowest)), path: number, basis: slowest.basis, tightness };
    };
    const [{ tightness, ...before }, { tightness: _, ...after }] = [top("beforePs"), top("afterPs")];
    const { capture, corner } = group[0].path;
    const limit = { clock: capture?.clock ?? "the clock", corner, before, after };
    return { limit, tightness, change: Math.abs(after.mhz / before.mhz - 1) };
  });
  return limits
    .filter(({ limit: { before, after } }) => [before, after].every(({ mhz }) => mhz > 0 && mhz < Infinity))
    .sort((a, b) => b.change - a.change || b.tightness - a.tightness)
    .map(({ limit }) => limit);
}
