// Simulated silicon on the reference designs, seeds 1 to 10. CAUSES_FIRST_SEED=11 takes the next ten.
import { planDerates } from "../../src/analyses/causes/derate-plan.ts";
import { findCauses } from "../../src/analyses/causes/find-causes.ts";
import { learnRules } from "../../src/analyses/rules/learn-rules.ts";
import { writeDerates } from "../../src/formats/derates/write-derates.ts";
import { mean, median } from "../../src/learn/statistics.ts";
import { fiveDiesHalfMissing, scoreCauses } from "../support/cause-cases.js";
import { plantedDataset } from "../support/datasets.js";
import { hasSta, shareLeftByDerates } from "../support/retime-derated.js";
import { hasShared } from "../support/shared.js";

const FIRST_SEED = Number(process.env.CAUSES_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: 10 }, (_, k) => FIRST_SEED + k);
const DESIGNS = ["aes", "cora16"];

const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);

/** `more` adds its own figures to each run's scores. */
async function runsOf(design, scenario, { thinning, more } = {}) {
  const runs = [];
  for (const seed of SEEDS) {
    const { dataset, causes } = await plantedDataset(design, scenario, seed, { keepRow: thinning?.(seed) });
    const analysis = findCauses(dataset, { seed: 1 });
    const figures = more?.(dataset);
    runs.push({ ...scoreCauses(analysis, causes), coverage: analysis.heldOut.coverage, ...figures });
  }
  return runs;
}

/** OpenSTA is slow on cora16, so this takes two cases. Seed 2 plants one edge of a flop, the hardest kind. */
async function closeTheLoop(check) {
  if (!hasSta) return console.log("  derates skipped: sta is absent");
  for (const seed of SEEDS.slice(0, 2)) {
    const { dataset, causes } = await plantedDataset("cora16", "cells", seed);
    const derates = writeDerates(planDerates(findCauses(dataset, { seed: 1 }), dataset.design), "opensta");
    const { share, common } = await shareLeftByDerates(dataset.design, causes, derates);
    check(
      `cora16 cells ${seed}, share of mismatch that derates leave`,
      share,
      { atMost: 0.2 },
      `${common} paths`,
    );
  }
}

export default async function causes(check) {
  if (!hasShared) return console.log("  skipped: ../shared is absent");

  const checkFalse = (what, runs) =>
    check(`${what}, false causes a run`, total(runs, "falseCauses") / runs.length, { atMost: 1 });

  for (const design of DESIGNS) {
    const cells = await runsOf(design, "cells");
    const errors = cells.flatMap((run) => run.errors);
    check(`${design} cells, % found`, total(cells, "found"), { atLeast: 97 });
    check(`${design} cells, median % error of size`, 100 * median(errors), { atMost: 5 });
    check(`${design} cells, % of intervals that hold`, (100 * total(cells, "covered")) / errors.length, {
      atLeast: 90,
    });
    check(
      `${design} cells, % of held-out paths in their interval`,
      100 * mean(cells.map((run) => run.coverage)),
      { atLeast: 90 },
    );
    checkFalse(`${design} cells`, cells);

    const thin = await runsOf(design, "cells", { thinning: fiveDiesHalfMissing });
    check(`${design} cells on 5 dies with half missing, % found`, total(thin, "found"), { atLeast: 85 });
    checkFalse(`${design} cells on 5 dies with half missing`, thin);

    for (const [scenario, atLeast] of Object.entries({
      pair: 9,
      instance: 8,
      ...(design === "aes" && { hotspot: 9 }),
    })) {
      const runs = await runsOf(design, scenario);
      check(`${design} ${scenario}, runs of 10 with it first`, total(runs, "found"), { atLeast });
      checkFalse(`${design} ${scenario}`, runs);
    }
  }

  const noise = [];
  const more = (dataset) => learnRules(dataset, { seed: 1 });
  for (const design of DESIGNS) noise.push(...(await runsOf(design, "none", { more })));
  check("noise alone, runs of 20 with a cause", noise.filter((run) => run.falseCauses > 0).length, {
    atMost: 1,
  });
  check("noise alone, runs of 20 with a rule", noise.filter((run) => run.rules.length > 0).length, {
    atMost: 1,
  });
  await closeTheLoop(check);
}
