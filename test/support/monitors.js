import { assembleDesign } from "../../src/analyses/design/assemble.ts";
import { selectMonitors } from "../../src/analyses/monitors/select-monitors.ts";
import { Random } from "../../src/learn/random.ts";
import { monitorSettingsSchema } from "../../src/model/monitors.ts";
import { sourcesOf } from "./datasets.js";
import { designOf, LIBERTY, verilogOf } from "./logic-designs.js";
import { reportText } from "./samples.js";
import { sharedFile } from "./shared.js";

const reported = new Map();

/** A reference design's paths from its report alone, which is all that selection needs. */
export async function reportedPaths(name) {
  if (!reported.has(name))
    reported.set(name, assembleDesign(await sourcesOf([sharedFile("designs", name, "timing.rpt.gz")])).paths);
  return reported.get(name);
}

/** A selection, with the paths that it chose. */
export async function selectFrom(paths, settings, falsePaths) {
  const selection = await selectMonitors(paths, monitorSettingsSchema.parse(settings), falsePaths);
  return { ...selection, paths: selection.monitors.map(({ path }) => paths[path - 1]) };
}

/** The cell types and ordered adjacent pairs on some paths, found without the product's code. */
export function effectsOn(paths) {
  const onPath = ({ stages }) =>
    stages.flatMap(({ cell }, i) => (i > 0 ? [cell, `${stages[i - 1].cell} ${cell}`] : cell));
  return new Set(paths.flatMap(onPath));
}

export const coverageBy = (chosen, paths) => effectsOn(chosen).size / effectsOn(paths).size;

export function meanRandomCoverage(paths, count) {
  const [random, draws] = [new Random(1), 30];
  const draw = () => Array.from(random.permutation(paths.length).slice(0, count), (i) => paths[i]);
  return (
    Array.from({ length: draws }, () => effectsOn(draw()).size).reduce((a, b) => a + b) /
    draws /
    effectsOn(paths).size
  );
}

/** Gives a tenth of the cell types weight 10, and the share of the effects with one of them that 150 paths cover. */
export async function riskyCoverage(paths, seed) {
  const cells = [...effectsOn(paths)].filter((effect) => !effect.includes(" "));
  const risky = Array.from(
    new Random(seed).permutation(cells.length).slice(0, Math.ceil(cells.length / 10)),
    (i) => cells[i],
  );
  const selection = await selectFrom(paths, { count: 150, weights: risky.map((cell) => [cell, 10]) });
  const involved = (some) =>
    [...effectsOn(some)].filter((effect) => effect.split(" ").some((cell) => risky.includes(cell)));
  return involved(selection.paths).length / involved(paths).length;
}

/** Files with two paths. `b` is `a` a cycle late, so it cannot be 1 just after `a` has risen: path 1 is false. */
export const FALSE_PATH_CASE = {
  "cells.lib": LIBERTY,
  "chip.v": verilogOf(
    designOf(
      "clk d e",
      `DFF f0 CK=clk D=d Q=a
       DFF f1 CK=clk D=a Q=b
       AND3 late A=a B=b C=b Y=n0
       AND3 gated A=a B=e C=e Y=n1
       DFF late_reg CK=clk D=n0
       DFF gated_reg CK=clk D=n1`,
    ),
  ),
  "timing.rpt": reportText(
    ["late", "gated"].map((gate) => ({ start: "f0", end: `${gate}_reg`, gates: [[gate, "AND3", 40]] })),
  ),
};
