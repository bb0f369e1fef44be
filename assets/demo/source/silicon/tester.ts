import type { Random } from "../../../../src/learn/random.ts";
import type { Path } from "../../../../src/model/design.ts";
import { sample, type SimulatedDie } from "./dies.ts";

const STEP_PS = 4;
const JITTER_PS = 2;
/** The search for a path's period gives up here. */
const LIMIT_PS = 1000;
const MEASURED_SHARE = 0.7;
const MISSING_SHARE = 0.004;

export function simulatedCsv(what: string, rows: (string | number)[][]): string {
  return `# Simulated silicon: ${what}\n${rows.map((row) => `${row.join(",")}\n`).join("")}`;
}

/** The first step of the tester's clock at which a test passes. */
export function searchPs(truePs: number, random: Random): number {
  return STEP_PS * Math.ceil(random.normal(truePs, JITTER_PS) / STEP_PS);
}

export function testerCsv(paths: Path[], dies: SimulatedDie[], random: Random): string {
  const measured = sample(paths, Math.round(MEASURED_SHARE * paths.length), random);
  const rows = dies.flatMap(({ lot, wafer, id, x, y, periodsPs }) =>
    measured
      .filter(() => random.uniform() >= MISSING_SHARE)
      .map(({ number }) => {
        const periodPs = searchPs(periodsPs[number - 1], random);
        return [lot, wafer, id, x, y, number, periodPs > LIMIT_PS ? `>${LIMIT_PS}` : periodPs];
      }),
  );
  const header = ["lot", "wafer", "die", "die_x", "die_y", "path", "min_period_ps"];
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
