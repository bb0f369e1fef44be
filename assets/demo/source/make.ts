// Remakes the demo's files in the folder above. Needs `yosys` and `sta` on the PATH.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Random } from "../../../src/learn/random.ts";
import { cornerName, LOW, NOMINAL, REDUCED, SIGN_OFF } from "./design/corners.ts";
import { designFiles } from "./design/flow.ts";
import { libertyText } from "./design/liberty.ts";
import { timingReport } from "./design/timing.ts";
import { readDesign } from "./read.ts";
import { plant } from "./silicon/causes.ts";
import { DEFECTIVE_ID, fabricate, OUTLIER_ID } from "./silicon/dies.ts";
import { patternFiles } from "./silicon/patterns.ts";
import { shmooCsv } from "./silicon/shmoo.ts";
import { pathColumnsCsv, testerCsv, type Silicon } from "./silicon/tester.ts";
import { timePaths } from "./silicon/timed-paths.ts";

const SEED = 1;
const FOLDER = new URL("../", import.meta.url);

const random = new Random(SEED);
const design = designFiles(random);
const signOffLibrary = libertyText(SIGN_OFF);
const report = timingReport(design, signOffLibrary);
const { paths, dieArea } = await readDesign({ "timing.rpt": report, "layout.def": design["layout.def"] });
const { flaws, defect } = plant(paths, dieArea!, random);
const silicon: Silicon = (corner) => timePaths(design, paths, corner, flaws);
const dies = fabricate(paths, defect, random);

const typicalLibraries = [NOMINAL, REDUCED, LOW].map((corner) => [
  `${cornerName(corner)}.lib`,
  libertyText(corner),
]);
const compressed: Record<string, string> = {
  ...design,
  "timing.rpt": report,
  "cells.lib": signOffLibrary,
  ...Object.fromEntries(typicalLibraries),
  "tester.csv": testerCsv(paths, silicon, dies, random),
  "path-columns.csv": pathColumnsCsv(paths, random),
  ...patternFiles(paths, silicon, dies, random),
};
for (const [name, text] of Object.entries(compressed)) {
  writeFileSync(new URL(`${name}.gz`, FOLDER), gzipSync(text, { level: 9 }));
}
writeFileSync(new URL("shmoo.csv", FOLDER), shmooCsv(silicon, dies[0]));

const { causes, lowVoltageCauses, hotRegion, cellErrors } = flaws;
const noCauses = Object.entries(cellErrors).filter(([id]) => !(id in causes || id in lowVoltageCauses));
const planted = {
  causes,
  lowVoltageCauses,
  hotRegion,
  outlierDie: OUTLIER_ID,
  dieDefect: { die: DEFECTIVE_ID, ...defect },
  cellErrors: Object.fromEntries(noCauses.map(([id, error]) => [id, Number(error.toFixed(4))])),
};
writeFileSync(new URL("planted.json", FOLDER), `${JSON.stringify(planted, null, 2)}\n`);
