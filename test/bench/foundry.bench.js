// Simulated silicon whose physics is OpenSTA's, through the command line and scored by the simulator itself.
// Seeds 1 to 5; FOUNDRY_FIRST_SEED=6 takes the next five.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean, median } from "../../src/learn/statistics.ts";
import { hasSta } from "../support/opensta.js";
import { foundry, hasShared, scratchFolder, sharedFile } from "../support/shared.js";
import { commandCost } from "./processes.js";

const FIRST_SEED = Number(process.env.FOUNDRY_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: 5 }, (_, k) => FIRST_SEED + k);
const DENSE_SPREAD = 0.03;

const tool = (...args) => `${execFileSync("python3", ["-B", sharedFile("tools/foundry.py"), ...args])}`;
const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);

function runOf(scenario, seed) {
  const { files, truthFile } = foundry(scenario, seed);
  const folder = scratchFolder();
  const [project, resultFile] = [join(folder, "chip.slackscope"), join(folder, "result.json")];
  commandCost("import", project, ...files);
  const { stdout } = commandCost("diagnose", project, "--json");
  writeFileSync(resultFile, stdout);
  const score = JSON.parse(tool("score", truthFile, resultFile));
  rmSync(folder, { recursive: true });

  const { causes, spread, prediction } = JSON.parse(stdout);
  const planted = JSON.parse(readFileSync(truthFile, "utf8")).causes;
  // Telling NMOS from PMOS takes transistor models, which the diagnosis does not have.
  const devices = Object.keys(planted).filter((id) => id.startsWith("device:")).length;
  const cells = causes.filter(
    ({ id, significant }) => significant && id.startsWith("cell:") && id in planted,
  );
  return {
    ...score,
    scenario,
    planted: score.planted - devices,
    spread,
    warned: prediction.otherCorner !== undefined,
    sizeErrors: cells.map(({ id, relative }) => Math.abs(relative / planted[id] - 1)),
    covered: cells.filter(
      ({ id, relativeInterval: [low, high] }) => low <= planted[id] && planted[id] <= high,
    ).length,
  };
}

export default async function foundryBench(check) {
  if (!hasShared || !hasSta) return console.log("  skipped: ../shared or sta is absent");
  const scenarios = tool("list").match(/^\S+/gm);
  const runs = scenarios.flatMap((scenario) => {
    const own = SEEDS.map((seed) => runOf(scenario, seed));
    console.log(
      `  ${scenario}: ${total(own, "found")} of ${total(own, "planted")} found, ${total(own, "false")} false`,
    );
    return own;
  });
  const of = (...names) => runs.filter(({ scenario }) => names.includes(scenario));

  const errors = runs.flatMap((run) => run.sizeErrors);
  const sizes = `median error of a cell's size ${(100 * median(errors)).toFixed(1)}%, and ${total(runs, "covered")} of ${errors.length} intervals hold`;
  check(
    "% of planted causes found",
    (100 * total(runs, "found")) / total(runs, "planted"),
    { atLeast: 95 },
    sizes,
  );
  check("false causes a run", total(runs, "false") / runs.length, { atMost: 0.3 });
  const sound = of("signoff-none", "dense-none");
  check(
    "runs of 10 with a false cause, where nothing is wrong",
    sound.filter((run) => run.false > 0).length,
    { atMost: 1 },
  );
  check("one-library, most false causes in a run", Math.max(...of("one-library").map((run) => run.false)), {
    atMost: 2,
  });
  check("one-library, runs of 5 with the warning", total(of("one-library"), "warned"), { atLeast: 5 });
  check("runs with that warning elsewhere", total(runs, "warned") - total(of("one-library"), "warned"), {
    atMost: 0,
  });
  const spreads = of("dense").map(({ spread }) => spread);
  for (const [part, truth] of Object.entries({ cell: DENSE_SPREAD, gate: DENSE_SPREAD / 2 })) {
    const estimates = spreads.map((spread) => spread[part]);
    const worst = Math.max(...estimates.map((estimate) => Math.abs(estimate / truth - 1)));
    const detail = `${(100 * mean(estimates)).toFixed(2)}% on average, for ${100 * truth}%`;
    check(`dense, worst error of the ${part} spread`, worst, { atMost: 1 / 3 }, detail);
  }
}
