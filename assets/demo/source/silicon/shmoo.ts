import type { Random } from "../../../../src/learn/random.ts";
import { NOMINAL_MV } from "../design/cells.ts";
import type { SimulatedDie } from "./dies.ts";
import { simulatedCsv } from "./tester.ts";

const SUPPLIES_MV = Array.from({ length: 26 }, (_, i) => 1000 - 10 * i);
const CLOCKS_MHZ = Array.from({ length: 31 }, (_, i) => 700 + 25 * i);
const THRESHOLD_MV = 380;
const ALPHA = 1.4;
const STRAY_SHARE = 0.012;

/** The alpha-power law: delay is in proportion to this. */
const slowness = (supplyMv: number): number => supplyMv / (supplyMv - THRESHOLD_MV) ** ALPHA;

/** How many paths fail at each supply and clock, with a few stray fails. */
export function shmooCsv({ id, periodsPs }: SimulatedDie, random: Random): string {
  const rows = SUPPLIES_MV.map((supplyMv) => {
    const scale = slowness(supplyMv) / slowness(NOMINAL_MV);
    const fails = CLOCKS_MHZ.map((clockMhz) => periodsPs.filter((ps) => scale * ps > 1e6 / clockMhz).length);
    return [supplyMv, ...fails.map((count) => Math.max(count, Number(random.uniform() < STRAY_SHARE)))];
  });
  return simulatedCsv(`failing paths of die ${id} by supply in mV and clock in MHz`, [
    ["vcore", ...CLOCKS_MHZ],
    ...rows,
  ]);
}
