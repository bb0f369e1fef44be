// Debian's OpenSTA as an independent judge of what a cell swap does.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { scratchFolder } from "./shared.js";

export const hasSta = !spawnSync("sta", ["-version"]).error;

const READERS = { lib: "read_liberty", v: "read_verilog", spef: "read_spef", sdc: "source" };

/** OpenSTA joins every two pins of filler cells that share a supply net, which takes minutes. */
const withoutSupplies = (text) =>
  `${text}`.replace(/\.V(GND|NB|PB|PWR)\(\w+\),?/g, "").replace(/,(\s*\);)/g, "$1");

function reportOf({ stages, endpoint, endPin }) {
  const through = stages.flatMap(({ instance, inputPin, outputPin, inputEdge, edge }, i) => [
    i === 0
      ? `-from [pin {${instance}} ${inputPin}]`
      : `-${inputEdge}_through [pin {${instance}} ${inputPin}]`,
    `-${edge}_through [pin {${instance}} ${outputPin}]`,
  ]);
  return `report_checks ${through.join(" ")} -to [pin {${endpoint}} ${endPin}] -digits 5`;
}

/**
 * For each trial `{ path, instance, cell, original }`, what `replace_cell` adds to the path's arrival and
 * takes from its slack, in the library's time unit. `files` are gzipped.
 */
export function swapsInSta({ files, top, constraints }, trials) {
  const folder = scratchFolder();
  const read = (...kinds) =>
    kinds.flatMap((kind) =>
      files
        .filter((file) => file.endsWith(`.${kind}.gz`))
        .map((file) => {
          writeFileSync(join(folder, basename(file, ".gz")), withoutSupplies(gunzipSync(readFileSync(file))));
          return `${READERS[kind]} ${basename(file, ".gz")}`;
        }),
    );
  const design = [...read("lib", "v"), `link_design ${top}`, constraints, ...read("spef", "sdc")];
  const steps = trials.flatMap(({ path, instance, cell, original }) => {
    const swap = (to) => `replace_cell [instance {${instance}}] ${to}`;
    return [reportOf(path), swap(cell), reportOf(path), swap(original)];
  });
  const lookUps = [
    "proc instance {name} { get_cells [string map {/ \\\\/} $name] }",
    "proc pin {name pin} { [instance $name] find_pin $pin }",
  ];
  writeFileSync(join(folder, "swaps.tcl"), [...design, ...lookUps, ...steps, ""].join("\n"));
  const output = execFileSync("sta", ["-no_init", "-no_splash", "-exit", "swaps.tcl"], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
    timeout: 240_000,
    maxBuffer: 2 ** 26,
  });
  const reports = [...output.matchAll(/(\S+) +data arrival time[^]*?(\S+) +slack/g)];
  if (reports.length !== 2 * trials.length)
    throw new Error(`OpenSTA did not time every path: ${output.slice(0, 2000)}`);
  return trials.map((_, i) => {
    const [before, after] = reports.slice(2 * i);
    return { arrival: after[1] - before[1], delay: before[2] - after[2] };
  });
}
