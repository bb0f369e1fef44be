import type { Terminal, TimingGraph } from "../../circuit/delay/graph.ts";
import { scaledCell } from "../../circuit/delay/scaled-cell.ts";
import type { Slews } from "../../circuit/delay/slews.ts";
import { chainsOf, type DesignStage, type Path, type Sensitivity } from "../../model/design.ts";
import type { ByEdge, LibraryCell } from "../../model/library.ts";
import type { Edge } from "../../model/timing.ts";
import { edgeAfter, hopOf, PathTimer, type Hop, type Reason, type TimedStage } from "../retime/time-path.ts";
import type { Corner } from "./libraries.ts";

/** A stage as the tables of one corner give it. */
export interface CornerStage extends TimedStage {
  slewPs: number;
}

/** A path's setup check as the tables of one corner give it, with the factors on the slews at its two pins. */
export interface CornerCheck {
  setupPs: number;
  clockScale: number;
  dataScale: number;
}

/** Tables are straight between their points, so a step of the size that matters serves better than a small one. */
const SLEW_STEP = 1.1;
const WIRE_STEP = 0.25;

const LACKS_CELL = "with a cell that the other corner's library lacks";

/** What has been worked out at one corner. */
class Timed {
  readonly stages = new Map<DesignStage, CornerStage | Reason>();
  readonly checks = new Map<string, CornerCheck | undefined>();
  readonly cells: Map<string, LibraryCell>;
  readonly slews: Slews;
  moreWire?: Slews;

  constructor(cells: Map<string, LibraryCell>, slews: Slews) {
    this.cells = cells;
    this.slews = slews;
  }
}

const endEdgeOf = ({ stages, endEdge }: Path): Edge | undefined => endEdge ?? stages.at(-1)?.edge;

/** Paths with the same key have the same setup check. */
export const checkKey = (path: Path): string =>
  `${path.endpoint} ${path.endPin} ${endEdgeOf(path)} ${path.endSlewPs} ${path.capture?.slewPs}`;

/** Times one report's stages and setup checks at any corner, each of them once and only when asked. */
export class CornerTimer {
  /** The corner that the report was made with. */
  readonly origin: Corner;
  /** The share of the stages that drive a net whose wire, or a cell on it, no file shows. */
  readonly unseenShare: number;
  readonly #graph: TimingGraph;
  readonly #timer: PathTimer;
  readonly #cellsAt: (corner: Corner) => Map<string, LibraryCell>;
  readonly #hops = new Map<DesignStage, Hop | Reason>();
  readonly #sinks = new Map<DesignStage, Terminal | undefined>();
  readonly #timed = new WeakMap<Corner, Timed>();
  /** Only a net whose every pin is known tells its wire from its pins. */
  readonly #knowsWires: boolean;

  /** The graph has the cells of `origin`. */
  constructor(
    graph: TimingGraph,
    paths: Path[],
    origin: Corner,
    cellsAt: (corner: Corner) => Map<string, LibraryCell>,
  ) {
    this.origin = origin;
    this.#graph = graph;
    this.#timer = new PathTimer(graph, paths);
    this.#cellsAt = cellsAt;
    this.#timed.set(origin, new Timed(graph.cells, this.#timer.at()));
    for (const path of paths) {
      const [data, launch, capture] = chainsOf(path);
      this.#follow(data, () => graph.endOf(path), path.endEdge);
      this.#follow(launch, () => graph.clockInto(data[0]?.instance));
      this.#follow(capture, () => graph.clockInto(graph.endOf(path)?.gate.name));
    }
    const nets = this.#found().map(({ output }) => output.net);
    const seen = nets.filter(
      ({ parasitics, terminals }) => parasitics && terminals.every(({ gate }) => gate.cell),
    );
    this.unseenShare = 1 - seen.length / (nets.length || 1);
    this.#knowsWires = nets.some(({ isWhole }) => isWhole);
  }

  /** The stages that the report's own library can time. */
  get stages(): DesignStage[] {
    return this.#found().map(({ stage }) => stage);
  }

