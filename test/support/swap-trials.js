import { replacementsFor } from "../../src/analyses/retime/edits.ts";
import { TimingGraph } from "../../src/circuit/delay/graph.ts";
import { Random } from "../../src/learn/random.ts";

/** Random swaps of a gate on a random path, as `swapsInSta` takes them. */
export function swapTrials({ sources, design: { paths } }, count, seed) {
  const [graph, random, trials] = [new TimingGraph(sources, paths), new Random(seed), []];
  const any = (list) => list[random.below(list.length)];
  while (trials.length < count) {
    const path = any(paths);
    const { instance, cell: original } = any(path.stages);
    const cell = any(replacementsFor(graph, graph.findGate(instance).cell))?.name;
    if (cell) trials.push({ path, instance, cell, original });
  }
  return trials;
}
