// OpenSTA's delays for a sky130 design at each corner, through the reference simulator's own functions.
import { execFileSync } from "node:child_process";
import { hash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { pathNames } from "../../src/model/names.ts";
import { sharedFile } from "./shared.js";
import { readFile } from "./sources.js";

/** `cora16` has too many paths for two reports to share them, so each path is added up from its arcs. */
const BY_ARCS = `
origin, *corners = arguments
report = foundry.timing_report(origin)
paths, _ = foundry.read_paths(report)
def delays(corner):
    arcs = foundry.arc_delays(foundry.library(corner), foundry.parasitics())
    total = lambda some: sum(arcs[arc] for arc in some)
    return {p.number: total(p.launch) + total(p.data) + arcs[foundry.setup_arc(p)] - total(p.capture) for p in paths}
(folder / "timing.rpt").write_text(report)
(folder / "truth.json").write_text(json.dumps({corner: delays(corner) for corner in corners}))
`;

/** `clocking` is timed as for sign-off: three clocks, half cycles, ports, derates, uncertainty and pessimism. */
const BY_REPORTS = `
commands = """foreach port {ext_clk pll_clk pll_clk90} { create_clock -name $port -period 20 [get_ports $port] }
    set_propagated_clock [all_clocks]
    set_clock_uncertainty 0.1 [all_clocks]
    set_input_delay 1 -clock pll_clk [get_ports {sel* ext_clk_sel}]
    set_operating_conditions -analysis_type on_chip_variation
    set_timing_derate -early 0.99
    set_timing_derate -late 1.01
    report_checks -path_delay max -group_count 2000 -endpoint_count 100 -unique_paths_to_endpoint \\\\
      -fields {slew cap input_pins nets fanout} -digits 4 -format full_clock_expanded"""
for corner in arguments:
    (folder / f"{corner}.rpt").write_text(foundry.opensta(foundry.library(corner), foundry.parasitics(), commands))
`;

export const cornerNames = () =>
  readdirSync(sharedFile("designs/corners")).map((file) => file.replace(".lib.gz", ""));

export const cornerFile = (name) => sharedFile("designs/corners", `${name}.lib.gz`);

/** The folder that a script writes. It is slow, so its output is kept. */
function written(design, script, args) {
  const key = hash("sha1", `${design} ${args} ${script} ${readFileSync(sharedFile("tools/foundry.py"))}`);
  const folder = join(import.meta.dirname, "../../node_modules/.cache/corners", key);
  if (!existsSync(folder)) {
    const draft = `${folder}.${process.pid}`;
    const preamble = `import json, pathlib, sys
sys.path.insert(0, sys.argv[1])
import foundry
folder, arguments = pathlib.Path(sys.argv[2]), sys.argv[3:]`;
    mkdirSync(draft, { recursive: true });
    execFileSync("python3", ["-B", "-c", preamble + script, sharedFile("tools"), draft, ...args], {
      env: { ...process.env, DESIGN: sharedFile("designs", design) },
    });
    renameSync(draft, folder);
  }
  return folder;
}

async function setupPathsIn(file) {
  const { paths } = (await readFile(file)).report;
  // A report prints the same pins again for each clock that reaches them.
  const keys = paths.map((path) => `${pathNames([path])} ${JSON.stringify(clocksOf(path))}`);
  return new Map(
    paths.flatMap(({ predictedPs }, i) => (predictedPs ? [[keys[i], { number: i + 1, predictedPs }]] : [])),
  );
}

const clocksOf = ({ launch, capture }) => [launch, capture].map((end) => [end?.clock, end?.edge]);

/** A report made at `origin`, and by corner and path number the true delays. */
export async function cornerTruth(design, origin, corners = cornerNames()) {
  if (design === "cora16") {
    const folder = written(design, BY_ARCS, [origin, ...corners]);
    const truthPs = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
    return { report: join(folder, "timing.rpt"), truthPs };
  }
  const folder = written(design, BY_REPORTS, [...new Set([...corners, origin])]);
  const report = join(folder, `${origin}.rpt`);
  const [own, truthPs] = [await setupPathsIn(report), {}];
  for (const corner of corners) {
    const there = [...(await setupPathsIn(join(folder, `${corner}.rpt`)))].filter(([key]) => own.has(key));
    truthPs[corner] = Object.fromEntries(
      there.map(([key, { predictedPs }]) => [own.get(key).number, predictedPs]),
    );
  }
  return { report, truthPs };
}

/** The mean error of a design's predictions against true delays by path number, in per cent. */
export function meanErrorPercent({ paths }, truthPs) {
  const errors = Object.entries(truthPs).map(([number, ps]) =>
    Math.abs(paths[number - 1].predictedPs / ps - 1),
  );
  return (100 * errors.reduce((sum, error) => sum + error)) / errors.length;
}
