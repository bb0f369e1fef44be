import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Random } from "../../../../src/learn/random.ts";
import { mean } from "../../../../src/learn/statistics.ts";
import type { Path } from "../../../../src/model/design.ts";
import { cornerName, SIGN_OFF, type Corner } from "../design/corners.ts";
import { libertyText } from "../design/liberty.ts";
import { timingReport, type Circuit } from "../design/timing.ts";
import { readDesign } from "../read.ts";
import { periodOn, sample, vary, type Defect } from "../silicon/dies.ts";
import { NO_FLAWS, smallErrors, type Flaws } from "../silicon/flaws.ts";
import { CONDITION_HEADER, conditionCells, searchPs, simulatedCsv } from "../silicon/tester.ts";
import { timePaths } from "../silicon/timed-paths.ts";
import { keysOnPaths, SCENARIOS, type Scenario } from "./scenarios.ts";

const DIE_SIGMA = 0.03;
const DIES_PER_WAFER = 10;

/** What a diagnosis should find. */
export interface Truth {
  causes: Record<string, number>;
  cellErrors: Record<string, number>;
  dieDefect?: Defect & { die: string };
}

interface Report {
  text: string;
  paths: Path[];
}

const demoText = (name: string): string =>
  gunzipSync(readFileSync(join(import.meta.dirname, "../..", `${name}.gz`))).toString();

export const DEMO_CIRCUIT: Circuit = {
  "netlist.v": demoText("netlist.v"),
  "parasitics.spef": demoText("parasitics.spef"),
};
const reports = new Map<Corner, Report>();

/** The demo's timing report, as it would be at a corner. */
export async function reportAt(corner: Corner): Promise<Report> {
  if (!reports.has(corner)) {
    const text =
      corner === SIGN_OFF ? demoText("timing.rpt") : timingReport(DEMO_CIRCUIT, libertyText(corner));
    reports.set(corner, { text, paths: (await readDesign({ "timing.rpt": text })).paths });
  }
  return reports.get(corner)!;
}

function placeDefect({ defect, dies }: Scenario, paths: Path[], random: Random): Truth["dieDefect"] {
  if (defect === 0) return undefined;
  const gates = keysOnPaths(paths, ({ stages }) => stages.map(({ instance }) => instance), 10, 200);
  return {
    die: `${1 + random.below(dies)}`,
    instance: gates[random.below(gates.length)],
    extraPs: defect * mean(paths.map(({ predictedPs }) => predictedPs!)),
  };
}

function testerRows(
  scenario: Scenario,
  paths: Path[],
  flaws: Flaws,
  defect: Truth["dieDefect"],
  random: Random,
): (string | number)[][] {
  const dies = Array.from({ length: scenario.dies }, (_, i) => ({
    wafer: 1 + Math.floor(i / DIES_PER_WAFER),
    id: `${i + 1}`,
    ...vary(paths, random.normal(1, DIE_SIGMA), random, defect?.die === `${i + 1}` ? defect : undefined),
  }));
  const exercised = paths.map((_, i) =>
    random.uniform() < scenario.mislabelled ? random.below(paths.length) : i,
  );
  const rows = scenario.tested.flatMap((corner) => {
    const timed = timePaths(DEMO_CIRCUIT, paths, corner, flaws);
    return dies.flatMap((die) =>
      paths.map(({ number }, i) => {
        const periodPs = searchPs(periodOn(die, timed[exercised[i]]), random);
        return ["L1", die.wafer, die.id, ...conditionCells(corner), number, periodPs];
      }),
    );
  });
  return [["lot", "wafer", "die", ...CONDITION_HEADER, "path", "min_period_ps"], ...rows];
}

/** Writes all that a user would have in a scenario into a folder, and returns those files and the truth. */
export async function simulate(
  name: string,
  seed: number,
  folder: string,
  size: Partial<Pick<Scenario, "paths" | "dies">> = {},
): Promise<{ files: string[]; truth: Truth }> {
  const scenario = { ...SCENARIOS[name], ...size };
  // Scenarios with the same seed would otherwise share their causes and their dies.
  const random = new Random(100 * seed + Object.keys(SCENARIOS).indexOf(name));
  const report = await reportAt(scenario.report);
  const paths = sample(report.paths, scenario.paths, random);
  const causes = scenario.causes(paths, random);
  const flaws: Flaws = {
    ...NO_FLAWS,
    ...(scenario.atLowVoltage ? { lowVoltageCauses: causes } : { causes }),
    ...smallErrors(paths, scenario.spread, random),
  };
  const dieDefect = placeDefect(scenario, paths, random);
  const libraries = [scenario.report, ...scenario.otherLibraries];
  const texts: Record<string, string> = {
    ...DEMO_CIRCUIT,
    ...Object.fromEntries(libraries.map((corner) => [`${cornerName(corner)}.lib`, libertyText(corner)])),
    "timing.rpt": report.text,
    "tester.csv": simulatedCsv(
      `scenario ${name}, seed ${seed}`,
      testerRows(scenario, paths, flaws, dieDefect, random),
    ),
  };
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(texts)) writeFileSync(join(folder, file), text);
  return {
    files: Object.keys(texts).map((file) => join(folder, file)),
    truth: { causes, cellErrors: flaws.cellErrors, dieDefect },
  };
}
