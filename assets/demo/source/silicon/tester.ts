import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import { LOW, NOMINAL, type Corner } from "../design/corners.ts";
import { periodOn, sample, type SimulatedDie } from "./dies.ts";
import type { TimedPath } from "./timed-paths.ts";

/** The chip's paths at a corner, in the report's order. */
export type Silicon = (corner: Corner) => TimedPath[];

const STEP_PS = 4;
const JITTER_PS = 2;
/** The search for a path's period gives up at `limitPs`. Test time allows the low voltage on every third die. */
const INSERTIONS = [
  { corner: NOMINAL, limitPs: 900, dieStep: 1 },
  { corner: LOW, limitPs: 1300, dieStep: 3 },
];
const MEASURED_SHARE = 0.7;
const MISSING_SHARE = 0.004;

export function simulatedCsv(what: string, rows: (string | number)[][]): string {
  return `# Simulated silicon: ${what}\n${rows.map((row) => `${row.join(",")}\n`).join("")}`;
}

/** The first step of the tester's clock at which a test passes. */
export function searchPs(truePs: number, random: Random): number {
  return STEP_PS * Math.ceil(random.normal(truePs, JITTER_PS) / STEP_PS);
}

export const CONDITION_HEADER = ["vdd_v", "temp_c"];
export const conditionCells = ({ voltageV, temperatureC }: Corner): number[] => [voltageV, temperatureC];

export function testerCsv(paths: Path[], silicon: Silicon, dies: SimulatedDie[], random: Random): string {
  const measured = sample(paths, Math.round(MEASURED_SHARE * paths.length), random);
  const rows = INSERTIONS.flatMap(({ corner, limitPs, dieStep }) => {
    const timed = silicon(corner);
    const tested = dies.filter((_, i) => i % dieStep === 0);
    return tested.flatMap((die) =>
      measured
        .filter(() => random.uniform() >= MISSING_SHARE)
        .map(({ number }) => {
          const periodPs = searchPs(periodOn(die, timed[number - 1]), random);
          const result = periodPs > limitPs ? `>${limitPs}` : periodPs;
          return [die.lot, die.wafer, die.id, die.x, die.y, ...conditionCells(corner), number, result];
        }),
    );
  });
  const header = ["lot", "wafer", "die", "die_x", "die_y", ...CONDITION_HEADER, "path", "min_period_ps"];
  return simulatedCsv("path-delay tests of the Slackscope demo with planted causes", [header, ...rows]);
}

/** Decoys: they have no effect on delay, and a diagnosis should say so. */
export function pathColumnsCsv(paths: Path[], random: Random): string {
  const rows = paths.map(({ number }) => [
    number,
    (0.15 * Math.exp(random.normal(0, 0.4))).toFixed(3),
    random.normal(30, 6).toFixed(1),
  ]);
  return simulatedCsv("activity and droop of each path", [
    ["path", "switching_activity", "droop_mv"],
    ...rows,
  ]);
}
