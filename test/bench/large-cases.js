// Larger cases made from `aes` and its simulated silicon.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Random } from "../../src/learn/random.ts";
import { designFiles, plant, scratchFolder } from "../support/shared.js";

export const AES_PATHS = 4108;

/** `copies` of the design side by side, each with instances of its own, and ten slow cell edges. */
export function copiedAes(copies) {
  const folder = scratchFolder();
  const [timing, layout, ...libraries] = designFiles("aes");
  const [reportText, layoutText] = [timing, layout].map((file) => gunzipSync(readFileSync(file)).toString());
  const [header, ...rows] = readFileSync(plant("aes", "cells", 1).testerFile, "utf8")
    .trimEnd()
    .split("\n");
  const [report, tester] = [join(folder, "timing.rpt.gz"), join(folder, "tester.csv")];
  writeFileSync(tester, `${header}\n`);
  const layouts = Array.from({ length: copies }, (_, copy) => {
    const renamed = (text) => gzipSync(text.replace(/\b_\d+_/g, `c${copy}$&`), { level: 1 });
    const renumbered = (row) => row.replace(/\d+(?=,\d+$)/, (path) => Number(path) + copy * AES_PATHS);
    appendFileSync(report, renamed(reportText));
    appendFileSync(tester, `${rows.map(renumbered).join("\n")}\n`);
    writeFileSync(join(folder, `${copy}.def.gz`), renamed(layoutText));
    return join(folder, `${copy}.def.gz`);
  });
  return { folder, report, tester, files: [report, tester, ...layouts, ...libraries] };
}

/** 5,000 paths on many dies, each one of the 20 simulated dies at a speed of its own. */
export function manyDies(dies) {
  const { folder, report, tester: seed } = copiedAes(2);
  const rows = readFileSync(seed, "utf8")
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number));
  const models = [
    ...Map.groupBy(
      rows.filter(([, , , path]) => path <= 5000),
      ([, , die]) => die,
    ).values(),
  ];
  const random = new Random(1);
  const tester = join(folder, "dies.csv");
  writeFileSync(tester, "lot,wafer,die,path,min_period_ps\n");
  for (let die = 0; die < dies; die++) {
    const [place, speed] = [
      `L${Math.floor(die / 500)},${Math.floor(die / 100)},${die}`,
      random.normal(1, 0.01),
    ];
    const lines = models[die % models.length].map(
      ([, , , path, ps]) => `${place},${path},${Math.round(speed * ps + random.normal(0, 3))}\n`,
    );
    appendFileSync(tester, lines.join(""));
  }
  return { folder, files: [report, tester] };
}
