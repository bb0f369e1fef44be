import type { Arc } from "./arcs.ts";
import { alongWire, throughCell, type PiLoad } from "./stage.ts";
import type { Wire } from "./timed-circuit.ts";

export interface Timing {
  timePs: number;
  slewPs: number;
}

/** A stage's parameters, as multiples of their nominal values. */
export interface Factors {
  delay: number;
  slew: number;
  load: number;
  wire: number;
  /** How far apart two inputs can be and still act together. At 0 each acts alone, as in Liberty. */
  overlap: number;
}

export const NOMINAL: Factors = { delay: 1, slew: 1, load: 1, wire: 1, overlap: 1 };

/** When an output would move, for one input or several. */
export interface Drive extends Timing {
  /** The cell's part of `timePs`. */
  delayPs: number;
  /** Half the slew of the input: how long it takes part in the output's transition. */
  windowPs: number;
  /** Each input's part in it, adding up to 1. */
  shares: number[];
}

export function afterWire({ timePs, slewPs }: Timing, wire: Wire | undefined, factors: Factors): Timing {
  if (!wire) return { timePs, slewPs };
  const response = alongWire(wire.elmorePs * factors.wire, slewPs, wire.ramp);
  return { timePs: timePs + response.delayPs, slewPs: response.slewPs };
}

export function driveOf(input: Timing, arcs: Arc[], load: PiLoad, factors: Factors, shares: number[]): Drive {
  const scaled = { nearFf: load.nearFf * factors.load, ohm: load.ohm, farFf: load.farFf * factors.load };
  const { delayPs, slewPs } = throughCell(arcs, input.slewPs, scaled);
  return {
    timePs: input.timePs + delayPs * factors.delay,
    delayPs: delayPs * factors.delay,
    slewPs: slewPs * factors.slew,
    windowPs: (input.slewPs / 2) * factors.overlap,
    shares,
  };
}

/**
 * The later (`sign` 1) or earlier (-1) of two drives, with the corner rounded by a parabola. That gives the
 * shape of multiple-input switching, which Liberty has no tables for: two planes, joined smoothly where the
 * inputs overlap. At a tie the output moves by a quarter of the window, an eighth of the input slew.
 */
function joined(a: Drive, b: Drive, sign: 1 | -1): Drive {
  const [lead, other] = sign * (a.timePs - b.timePs) >= 0 ? [a, b] : [b, a];
  // One input cannot overlap with itself, though it may be part of both drives.
  const common = a.shares.reduce((sum, share, i) => sum + Math.min(share, b.shares[i]), 0);
  const windowPs = ((a.windowPs + b.windowPs) / 2) * (1 - common);
  const closeness = windowPs > 0 ? 1 - Math.abs(a.timePs - b.timePs) / windowPs : 0;
  if (closeness <= 0) return lead;
  const mixed = (leading: number, trailing: number): number =>
    leading + (closeness / 2) * (trailing - leading);
  return {
    timePs: lead.timePs + (sign * windowPs * closeness ** 2) / 4,
    delayPs: mixed(lead.delayPs, other.delayPs),
    slewPs: mixed(lead.slewPs, other.slewPs),
    windowPs: mixed(lead.windowPs, other.windowPs),
    shares: lead.shares.map((share, i) => mixed(share, other.shares[i])),
  };
}

/** Both inputs are needed, as in a transistor stack. Together they are slower than either. */
export const inSeries = (a: Drive, b: Drive): Drive => joined(a, b, 1);

/** Either input is enough. Together they are faster than either. */
export const inParallel = (a: Drive, b: Drive): Drive => joined(a, b, -1);

/** Liberty does not show a cell's inner stages. With no more than this, one takes at least that part of its delay. */
const MOST_INNER_STAGES = 4;

/** How much wider a pulse is than it must be to get half way, at the output and at every node inside the cell. */
export function pulseMarginPs(opening: Timing, closing: Timing & { delayPs: number }): number {
  const meanSlewPs = (opening.slewPs + closing.slewPs) / 2;
  return closing.timePs - opening.timePs - Math.max(meanSlewPs / 2, closing.delayPs / MOST_INNER_STAGES);
}

export function isPulse(opening: Timing, closing: Timing & { delayPs: number }): boolean {
  return pulseMarginPs(opening, closing) >= 0;
}
