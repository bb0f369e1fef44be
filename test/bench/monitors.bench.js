import { join } from "node:path";
import { findCauses } from "../../src/analyses/causes/find-causes.ts";
import { scoreCauses } from "../support/cause-cases.js";
import { plantedDataset } from "../support/datasets.js";
import {
  coverageBy,
  meanRandomCoverage,
  reportedPaths,
  riskyCoverage,
  selectFrom,
} from "../support/monitors.js";
import { designFiles, scratchFolder } from "../support/shared.js";
import { copiedAes } from "./large-cases.js";
import { against, commandCost, fastest } from "./processes.js";
import { svmTrainSeconds } from "./svm-peer.js";

const SEEDS = [1, 2, 3, 4, 5];
const LEAST_COVERAGE = { aes: 93, cora16: 98 };

async function worstOverSeeds(measure) {
  const shares = [];
  for (const seed of SEEDS) shares.push(await measure(seed));
  return 100 * Math.min(...shares);
}

async function checkCoverage(check, name) {
  const paths = await reportedPaths(name);
  const by = (method) =>
    worstOverSeeds(async (seed) =>
      coverageBy((await selectFrom(paths, { count: 150, method, seed })).paths, paths),
    );
  const chance = Number((100 * meanRandomCoverage(paths, 150)).toFixed(1));
  check(`${name}, % covered by 150 paths, worst seed`, await by("cover"), { atLeast: LEAST_COVERAGE[name] });
  check(`${name}, the same by fuzzy c-means, against chance`, await by("fcm"), { atLeast: chance });
  check(
    `${name}, % of the risky effects, worst draw`,
    await worstOverSeeds((seed) => riskyCoverage(paths, seed)),
    { atLeast: 98.5 },
  );
}

async function causesFound(name, method) {
  const paths = await reportedPaths(name);
  let found = 0;
  for (const seed of SEEDS) {
    const { monitors } = await selectFrom(paths, { count: 300, method, seed });
    const measured = new Set(monitors.map(({ path }) => path));
    const { dataset, causes } = await plantedDataset(name, "cells", seed, {
      keepRow: ({ path }) => measured.has(path),
    });
    found += scoreCauses(findCauses(dataset, { seed }), causes).found;
  }
  return found;
}

async function checkDiagnosis(check, name) {
  const [critical, random] = [await causesFound(name, "critical"), await causesFound(name, "random")];
  check(
    `${name}, causes of ${10 * SEEDS.length} found from 300 paths selected for diagnosis`,
    await causesFound(name, "diagnosis"),
    { atLeast: Math.max(critical, random) + 1 },
    `${critical} from the most critical, ${random} from random ones`,
  );
}

function projectOf(files) {
  const project = join(scratchFolder(), "chip.slackscope");
  commandCost("import", project, ...files);
  return project;
}

async function checkCost(check) {
  const aes = projectOf(designFiles("aes"));
  const ours = fastest(3, () => commandCost("select", aes, "--count", "150", "--no-filter"));
  const peer = { seconds: await svmTrainSeconds() };
  check("select on aes, against svm-train", ours.seconds / peer.seconds, { atMost: 2 }, against(ours, peer));

  const large = projectOf([copiedAes(10, { measured: false }).report]);
  for (const method of ["cover", "fcm", "diagnosis"]) {
    // Runs of three cells keep 500 paths from covering everything, so that the solver has work to do.
    const { megabytes, seconds } = commandCost(
      "select",
      large,
      "--count",
      "500",
      "--method",
      method,
      "--order",
      "3",
    );
    check(
      `500 of 41,080 paths by ${method}, peak MB`,
      megabytes,
      { atMost: 2000 },
      `${seconds.toFixed(1)} s`,
    );
  }
}

export default async function monitorsBench(check) {
  for (const name of ["aes", "cora16"]) {
    await checkDiagnosis(check, name);
    await checkCoverage(check, name);
  }
  await checkCost(check);
}