  /** A corner like this one but for some of its cells, which lasts as long as the caller keeps it. */
  variantOf(corner: Corner, factors: Map<string, ByEdge<number>>): Corner {
    const [variant, cells] = [{ ...corner }, new Map(this.#at(corner).cells)];
    for (const [name, byEdge] of factors)
      if (cells.has(name)) cells.set(name, scaledCell(cells.get(name)!, byEdge));
    this.#timed.set(variant, new Timed(cells, this.#timer.at({ cells, wireScale: 1 })));
    return variant;
  }

  stageAt(corner: Corner, stage: DesignStage): CornerStage | Reason {
    const { stages, cells, slews } = this.#at(corner);
    if (!stages.has(stage)) {
      const hop = this.#hops.get(stage)!;
      if (typeof hop === "string") return hop;
      const timed = cells.has(hop.output.gate.cellName!) && this.#time(hop, slews);
      const slewPs = slews.atDriverPs(hop.output.net, hop.edge);
      stages.set(stage, timed && Number.isFinite(timed.cellPs) ? { ...timed, slewPs } : LACKS_CELL);
    }
    return stages.get(stage)!;
  }

  /** Nothing where the endpoint's cell is not known, or the corner's library has no such check for it. */
  checkAt(corner: Corner, path: Path): CornerCheck | undefined {
    const { checks, cells, slews } = this.#at(corner);
    const key = checkKey(path);
    if (!checks.has(key)) {
      const [end, edge] = [this.#graph.endOf(path), endEdgeOf(path)];
      if (!end || !edge || !cells.has(end.gate.cellName ?? "")) return undefined;
      const setupPs = this.#timer.timeSetup(path, edge, slews);
      const scales = { clockScale: slews.clockScale(end.gate), dataScale: slews.scaleAt(end, edge) };
      checks.set(key, setupPs === undefined ? undefined : { setupPs, ...scales });
    }
    return checks.get(key);
  }

  /** For a stage that can be timed at this corner. */
  stageSensitivity(corner: Corner, stage: DesignStage): Sensitivity {
    const hop = this.#hops.get(stage) as Hop;
    return this.#sensitivity(corner, (slews, slewScale) => {
      const { cellPs, wirePs } = this.#time(hop, slews, slewScale);
      return cellPs + wirePs;
    });
  }

  /** For a path whose check can be timed at this corner. */
  checkSensitivity(corner: Corner, path: Path): Sensitivity {
    return this.#sensitivity(corner, (slews, slewScale) =>
      this.#timer.timeSetup(path, endEdgeOf(path)!, slews, slewScale)!,
    );
  }

  #sensitivity(corner: Corner, delayPs: (slews: Slews, slewScale: number) => number): Sensitivity {
    const timed = this.#at(corner);
    const { slews, cells } = timed;
    const slewPs = (delayPs(slews, SLEW_STEP) - delayPs(slews, 1 / SLEW_STEP)) / (2 * Math.log(SLEW_STEP));
    if (!this.#knowsWires) return { slewPs, wireCapacitancePs: 0 };
    timed.moreWire ??= this.#timer.at({ cells, wireScale: 1 + WIRE_STEP });
    return { slewPs, wireCapacitancePs: (delayPs(timed.moreWire, 1) - delayPs(slews, 1)) / WIRE_STEP };
  }

  #time(hop: Hop, slews: Slews, slewScale?: number): TimedStage {
    return this.#timer.timeStage(hop, this.#sinks.get(hop.stage), slews, slewScale);
  }

  #at(corner: Corner): Timed {
    if (!this.#timed.has(corner)) {
      const cells = this.#cellsAt(corner);
      this.#timed.set(corner, new Timed(cells, this.#timer.at({ cells, wireScale: 1 })));
    }
    return this.#timed.get(corner)!;
  }

  #found(): Hop[] {
    return [...this.#hops.values()].filter((hop) => typeof hop !== "string");
  }

  /** Paths share a stage only where it prints the same, so the first path through it speaks for the others. */
  #follow(stages: DesignStage[], end: () => Terminal | undefined, endEdge?: Edge): void {
    const foundAt = (i: number): Hop | undefined => {
      const hop = this.#hops.get(stages[i]);
      return typeof hop === "string" ? undefined : hop;
    };
    stages.forEach((stage, i) => {
      if (!this.#hops.has(stage))
        this.#hops.set(stage, hopOf(this.#graph, stage, edgeAfter(stages, i, endEdge), foundAt(i - 1)));
    });
    stages.forEach((stage, i) => {
      if (!this.#sinks.has(stage))
        this.#sinks.set(stage, i + 1 < stages.length ? foundAt(i + 1)?.input : end());
    });
  }
}
