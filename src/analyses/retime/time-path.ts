import { arcsInto, clockOf, pinOf, setupPs, type Arc } from "../../circuit/delay/arcs.ts";
import { cellNameOf, type Terminal, type TimedNet, type TimingGraph } from "../../circuit/delay/graph.ts";
import { Loads, type Edits, type Operating } from "../../circuit/delay/loads.ts";
import { Printed } from "../../circuit/delay/printed.ts";
import { Slews } from "../../circuit/delay/slews.ts";
import { throughCell, totalFf } from "../../circuit/delay/stage.ts";
import type { DesignStage, Path } from "../../model/design.ts";
import type { Edge } from "../../model/timing.ts";

/** A reported stage, found in the graph and the library. */
export interface Hop {
  stage: DesignStage;
  from: string;
  /** Absent where the path starts at a clock pin whose edge is not printed. */
  inputEdge?: Edge;
  /** Absent at a clock pin, and at a port that no design file shows. */
  input?: Terminal;
  output: Terminal;
  edge: Edge;
}

export interface TimedStage {
  cellPs: number;
  wirePs: number;
  loadFf: number;
  inputSlewPs: number;
}

export interface PathTiming {
  stages: TimedStage[];
  dataPs: number;
  /** Absent where the capture register's cell is not known. */
  setupPs?: number;
}

/** Completes "12 paths …". */
export type Reason = string;

/** A printed delay further than this factor from the calculated one is near zero, where a ratio means nothing. */
const WIDEST_GAIN = 2;

/** The printed delay over the calculated one. It holds derates and the timing tool's own delay model. */
export function gainOf(printedPs: number, timedPs: number): number {
  const gain = printedPs / timedPs;
  return gain > 1 / WIDEST_GAIN && gain < WIDEST_GAIN ? gain : 1;
}

const fits = ({ from, inputEdge }: Pick<Hop, "from" | "inputEdge">, arc: Arc): boolean =>
  arc.from === from && arc.inputEdge === (inputEdge ?? arc.inputEdge);

/** Without a printed input pin: the one on the previous net, else the clock, else the only one there is. */
function entryPin({ gate }: Terminal, arcs: Arc[], previous?: TimedNet): string | undefined {
  const joined = arcs.filter(({ from }) => previous && gate.pins.get(from)?.net === previous);
  const clocked = previous ? [] : arcs.filter(({ kind }) => kind === "clock");
  const pins = new Set([joined, clocked, arcs].find(({ length }) => length > 0)?.map(({ from }) => from));
  return pins.size === 1 ? [...pins][0] : undefined;
}

/** A stage's output edge, which some reports print only at the next pin. */
export const edgeAfter = (stages: DesignStage[], i: number, endEdge?: Edge): Edge | undefined =>
  stages[i].edge ?? (i + 1 < stages.length ? stages[i + 1].inputEdge : endEdge);

export function hopOf(graph: TimingGraph, stage: DesignStage, edge?: Edge, previous?: Hop): Hop | Reason {
  const { cell, cellName } = graph.findGate(stage.instance)!;
  const output = graph.outputOf(stage);
  if (!cell) return "with a cell that no imported Liberty has";
  if (stage.cell !== "" && cellNameOf(stage) !== cellName)
    return "with a cell that another report has replaced";
  if (!edge) return "without rise and fall in the report";
  if (!output) return "without output pins in the report";
  if (stage.loadFf === undefined && !output.net.isWhole)
    return "without loads in the report, SPEF or a netlist";

  const arcs = arcsInto(cell, output.pin, edge);
  if (arcs.length === 0) return "with an arc that Liberty has no delay table for";
  const from = stage.inputPin ?? entryPin(output, arcs, previous?.output.net);
  if (from === undefined) return "without input pins in the report, SPEF or a netlist";
  const inputEdge = stage.inputEdge ?? previous?.edge;
  const arc = arcs.find((one) => fits({ from, inputEdge }, one));
  if (!arc) return "with an arc that Liberty has no delay table for";
  const input = arc.kind === "clock" && !previous ? undefined : output.gate.pins.get(from);
  return { stage, from, inputEdge, input, output, edge };
}

