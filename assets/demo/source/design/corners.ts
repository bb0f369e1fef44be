import type { Edge } from "../../../../src/model/timing.ts";
import type { Cell } from "./cells.ts";

export interface Corner {
  process: "ss" | "tt";
  voltageV: number;
  temperatureC: number;
}

export const typicalAt = (voltageV: number): Corner => ({ process: "tt", voltageV, temperatureC: 25 });

export const SIGN_OFF: Corner = { process: "ss", voltageV: 0.81, temperatureC: 125 };
/** The corner that `delayPs` and `outputSlewPs` describe. */
export const NOMINAL = typicalAt(0.9);
export const REDUCED = typicalAt(0.81);
export const LOW = typicalAt(0.72);

/** Such as `tt_0p90v_25c`. */
export function cornerName({ process, voltageV, temperatureC }: Corner): string {
  return `${process}_${voltageV.toFixed(2).replace(".", "p")}v_${temperatureC}c`;
}

const ALPHA = 1.4;
const THRESHOLD_V = { SVT: 0.36, LVT: 0.28 };
/** The body effect raises the threshold with each further transistor in series. */
const THRESHOLD_V_PER_STACKED = 0.025;
const THRESHOLD_V_PER_KELVIN = -0.0004;
const SLOW_THRESHOLD_V = 0.06;
/** Mobility falls with this power of the temperature. PMOS drives a rising output, and NMOS a falling one. */
const MOBILITY_EXPONENT: Record<Edge, number> = { rise: 0.4, fall: 0.7 };
const ZERO_CELSIUS_K = 273.15;

/** The alpha-power law of Sakurai and Newton: delay is in proportion to V / (μ (V - Vt)^α). */
function alphaPower(cell: Cell, edge: Edge, { process, voltageV, temperatureC }: Corner): number {
  const thresholdV =
    THRESHOLD_V[cell.vt] +
    THRESHOLD_V_PER_STACKED * (cell.stack[edge] - 1) +
    THRESHOLD_V_PER_KELVIN * (temperatureC - NOMINAL.temperatureC) +
    (process === "ss" ? SLOW_THRESHOLD_V : 0);
  const mobility = (temperatureC + ZERO_CELSIUS_K) ** -MOBILITY_EXPONENT[edge];
  return voltageV / (mobility * (voltageV - thresholdV) ** ALPHA);
}

/** How many times longer a cell's output edge takes at a corner than at the nominal one. */
export function slowness(cell: Cell, edge: Edge, corner: Corner): number {
  return alphaPower(cell, edge, corner) / alphaPower(cell, edge, NOMINAL);
}
