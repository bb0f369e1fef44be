import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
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

/** Simulated tester data from the independent simulator, and the causes planted in it. */
export function plant(design, scenario, seed) {
  const folder = scratchFolder();
  execFileSync("python3", [
    "-B",
    sharedFile("tools/silicon.py"),
    "plant",
    design,
    scenario,
    `${seed}`,
    folder,
  ]);
  const { causes } = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  return { testerFile: join(folder, "tester.csv"), causes };
}