/** A path-based report prints a slew of the path's own, so that one is scaled in place of the net's. */
function pinSlewPs(pin: Terminal, edge: Edge, printedPs: number | undefined, slews: Slews): number {
  return printedPs === undefined ? slews.atPin(pin, edge).slewPs : printedPs * slews.scaleAt(pin, edge);
}

/** Times the paths of one corner, setup or hold, with or without edits. */
export class PathTimer {
  readonly #graph: TimingGraph;
  readonly #printed: Printed;
  readonly #original: Slews;
  readonly #hops = new Map<Path, Hop[] | Reason>();

  constructor(graph: TimingGraph, paths: Path[]) {
    this.#graph = graph;
    this.#printed = new Printed(graph, paths, paths[0].type);
    this.#original = new Slews(this.#printed, new Loads(this.#printed));
  }

  get loads(): Loads {
    return this.#original.loads;
  }

  edited(edits: Edits): Slews {
    return this.#original.with(edits);
  }

  /** Without `operating`, at the corner of the report. */
  at(operating?: Operating): Slews {
    return operating ? this.#original.at(operating) : this.#original;
  }

  hopsOf(path: Path): Hop[] | Reason {
    if (!this.#hops.has(path)) this.#hops.set(path, this.#follow(path));
    return this.#hops.get(path)!;
  }

  /** For a path that has hops. */
  time(path: Path, slews = this.#original): PathTiming {
    const hops = this.hopsOf(path) as Hop[];
    const end = this.#graph.endOf(path);
    const stages = hops.map((hop, i) =>
      this.timeStage(hop, i + 1 < hops.length ? hops[i + 1].input : end, slews),
    );
    return {
      stages,
      dataPs: stages.reduce((sum, { cellPs, wirePs }) => sum + cellPs + wirePs, path.inputDelayPs ?? 0),
      setupPs: this.timeSetup(path, hops.at(-1)!.edge, slews),
    };
  }

  /** Nothing where the endpoint's cell is not known, or has no such check. */
  timeSetup(path: Path, edge: Edge, slews: Slews, dataSlewScale = 1): number | undefined {
    const end = this.#graph.endOf(path);
    if (!end) return undefined;
    const clockPs = path.capture?.slewPs ?? this.#printed.clockSlewPs(end.gate);
    return setupPs(
      pinOf(slews.loads.cellOf(end.gate), end.pin),
      edge,
      clockPs * slews.clockScale(end.gate),
      pinSlewPs(end, edge, path.endSlewPs, slews) * dataSlewScale,
    );
  }

  #follow({ stages, endEdge }: Path): Hop[] | Reason {
    const hops: Hop[] = [];
    for (const [i, stage] of stages.entries()) {
      const hop = hopOf(this.#graph, stage, edgeAfter(stages, i, endEdge), hops.at(-1));
      if (typeof hop === "string") return hop;
      hops.push(hop);
    }
    return hops.length > 0 ? hops : "without stages";
  }

  /** The report's derate and crosstalk carry over, and so does its wire delay where there is no SPEF. */
  timeStage(hop: Hop, sink: Terminal | undefined, slews: Slews, inputSlewScale = 1): TimedStage {
    const { stage, output, edge } = hop;
    const load = slews.loads.on(output.net, edge);
    const arcs = arcsInto(slews.loads.cellOf(output.gate)!, output.pin, edge).filter((arc) => fits(hop, arc));
    const inputSlewPs = this.#inputSlewPs(hop, slews) * inputSlewScale;
    const { delayPs } = throughCell(arcs, inputSlewPs, load, this.#printed.extreme);
    const wirePs =
      sink && load.elmorePs ? slews.atPin(sink, edge).delayPs + (stage.crosstalkPs ?? 0) : stage.wirePs;
    return { cellPs: delayPs * (stage.derate ?? 1), wirePs: wirePs ?? 0, loadFf: totalFf(load), inputSlewPs };
  }

  #inputSlewPs({ stage, input, inputEdge, output }: Hop, slews: Slews): number {
    if (input && inputEdge) return pinSlewPs(input, inputEdge, stage.inputSlewPs, slews);
    const { gate } = output;
    const isClocked = gate.cell!.storage || clockOf(gate.cell);
    return (stage.inputSlewPs ?? this.#printed.clockSlewPs(gate)) * (isClocked ? slews.clockScale(gate) : 1);
  }
}
