import type { Arc, Ramp } from "./arcs.ts";
import { PS_PER_OHM_FF } from "./rc-tree.ts";
import { outputSlewPs, totalFf, type PiLoad } from "./stage.ts";
import { along, lookUpPs } from "./tables.ts";

/** A wire with less than this share of its driver's resistance is a plain capacitor. */
const LEAST_RESISTANCE = 1e-3;
/** The shares of the load between which the driver's resistance is read off the delay table. */
const SLOPE_LOADS = [0.75, 0.825];

/** When a ramp of this length has brought a single pole, with a time constant of 1, to `level`. */
function crossing(length: number, level: number): number {
  const integral = (t: number): number => (t > 0 ? t + Math.expm1(-t) : 0);
  let [early, late] = [0, length + 20];
  while (late - early > 1e-9) {
    const t = (early + late) / 2;
    if ((integral(t) - integral(t - length)) / length > level) late = t;
    else early = t;
  }
  return early;
}

const curves = new Map<number, { shares: number[]; stretches: number[] }>();

/** The waveform's slew over the table's, by time constant over rail-to-rail time. */
function stretchOf({ low, high }: Ramp, poleShare: number): number {
  const key = Math.round(low * 1e4) * 1e4 + Math.round(high * 1e4);
  if (!curves.has(key)) {
    const points = Array.from({ length: 60 }, (_, i) => {
      const [start, middle, end] = [low, 0.5, high].map((level) => crossing(40 * 0.9 ** i, level));
      const swing = (middle - start) / (0.5 - low);
      return { share: 1 / swing, stretch: (end - start) / (high - low) / swing };
    });
    curves.set(key, {
      shares: points.map(({ share }) => share),
      stretches: points.map(({ stretch }) => stretch),
    });
  }
  const { shares, stretches } = curves.get(key)!;
  return along(shares, stretches, Math.min(poleShare, shares.at(-1)!));
}

/**
 * The slew of a driver that is a ramp behind a resistor, fitted to the tables up to half way (Dartu, Menezes and
 * Pileggi, 1996). Its tail makes it up to a fifth longer than the table's. OpenSTA reports this on an RC net.
 */
export function theveninSlewPs(arc: Arc, inputSlewPs: number, load: PiLoad): number {
  const [tablePs, loadFf] = [outputSlewPs(arc, inputSlewPs, load), totalFf(load)];
  if (load.ohm === 0 || tablePs === 0) return tablePs;
  const [lightPs, heavyPs] = SLOPE_LOADS.map((share) => lookUpPs(arc.delay, inputSlewPs, share * loadFf));
  const polePs = Math.abs(heavyPs - lightPs) / (SLOPE_LOADS[1] - SLOPE_LOADS[0]);
  if (load.ohm * loadFf * PS_PER_OHM_FF < LEAST_RESISTANCE * polePs) return tablePs;
  return tablePs * stretchOf(arc.ramp, polePs / (tablePs * arc.ramp.swingPerSlew));
}
