import { NOMINAL_MV } from "../design/cells.ts";
import type { SimulatedDie } from "./dies.ts";
import { simulatedCsv } from "./tester.ts";

const SUPPLIES_MV = Array.from({ length: 26 }, (_, i) => 1000 - 10 * i);
const CLOCKS_MHZ = Array.from({ length: 31 }, (_, i) => 700 + 25 * i);
const THRESHOLD_MV = 380;
const ALPHA = 1.4;

/** The alpha-power law: delay is in proportion to this. */
const slowness = (supplyMv: number): number => supplyMv / (supplyMv - THRESHOLD_MV) ** ALPHA;

/** How many paths fail at each supply and clock, in a pattern that exercises them all. */
export function shmooCsv({ lot, wafer, id, periodsPs }: SimulatedDie): string {
  const rows = SUPPLIES_MV.map((supplyMv) => {
    const scale = slowness(supplyMv) / slowness(NOMINAL_MV);
    const fails = CLOCKS_MHZ.map((clockMhz) => periodsPs.filter((ps) => scale * ps > 1e6 / clockMhz).length);
    return [supplyMv, ...fails];
  });
  return simulatedCsv(`failing paths, lot=${lot}, wafer=${wafer}, die=${id}, pattern=all_paths`, [
    ["vcore mV \\ clock MHz", ...CLOCKS_MHZ],
    ...rows,
  ]);
}
