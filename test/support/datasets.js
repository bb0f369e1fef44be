import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { selectDataset } from "../../src/analyses/dataset/select.ts";
import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { designFiles, plant } from "./shared.js";
import { memorySource, readFile, readSource } from "./sources.js";

/** Files read as a project would hold them, without going through SQLite. */
export function sourcesOf(files) {
  return Promise.all(files.map(async (file) => ({ name: basename(file), ...(await readFile(file)) })));
}

export async function textSource(text, name = "table.csv") {
  return { name, ...(await readSource(memorySource(text, { name }))) };
}

const designs = new Map();

/** A reference design with all its files, read once for each process. */
export async function referenceDesign(name) {
  if (!designs.has(name)) {
    const sources = await sourcesOf(designFiles(name));
    designs.set(name, { sources, design: assembleDesign(sources) });
  }
  return designs.get(name);
}

/** Simulated silicon on a reference design. `keepRow({ die, path })` thins the measurements out. */
export async function plantedDataset(name, scenario, seed, { keepRow = () => true } = {}) {
  const { sources, design } = await referenceDesign(name);
  const { testerFile, causes } = plant(name, scenario, seed);
  const [header, ...rows] = readFileSync(testerFile, "utf8").trimEnd().split("\n");
  const kept = rows.filter((row) => {
    const [, , die, path] = row.split(",").map(Number);
    return keepRow({ die, path });
  });
  const tester = await textSource(`${header}\n${kept.join("\n")}\n`);
  return { dataset: selectDataset(design, [...sources, tester]).dataset, causes };
}
