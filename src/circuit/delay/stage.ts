import type { PiModel } from "../../model/layout.ts";
import type { Arc, Extreme, Ramp } from "./arcs.ts";
import { PS_PER_OHM_FF } from "./rc-tree.ts";
import { lookUpPs } from "./tables.ts";

export type PiLoad = Omit<PiModel, "elmorePs">;

/** What a cell or a wire does to a transition. */
export interface Response {
  delayPs: number;
  slewPs: number;
}

/** Each round cuts the error about tenfold. A fixed count keeps delay smooth in slew and load. */
const ROUNDS = 3;

export const totalFf = ({ nearFf, farFf }: PiLoad): number => nearFf + farFf;

/**
 * The capacitor that takes as much charge as the pi model by the time the output is half way (after Qian,
 * Pullela and Pillage, 1994). The ramp depends on that capacitor in turn.
 */
export function effectiveFf({ transition, ramp }: Arc, inputSlewPs: number, load: PiLoad): number {
  const tauPs = load.ohm * load.farFf * PS_PER_OHM_FF;
  let ff = totalFf(load);
  for (let round = 0; tauPs > 0 && round < ROUNDS; round++) {
    const halfWay = (lookUpPs(transition, inputSlewPs, ff) * ramp.swingPerSlew) / 2 / tauPs;
    ff = load.nearFf + (halfWay > 0 ? load.farFf * (1 + Math.expm1(-halfWay) / halfWay) : 0);
  }
  return ff;
}

/** Shielding speeds up the first half of a transition but leaves a tail, so slew takes the whole load. */
export function outputSlewPs({ transition }: Arc, inputSlewPs: number, load: PiLoad): number {
  return Math.max(lookUpPs(transition, inputSlewPs, totalFf(load)), 0);
}

/** The extreme delay and the extreme slew of some arcs, which need not be those of the same one. */
export function throughCell(
  arcs: Arc[],
  inputSlewPs: number,
  load: PiLoad,
  extreme: Extreme = "max",
): Response {
  const pick = Math[extreme];
  let [delayPs, slewPs] = [-pick(-Infinity, Infinity), -pick(-Infinity, Infinity)];
  for (const arc of arcs) {
    delayPs = pick(delayPs, lookUpPs(arc.delay, inputSlewPs, effectiveFf(arc, inputSlewPs, load)));
    slewPs = pick(slewPs, outputSlewPs(arc, inputSlewPs, load));
  }
  return { delayPs, slewPs };
}

/**
 * A wire as a single pole. It delays a step by ln 2 of its Elmore delay and a slow ramp by all of it; between
 * the two, this follows Kashyap, Alpert, Liu and Devgan (2002).
 */
export function alongWire(elmorePs: number, slewPs: number, ramp: Ramp): Response {
  if (elmorePs <= 0) return { delayPs: 0, slewPs };
  const likeStep = (1 + (slewPs * ramp.swingPerSlew) ** 2 / (12 * elmorePs ** 2)) ** -2.5;
  return {
    delayPs: elmorePs * (1 - likeStep * (1 - Math.LN2)),
    slewPs: Math.hypot(slewPs, ramp.slewPerPole * elmorePs),
  };
}
