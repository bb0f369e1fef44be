import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SHARED = join(import.meta.dirname, "../../../shared");
const LIBRARY_PREFIX = { aes: "asap7", cora16: "sky130", clocking: "sky130" };

/** The reference designs are other people's, so they lie beside the repository and may be absent. */
export const hasShared = existsSync(join(SHARED, "designs"));

export const sharedFile = (...parts) => join(SHARED, ...parts);

let scratchRoot;

/** A new empty folder that is removed when the process ends. */
export function scratchFolder() {
  if (!scratchRoot) {
    scratchRoot = mkdtempSync(join(process.env.SLACKSCOPE_SCRATCH ?? tmpdir(), "slackscope-test-"));
    process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratchRoot, "case-"));
}

/** A reference design's report, followed by its Liberty, DEF and SPEF files. */
export function designFiles(design) {
  const own = ["timing.rpt.gz", "layout.def.gz", "parasitics.spef.gz"].map((name) =>
    sharedFile("designs", design, name),
  );
  const libraries = readdirSync(sharedFile("designs/libs"))
    .filter((name) => name.startsWith(LIBRARY_PREFIX[design]))
    .map((name) => sharedFile("designs/libs", name));
  return [...own.filter(existsSync), ...libraries];
}

/** The folder that a simulator writes for these arguments. They are slow and seeded, so their output is kept. */
function simulatedBy(tool, design, args) {
  const script = sharedFile("tools", tool);
  const key = hash(
    "sha1",
    `${args} ${readFileSync(script)} ${statSync(sharedFile("designs", design, "timing.rpt.gz")).size}`,
  );
  const folder = join(import.meta.dirname, "../../node_modules/.cache/silicon", key);
  if (!existsSync(folder)) {
    const draft = `${folder}.${process.pid}`;
    execFileSync("python3", ["-B", script, ...args.map(String), draft]);
    if (existsSync(folder)) rmSync(draft, { recursive: true });
    else renameSync(draft, folder);
  }
  return folder;
}

export const simulate = (...args) => simulatedBy("silicon.py", args[1], args);

/** Simulated silicon on cora16 that OpenSTA has timed again: all that its user would have, and the truth. */
export function foundry(scenario, seed) {
  const folder = simulatedBy("foundry.py", "cora16", ["make", scenario, seed]);
  const files = readdirSync(join(folder, "import")).map((name) => join(folder, "import", name));
  return { files, truthFile: join(folder, "truth.json") };
}

/** Simulated tester data from the independent simulator, and the causes planted in it. */
export function plant(design, scenario, seed) {
  const folder = simulate("plant", design, scenario, seed);
  const { causes } = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  return { testerFile: join(folder, "tester.csv"), causes };
}
