import { NOMINAL, typicalAt } from "../design/corners.ts";
import { periodOn, type SimulatedDie } from "./dies.ts";
import { simulatedCsv, type Silicon } from "./tester.ts";

const SUPPLIES_MV = Array.from({ length: 14 }, (_, i) => 960 - 20 * i);
const CLOCKS_MHZ = Array.from({ length: 31 }, (_, i) => 700 + 25 * i);

/** How many paths fail at each supply and clock, in a pattern that exercises them all. */
export function shmooCsv(silicon: Silicon, die: SimulatedDie): string {
  const rows = SUPPLIES_MV.map((supplyMv) => {
    const periodsPs = silicon(typicalAt(supplyMv / 1000)).map((path) => periodOn(die, path));
    return [supplyMv, ...CLOCKS_MHZ.map((clockMhz) => periodsPs.filter((ps) => ps > 1e6 / clockMhz).length)];
  });
  const facts = `lot=${die.lot}, wafer=${die.wafer}, die=${die.id}, temp=${NOMINAL.temperatureC}, pattern=all_paths`;
  return simulatedCsv(`failing paths, ${facts}`, [["vcore mV \\ clock MHz", ...CLOCKS_MHZ], ...rows]);
}
