// Remakes the demo's files in the folder above. Needs `yosys` and `sta` on the PATH.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { assembleDesign } from "../../../src/analyses/design/assemble.ts";
import { hashed } from "../../../src/formats/hashed.ts";
import { recognise } from "../../../src/formats/recognise.ts";
import { Random } from "../../../src/learn/random.ts";
import type { Source } from "../../../src/model/source.ts";
import { designFiles } from "./design/flow.ts";
import { plant } from "./silicon/causes.ts";
import { fabricate, OUTLIER_ID } from "./silicon/dies.ts";
import { patternFiles } from "./silicon/patterns.ts";
import { shmooCsv } from "./silicon/shmoo.ts";
import { pathColumnsCsv, testerCsv } from "./silicon/tester.ts";

const SEED = 1;
const FOLDER = new URL("../", import.meta.url);

async function read(name: string, text: string): Promise<Source> {
  const bytes = hashed({
    name,
    async *open() {
      yield Buffer.from(text);
    },
  });
  const format = await recognise(bytes);
  const content = await format.read(bytes, { timeUnit: "ps" });
  return {
    ...content,
    name,
    kind: format.kind,
    format: format.title,
    readerVersion: 1,
    sha256: await bytes.sha256(),
  };
}

const random = new Random(SEED);
const design = designFiles(random);
const sources = await Promise.all(["timing.rpt", "layout.def"].map((name) => read(name, design[name])));
const { paths, dieArea } = assembleDesign(sources);
const planted = plant(paths, dieArea!);
const dies = fabricate(paths, planted, random);

const compressed = {
  ...design,
  "tester.csv": testerCsv(paths, dies, random),
  "path-columns.csv": pathColumnsCsv(paths, random),
  ...patternFiles(paths, dies, random),
};
for (const [name, text] of Object.entries(compressed)) {
  writeFileSync(new URL(`${name}.gz`, FOLDER), gzipSync(text, { level: 9 }));
}
writeFileSync(new URL("shmoo.csv", FOLDER), shmooCsv(dies[0]));
writeFileSync(
  new URL("planted.json", FOLDER),
  `${JSON.stringify({ ...planted, outlierDie: OUTLIER_ID }, null, 2)}\n`,
);
