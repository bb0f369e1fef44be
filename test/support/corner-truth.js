// OpenSTA's delays for a sky130 design at each corner, through the reference simulator's own functions.
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { sharedFile } from "./shared.js";

const SCRIPT = `
import json, sys, pathlib
sys.path.insert(0, sys.argv[1])
import foundry
folder, origin, *corners = sys.argv[2:]
report = foundry.timing_report(origin)
paths, _ = foundry.read_paths(report)
def delays(corner):
    arcs = foundry.arc_delays(foundry.library(corner), foundry.parasitics())
    total = lambda some: sum(arcs[arc] for arc in some)
    return {p.number: total(p.launch) + total(p.data) + arcs[foundry.setup_arc(p)] - total(p.capture) for p in paths}
pathlib.Path(folder, "timing.rpt").write_text(report)
pathlib.Path(folder, "truth.json").write_text(json.dumps({corner: delays(corner) for corner in corners}))
`;

export const cornerNames = () =>
  readdirSync(sharedFile("designs/corners")).map((file) => file.replace(".lib.gz", ""));

export const cornerFile = (name) => sharedFile("designs/corners", `${name}.lib.gz`);

/** A report made at `origin`, and by corner and path number the true delays. It is slow, so the result is kept. */
export function cornerTruth(design, origin, corners = cornerNames()) {
  const key = hash(
    "sha1",
    `${design} ${origin} ${corners} ${SCRIPT} ${readFileSync(sharedFile("tools/foundry.py"))}`,
  );
  const folder = join(import.meta.dirname, "../../node_modules/.cache/corners", key);
  if (!existsSync(folder)) {
    const draft = `${folder}.${process.pid}`;
    mkdirSync(draft, { recursive: true });
    execFileSync("python3", ["-B", "-c", SCRIPT, sharedFile("tools"), draft, origin, ...corners], {
      env: { ...process.env, DESIGN: sharedFile("designs", design) },
    });
    renameSync(draft, folder);
  }
  return {
    report: join(folder, "timing.rpt"),
    truthPs: JSON.parse(readFileSync(join(folder, "truth.json"), "utf8")),
  };
}

/** The mean error of a design's predictions against true delays by path number, in per cent. */
export function meanErrorPercent({ paths }, truthPs) {
  const errors = Object.entries(truthPs).map(([number, ps]) =>
    Math.abs(paths[number - 1].predictedPs / ps - 1),
  );
  return (100 * errors.reduce((sum, error) => sum + error)) / errors.length;
}
