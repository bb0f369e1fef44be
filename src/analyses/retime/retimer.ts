import { pinOf } from "../../circuit/delay/arcs.ts";
import { isOutput, type TimedNet, type TimingGraph } from "../../circuit/delay/graph.ts";
import type { Edits } from "../../circuit/delay/loads.ts";
import type { Slews } from "../../circuit/delay/slews.ts";
import type { DesignStage, Path } from "../../model/design.ts";
import type { ChangedPath } from "../../model/retime.ts";
import { refuseNegativeLoads } from "./edits.ts";
import type { LearnedCauses } from "./learned.ts";
import { gainOf, PathTimer, type Hop, type PathTiming, type Reason } from "./time-path.ts";

/** What some edits do to one path. */
export interface Effect {
  hops: Hop[];
  before: PathTiming;
  after: PathTiming;
  dataChangePs: number;
  setupChangePs: number;
  /** How much more the learned causes make of the edited path than of the original one. */
  causesChangePs: number;
  how: Exclude<ChangedPath["how"], "causes">;
}

function editedStage({ stage, output }: Hop, { cells }: Edits, loadFf: number): DesignStage {
  const cell = cells.get(output.gate);
  if (!cell) return { ...stage, loadFf };
  return {
    ...stage,
    loadFf,
    cell: cell.name,
    vt: cell.vt,
    maxLoadFf: pinOf(cell, output.pin)?.maxLoadFf,
  };
}

function causesChangePs({ hops, before, after }: Effect, edits: Edits, causes: LearnedCauses): number {
  const addedPs = ({ stages }: PathTiming, described: DesignStage[]): number =>
    causes.factorsOf(described).reduce((sum, factor, i) => sum + (factor - 1) * stages[i].cellPs, 0);
  const original = hops.map(({ stage }, i) => ({ ...stage, loadFf: before.stages[i].loadFf }));
  const edited = hops.map((hop, i) => editedStage(hop, edits, after.stages[i].loadFf));
  return addedPs(after, edited) - addedPs(before, original);
}

/** A timing with each gate's delay scaled as it would take to make `original` agree with the path. */
function scaledTo({ stages: own }: Path, original: PathTiming, timing: PathTiming): PathTiming {
  const stages = timing.stages.map((stage, i) => ({
    ...stage,
    cellPs: stage.cellPs * gainOf(own[i].cellPs, original.stages[i].cellPs),
  }));
  const addedPs = stages.reduce((sum, { cellPs }, i) => sum + cellPs - timing.stages[i].cellPs, 0);
  return { ...timing, stages, dataPs: timing.dataPs + addedPs };
}

/** Times paths with the cells of one library, each with the loads and slews of its own corner. */
export class Retimer {
  readonly graph: TimingGraph;
  readonly paths: Path[];
  readonly #timers = new Map<Path, PathTimer>();
  readonly #timings = new Map<Path, PathTiming>();
  readonly #isNearby: boolean;

  /** With `isNearby`, the library is only near the paths' corner, so its delays are scaled to each gate's own. */
  constructor(graph: TimingGraph, paths: Path[], isNearby = false) {
    this.#isNearby = isNearby;
    this.graph = graph;
    this.paths = paths;
    for (const group of Map.groupBy(paths, ({ type, corner }) => `${type} ${corner}`).values()) {
      const timer = new PathTimer(graph, group);
      for (const path of group) this.#timers.set(path, timer);
    }
  }

  /** Gives a function from a path to the effect on it, or to why it cannot be timed. */
  with(edits: Edits, causes?: LearnedCauses): (path: Path) => Effect | Reason {
    const slews = new Map<PathTimer, Slews>();
    return (path) => {
      const timer = this.#timers.get(path)!;
      const hops = timer.hopsOf(path);
      if (typeof hops === "string") return hops;
      if (!slews.has(timer)) {
        refuseNegativeLoads(edits, timer.loads);
        slews.set(timer, timer.edited(edits));
      }
      const effect = this.#effect(path, hops, edits, slews.get(timer)!);
      if (!causes || effect.after === effect.before) return effect;
      return { ...effect, causesChangePs: causesChangePs(effect, edits, causes) };
    };
  }

  #effect(path: Path, hops: Hop[], { cells, addedFf }: Edits, slews: Slews): Effect {
    const timer = this.#timers.get(path)!;
    if (!this.#timings.has(path)) this.#timings.set(path, timer.time(path));
    const original = this.#timings.get(path)!;
    const toPath = (timing: PathTiming): PathTiming =>
      this.#isNearby ? scaledTo(path, original, timing) : timing;
    const before = toPath(original);
    const after = hops.some(({ output }) => slews.mayHaveChanged(output.net))
      ? toPath(timer.time(path, slews))
      : before;

    const end = this.graph.endOf(path);
    const feedsSwap = ({ terminals }: TimedNet): boolean =>
      terminals.some((terminal) => cells.has(terminal.gate) && !isOutput(terminal));
    const isThrough =
      (end && cells.has(end.gate)) ||
      hops.some(({ output }) => cells.has(output.gate) || addedFf.has(output.net));
    return {
      hops,
      before,
      after,
      dataChangePs: after.dataPs - before.dataPs,
      setupChangePs: (after.setupPs ?? 0) - (before.setupPs ?? 0),
      causesChangePs: 0,
      how: isThrough ? "through" : hops.some(({ output }) => feedsSwap(output.net)) ? "driver" : "slew",
    };
  }
}
