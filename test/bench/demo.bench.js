// Simulated silicon on the demo's design, seeds 1 to 5. DEMO_SEEDS=2 takes fewer, and DEMO_SCENARIOS=wires,clock some.
import { join } from "node:path";
import { cornerName } from "../../assets/demo/source/design/corners.ts";
import { SCENARIOS } from "../../assets/demo/source/scenarios/scenarios.ts";
import { DEMO_CIRCUIT, reportAt, simulate } from "../../assets/demo/source/scenarios/simulate.ts";
import { timePaths } from "../../assets/demo/source/silicon/timed-paths.ts";
import { mean } from "../../src/learn/statistics.ts";
import { slackscopeJson } from "../support/cli.js";
import { hasSta } from "../support/opensta.js";
import { scratchFolder } from "../support/shared.js";

const SEEDS = Array.from({ length: Number(process.env.DEMO_SEEDS ?? 5) }, (_, k) => k + 1);
const NAMES = process.env.DEMO_SCENARIOS?.split(",") ?? Object.keys(SCENARIOS);

/** A finding counts for itself and for the first few that the paths cannot tell from it. */
const namesOf = ({ id, confoundedWith }, most) => [id, ...confoundedWith.slice(0, most)];

/** What was planted, what of it was missed, and what was found in error. */
function score({ causes, dieDefects }, truth) {
  const significant = causes.filter((cause) => cause.significant);
  const named = significant.flatMap((cause) => namesOf(cause, 3));
  const isPlanted = (cause) => namesOf(cause, 3).some((id) => id in truth.causes);
  // A cell that is off by two thirds of the size given is no false cause, though it was not planted.
  const isOff = ({ id, relative }) => truth.cellErrors[id] / relative > 2 / 3;
  const { die, instance } = truth.dieDefect ?? {};
  const isDefect = (defect) =>
    defect.die.split("/").at(-1) === die && namesOf(defect, 8).includes(`instance:${instance}`);
  return {
    planted: Object.keys(truth.causes).length + (die ? 1 : 0),
    missed: [
      ...Object.keys(truth.causes).filter((id) => !named.includes(id)),
      ...(die && !dieDefects.some(isDefect) ? [`${instance} on die ${die}`] : []),
    ],
    wrong: [
      ...significant.filter((cause) => !isPlanted(cause) && !isOff(cause)).map(({ id }) => id),
      ...dieDefects
        .filter((defect) => !isDefect(defect))
        .map((defect) => `${defect.id} on die ${defect.die}`),
    ],
  };
}

async function run(name, seed) {
  const folder = scratchFolder();
  const project = join(folder, "chip.slackscope");
  const { files, truth } = await simulate(name, seed, folder);
  await slackscopeJson("import", project, ...files);
  const diagnosis = await slackscopeJson("diagnose", project);
  const { spread, prediction } = diagnosis;
  return { name, seed, project, spread, prediction, ...score(diagnosis, truth) };
}

/** The mean error of `predict` against OpenSTA, at the last corner that a scenario tests. */
async function predictionError({ name, project }) {
  const { report, tested, otherLibraries } = SCENARIOS[name];
  const corner = tested.at(-1);
  const options = otherLibraries.includes(corner)
    ? ["--library", `demo_cells_${cornerName(corner)}`]
    : ["--voltage", `${corner.voltageV}`, "--temperature", `${corner.temperatureC}`];
  const { paths, errorPercent } = await slackscopeJson("predict", project, ...options);
  const expected = timePaths(DEMO_CIRCUIT, (await reportAt(report)).paths, corner);
  if (paths.length !== expected.length)
    throw new Error(`predict gave only ${paths.length} paths on ${name}.`);
  const errors = paths.map(({ path, predictedPs }) =>
    Math.abs(predictedPs / expected[path - 1].periodPs - 1),
  );
  return { percent: 100 * mean(errors), errorPercent };
}

export default async function demo(check) {
  if (!hasSta) return console.log("  skipped: sta is absent");
  const runs = [];
  for (const name of NAMES) {
    for (const seed of SEEDS) {
      runs.push(await run(name, seed));
      const { missed, wrong } = runs.at(-1);
      if (missed.length + wrong.length > 0)
        console.log(`         ${name} ${seed}: missed [${missed}], false [${wrong}]`);
    }
  }
  const runsOf = (...names) => runs.filter(({ name }) => names.includes(name));
  /** Checks the mean of a figure over some runs, if there are any. */
  const checkMean = (what, some, figure, target) => {
    if (some.length > 0) check(what, mean(some.map(figure)), target, `${some.length} runs`);
  };

  const planted = runs.reduce((sum, one) => sum + one.planted, 0);
  const found = planted - runs.flatMap(({ missed }) => missed).length;
  if (planted > 0)
    check("% of planted causes found", (100 * found) / planted, { atLeast: 95 }, `${found} of ${planted}`);
  checkMean("false causes a run", runs, ({ wrong }) => wrong.length, { atMost: 0.3 });
  const [clean, oneLibrary] = [runsOf("signoff-none", "dense-none"), runsOf("one-library")];
  checkMean("nothing wrong, share of runs with a cause", clean, ({ wrong }) => Math.sign(wrong.length), {
    atMost: 0.1,
  });
  for (const { seed, wrong } of oneLibrary)
    check(`one-library ${seed}, false causes`, wrong.length, { atMost: 2 });
  checkMean(
    "one-library, share of runs that warn",
    oneLibrary,
    ({ prediction }) => (prediction.otherCorner ? 1 : 0),
    { atLeast: 1 },
  );
  for (const { seed, spread } of runsOf("dense")) {
    const error = Math.abs(spread.cell / SCENARIOS.dense.spread - 1);
    check(`dense ${seed}, relative error of the spread`, error, { atMost: 1 / 3 });
  }

  for (const [name, atMost] of Object.entries({ signoff: 0.5, "low-voltage": 0.5, between: 1 })) {
    const [first] = runsOf(name);
    if (!first) continue;
    const { percent, errorPercent } = await predictionError(first);
    check(`${name}, mean % error of predict`, percent, { atMost });
    check(`${name}, that error over the estimated one`, percent / errorPercent, { atMost: 2 });
  }
}
