// Larger cases made from `aes` and its simulated silicon.
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Random } from "../../src/learn/random.ts";
import { designFiles, scratchFolder, sharedFile } from "../support/shared.js";

/** The same ten slow cell edges and the same dies in every copy, each with random gate offsets of its own. */
const SIMULATE_COPIES = `
import random, sys, silicon
one = silicon.read_paths("aes")
paths = [p._replace(stages=[s._replace(instance=(copy, s.instance)) for s in p.stages]) for copy in range(int(sys.argv[1])) for p in one]
rng = random.Random(1)
_, slowdown = silicon.choose_causes("aes", one, "cells", rng)
with open(sys.argv[2], "w") as csv:
    csv.write("lot,wafer,die,path,min_period_ps\\n")
    for die, row in enumerate(silicon.measure(paths, slowdown, rng)):
        csv.writelines(f"L1,{die // 10 + 1},{die + 1},{n},{t}\\n" for n, t in enumerate(row, 1))`;

/** Ten slow cell edges, and slow gates on 25 to 400 paths each to make up the count. */
const SIMULATE_CAUSES = `
import collections, random, sys, silicon
paths, rng = silicon.read_paths("aes"), random.Random(1)
_, by_cell = silicon.choose_causes("aes", paths, "cells", rng)
crossed = collections.Counter(s.instance for p in paths for s in p.stages)
gates = set(rng.sample(sorted(g for g, n in crossed.items() if 25 <= n <= 400), int(sys.argv[1]) - 10))
slowdown = lambda a, b: by_cell(a, b) + 0.6 * (b.instance in gates)
silicon.write_case(silicon.Path(sys.argv[2]), paths, silicon.measure(paths, slowdown, rng), {})`;

export function withCauses(count) {
  const folder = scratchFolder();
  execFileSync("python3", ["-B", "-c", SIMULATE_CAUSES, `${count}`, folder], { cwd: sharedFile("tools") });
  return { files: [...designFiles("aes"), join(folder, "tester.csv")] };
}

/** `copies` of the design, each with instances of its own. With `measured`, simulated silicon as well. */
export function copiedAes(copies, { measured = true } = {}) {
  const folder = scratchFolder();
  const [timing, layout, ...libraries] = designFiles("aes");
  const [reportText, layoutText] = [timing, layout].map((file) => gunzipSync(readFileSync(file)).toString());
  const [report, tester] = [join(folder, "timing.rpt.gz"), join(folder, "tester.csv")];
  if (measured)
    execFileSync("python3", ["-B", "-c", SIMULATE_COPIES, `${copies}`, tester], { cwd: sharedFile("tools") });
  const layouts = Array.from({ length: copies }, (_, copy) => {
    const renamed = (text) => gzipSync(text.replace(/\b_\d+_/g, `c${copy}$&`), { level: 1 });
    appendFileSync(report, renamed(reportText));
    writeFileSync(join(folder, `${copy}.def.gz`), renamed(layoutText));
    return join(folder, `${copy}.def.gz`);
  });
  return { folder, report, tester, files: [report, ...(measured ? [tester] : []), ...layouts, ...libraries] };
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
