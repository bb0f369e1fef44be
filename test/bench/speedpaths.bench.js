// Speedpaths on simulated silicon: one round on aes and cora16, the whole loop on the ISCAS circuits, and speed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { findSpeedpaths } from "../../src/analyses/speedpaths/find-speedpaths.ts";
import { Random } from "../../src/learn/random.ts";
import { mean } from "../../src/learn/statistics.ts";
import { speedpathSettingsSchema } from "../../src/model/speedpaths.ts";
import { sourcesOf, textSource } from "../support/datasets.js";
import { countFound, mappingText, PatternSilicon, testerRound } from "../support/pattern-silicon.js";
import { hasShared, scratchFolder, sharedFile } from "../support/shared.js";
import { svmTrainSeconds } from "./svm-peer.js";
import { seconds } from "./timing.js";

const SEEDS = [1, 2, 3, 4, 5];
const LOOP_SEEDS = [1, 2, 3];
const PATTERNS = 1271;
const MOST_ROUNDS = 10;
/** The paper's share of the top 100 at set closure, and its rounds. */
const PAPER = { c880: [75, 45], s1488: [64, 27], s5378: [79, 10] };

const learn = (design, sources, method) =>
  findSpeedpaths(design, sources, {}, speedpathSettingsSchema.parse({ method }));
const reportOf = (name) => sourcesOf([sharedFile("designs", name, "timing.rpt.gz")]);

async function oneRound(check, name, leastByModel) {
  const report = await reportOf(name);
  const design = assembleDesign(report);
  const [found, expected] = [{ model: [], weighted: [] }, []];
  for (const seed of SEEDS) {
    const folder = scratchFolder();
    execFileSync("python3", ["-B", sharedFile("tools/silicon.py"), "patterns", name, `${seed}`, folder]);
    const truth = new Set(JSON.parse(readFileSync(join(folder, "truth.json"), "utf8")).slowest);
    const tables = await sourcesOf([join(folder, "patterns.csv"), join(folder, "sensitized.csv")]);
    for (const method of ["model", "weighted"]) {
      const analysis = learn(design, [...report, ...tables], method);
      found[method].push(countFound(analysis, truth));
      if (method === "model") expected.push(analysis.expectedRight);
    }
  }
  const own = `${found.model.join(", ")}; it expected ${mean(expected).toFixed(1)}`;
  check(`${name}, true top 100 found by model`, mean(found.model), { atLeast: leastByModel }, own);
  check(
    `${name}, true top 100 found by weighted`,
    mean(found.weighted),
    { atLeast: 80 },
    found.weighted.join(", "),
  );
}

/** The first round has a pattern for each path, and each later one a pattern for each of the top 300. */
async function loop(design, designSources, method, seed) {
  const silicon = new PatternSilicon(design.paths, seed);
  const sources = [...designSources];
  const found = [];
  let [targets, truth] = [design.paths, undefined];
  for (;;) {
    const { files, without } = await testerRound(design, sources, silicon, targets, {
      count: 1,
      launch: "enhanced-scan",
      seed: 1,
    });
    const untestable = new Set(without.map(({ path }) => path));
    truth ??= silicon.slowest(
      targets.flatMap(({ number }) => (untestable.has(number) ? [] : number)),
      100,
    );
    sources.push(...files);
    const analysis = learn(design, sources, method);
    const { ranking, advice } = analysis;
    found.push(countFound(analysis, truth));
    if (advice.verdict.endsWith("closure") || found.length === MOST_ROUNDS) {
      return {
        last: found.at(-1),
        words: `${found.join(", ")} by round, then ${advice.verdict}, of ${ranking.length} sensitized paths`,
      };
    }
    targets = ranking.slice(0, 300).map(({ path }) => design.paths[path - 1]);
  }
}

async function wholeLoops(check) {
  const library = await sourcesOf([sharedFile("designs/libs/sky130hd_tt.lib.gz")]);
  for (const [name, [share, rounds]] of Object.entries(PAPER)) {
    const own = await sourcesOf(
      ["rpt", "v"].map((kind) => sharedFile("designs/iscas", `${name}.${kind}.gz`)),
    );
    const sources = [...own, ...library];
    const design = assembleDesign(sources);
    const found = [];
    for (const seed of LOOP_SEEDS) {
      const { last, words } = await loop(design, sources, "model", seed);
      console.log(`         ${name}, model, seed ${seed}: ${words}`);
      found.push(last);
    }
    const weighted = await loop(design, sources, "weighted", LOOP_SEEDS[0]);
    const detail = `weighted ${weighted.words}; the paper ${share} after ${rounds}`;
    check(`${name}, true top 100 found within ${MOST_ROUNDS} rounds`, mean(found), { atLeast: 90 }, detail);
  }
}

/** From joining the tables to the chances, on 100 dies. */
async function speed(check) {
  const report = await reportOf("aes");
  const design = assembleDesign(report);
  const critical = design.paths.toSorted((a, b) => b.predictedPs - a.predictedPs).slice(0, PATTERNS);
  const [silicon, random] = [new PatternSilicon(design.paths, 1), new Random(1)];
  const siblings = Map.groupBy(critical, ({ startpoint }) => startpoint);
  const roundSeconds = async (count) => {
    const patterns = Array.from({ length: count }, (_, k) => {
      const [target, extra] = [critical[k % PATTERNS], 1 + random.below(12)];
      const some = (paths) => Array.from({ length: extra }, () => paths[random.below(paths.length)]);
      return [
        `pat${k}`,
        [target, ...some(siblings.get(target.startpoint)), ...some(critical)].map(({ number }) => number),
      ];
    });
    const tables = [await textSource(silicon.results(patterns)), await textSource(mappingText(patterns))];
    return seconds(() => learn(design, [...report, ...tables], "model"), 2);
  };
  const [once, peer, tenfold] = [
    await roundSeconds(PATTERNS),
    await svmTrainSeconds(),
    await roundSeconds(10 * PATTERNS),
  ];
  check(
    "a round of 1,271 patterns over svm-train",
    once / peer,
    { atMost: 1 },
    `${once.toFixed(2)} s and ${peer.toFixed(2)} s`,
  );
  check("ten times the patterns over that round", tenfold / once, { atMost: 15 }, `${tenfold.toFixed(2)} s`);
}

export default async function (check) {
  if (!hasShared) return console.log("  skipped: there is no ../shared");
  await speed(check);
  await wholeLoops(check);
  await oneRound(check, "aes", 90);
  await oneRound(check, "cora16", 95);
}
