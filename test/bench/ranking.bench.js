import { mean } from "../../src/learn/statistics.ts";
import { plantedDataset } from "../support/datasets.js";
import { hasLibsvm } from "../support/libsvm.js";
import {
  cellDataset,
  cellProblem,
  dieDataset,
  leastSquaresSlopes,
  topTen,
  twoGaussiansDataset,
} from "../support/paper-problems.js";
import { countAmongTop, rank } from "../support/ranking.js";
import { hasShared } from "../support/shared.js";
import { svmTrainSeconds } from "./svm-peer.js";
import { seconds } from "./timing.js";

const SEEDS = 10;

async function overSeeds(measure) {
  const results = [];
  for (let seed = 1; seed <= SEEDS; seed++) results.push(await measure(seed));
  return results;
}

const count = (results, holds) => results.filter(holds).length;
const first =
  (id) =>
  ({ ranking }) =>
    ranking[0].id === id;

async function paperExperiments(check) {
  const maps = await overSeeds((seed) => rank(twoGaussiansDataset(seed)));
  const findsMap = (ranking) => countAmongTop(ranking, ["user:x", "user:y"]) === 2;
  const older = count(maps, ({ weightRanking }) => findsMap(weightRanking));
  check(
    `two Gaussians: x and y first, of ${SEEDS}`,
    count(maps, ({ ranking }) => findsMap(ranking)),
    { atLeast: SEEDS },
    `the older ranking ${older}`,
  );

  const found = await overSeeds(async (seed) => {
    const problem = cellProblem(seed);
    const truth = topTen(problem.deviationsPs);
    const { ranking, weightRanking } = await rank(cellDataset(problem));
    const peer = topTen(leastSquaresSlopes(problem)).map((id) => ({ id }));
    return [ranking, weightRanking, peer].map((list) => countAmongTop(list, truth));
  });
  const [shuffled, weighted, leastSquares] = [0, 1, 2].map((k) => mean(found.map((counts) => counts[k])));
  check(
    "260 features: true top ten found, fewer than least squares",
    leastSquares - shuffled,
    { atMost: 1 },
    `${shuffled} against ${leastSquares}; the older ranking ${weighted}`,
  );

  const dieFirst = async (options) =>
    count(await overSeeds((seed) => rank(dieDataset(seed, options))), first("die"));
  check(`dies differ: die first, of ${SEEDS}`, await dieFirst({ dieSigmaPs: 17, effectPs: 0 }), {
    atLeast: SEEDS,
  });
  check(`dies alike: die first, of ${SEEDS}`, await dieFirst({ dieSigmaPs: 0, effectPs: 8 }), { atMost: 0 });
}

async function simulatedSilicon(check) {
  for (const design of ["aes", "cora16"]) {
    const found = await overSeeds(async (seed) => {
      const { dataset, causes } = await plantedDataset(design, "cells", seed);
      return countAmongTop((await rank(dataset, { features: ["cell"] })).ranking, Object.keys(causes));
    });
    check(`${design} cells: planted causes in the top ten`, mean(found), { atLeast: 7 }, found.join(" "));
  }
  for (const [design, scenario, id] of [
    ["aes", "hotspot", "location"],
    ["aes", "none", "die"],
    ["cora16", "none", "die"],
  ]) {
    const results = await overSeeds(async (seed) =>
      rank((await plantedDataset(design, scenario, seed)).dataset),
    );
    const lead = Math.min(...results.map(({ ranking }) => ranking[0].importance / ranking[1].importance));
    check(
      `${design} ${scenario}: ${id} first, of ${SEEDS}`,
      count(results, first(id)),
      { atLeast: SEEDS },
      `the first leads by at least ${lead.toFixed(1)} times`,
    );
  }
}

async function speed(check) {
  for (const scenario of ["cells", "hotspot"]) {
    const { dataset } = await plantedDataset("aes", scenario, 1);
    const taken = await seconds(() => rank(dataset), 2);
    check(
      `aes ${scenario}, all features: time over svm-train's`,
      taken / (await svmTrainSeconds()),
      { atMost: 1.3 },
      `${taken.toFixed(1)} s`,
    );
  }
}

export default async function (check) {
  await paperExperiments(check);
  if (!hasShared) return console.log("  skipped: there are no reference designs");
  await simulatedSilicon(check);
  if (!hasLibsvm) return console.log("  skipped: there is no svm-train");
  await speed(check);
}
