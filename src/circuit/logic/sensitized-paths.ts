import type { Path } from "../../model/design.ts";
import type { HeldPins, PatternSet } from "../../model/patterns.ts";
import { Aig, nodeOf, wordOf } from "./aig.ts";
import type { Circuit } from "./circuit.ts";
import { Constants } from "./constants.ts";
import { bindPatterns } from "./pattern-inputs.ts";
import { railsOf, RobustConditions, settled, UNKNOWN_RAILS, type Rails } from "./robust.ts";
import { routesOf } from "./route.ts";

const LANES = 32;

export interface Sensitization {
  /** For each pattern, the numbers of the paths that it sensitizes, in the order that they were given. */
  byPattern: number[][];
  /** Paths that could not be followed through the netlist. No pattern lists them. */
  unmatched: { path: number; reason: string }[];
}

/**
 * Which paths each pattern sensitizes robustly (see `RobustConditions`), 32 patterns at a time. A path is
 * listed only if it is sensitized whatever the Xs and the sources that the patterns leave out are.
 * Held pins override the patterns.
 */
export function sensitizedPaths(
  circuit: Circuit,
  paths: Path[],
  set: PatternSet,
  hold: HeldPins = {},
): Sensitization {
  const inputs = bindPatterns(circuit, set);
  const constants = new Constants(circuit, hold);
  const aig = new Aig();
  const vectors = (["first", "second"] as const).map((which) => {
    const columns = inputs.map((_, i): Rails =>
      set.patterns.some((pattern) => pattern[which][i] === "X")
        ? [aig.variable(), aig.variable()]
        : railsOf(aig.variable()),
    );
    const sources = new Map(
      inputs.map(({ net, inverted }, i) => [net, (inverted ? columns[i].toReversed() : columns[i]) as Rails]),
    );
    return {
      which,
      columns,
      values: settled(aig, circuit, constants, (net) => sources.get(net) ?? UNKNOWN_RAILS),
    };
  });
  const robust = new RobustConditions(aig, circuit, constants, vectors[0].values, vectors[1].values);

  const unmatched: Sensitization["unmatched"] = [];
  const targets = routesOf(circuit, paths).flatMap((route, i) => {
    if ("steps" in route) return { path: paths[i].number, sensitized: aig.all(robust.of(route)) };
    unmatched.push({ path: paths[i].number, reason: route.reason });
    return [];
  });

  const cone = aig.cone(targets.map(({ sensitized }) => sensitized));
  const words = new Int32Array(aig.size);
  const byPattern = set.patterns.map((): number[] => []);
  for (let offset = 0; offset < set.patterns.length; offset += LANES) {
    const batch = set.patterns.slice(offset, offset + LANES);
    for (const { which, columns } of vectors) {
      const texts = batch.map((pattern) => pattern[which]);
      const lanesWith = (column: number, value: string): number =>
        texts.reduce((word, text, lane) => word | (Number(text[column] === value) << lane), 0);
      columns.forEach(([low, high], column) => {
        if (nodeOf(low) !== nodeOf(high)) words[nodeOf(low)] = lanesWith(column, "0");
        words[nodeOf(high)] = lanesWith(column, "1");
      });
    }
    aig.simulate(words, cone);
    for (const { path, sensitized } of targets) {
      const lanes = wordOf(words, sensitized);
      for (let lane = 0; lanes !== 0 && lane < batch.length; lane++)
        if ((lanes >> lane) & 1) byPattern[offset + lane].push(path);
    }
  }
  return { byPattern, unmatched };
}
