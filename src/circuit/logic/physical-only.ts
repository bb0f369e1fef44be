import type { Gate } from "./flatten.ts";

const PHYSICAL_CELL = /fill|tap|de?cap|endcap|boundary/i;
const SUPPLY_PIN = /^(V(DD|SS|CC|EE|PWR|GND|PB|NB|PW|NW|BP|BN|BB)|GND)/i;

/** Whether a gate is a filler, tap, decap or end cap. A name alone is not trusted: it must have no signal pin either. */
export function isPhysicalOnly({ cell, pins }: Gate): boolean {
  return PHYSICAL_CELL.test(cell) && pins.keys().every((pin) => SUPPLY_PIN.test(pin));
}
