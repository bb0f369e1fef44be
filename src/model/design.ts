import type { CornerRange } from "./corners.ts";
import type { Box, NetParasitics, Route } from "./layout.ts";
import type { ByEdge } from "./library.ts";
import type { ClockEdge, ReportedPath, Stage, Staged } from "./timing.ts";

/** How a delay responds to a small relative change: 10% more of each adds a tenth of the figure. */
export interface Sensitivity {
  /** To the slew at the input pin. */
  slewPs: number;
  /** To the capacitance of every wire in the design, through loads, wire delay and slews. */
  wireCapacitancePs: number;
}

/** A stage with what the library, the layout and the parasitics add to the report. */
export interface DesignStage extends Stage {
  loadFf?: number;
  maxLoadFf?: number;
  vt?: string;
  /** A second input that switches at the same time would speed this stage up. */
  canSwitchTogether?: boolean;
  route?: Route;
  parasitics?: NetParasitics;
  /** Of `cellPs` plus `wirePs`. Only a design that was timed for a diagnosis has it. */
  sensitivity?: Sensitivity;
}

export interface Path extends ReportedPath {
  /** The 1-based position in the imported reports. */
  number: number;
  /** `P` and a hash of the pins and edges, so it survives a rerun of the timing tool. */
  name: string;
  stages: DesignStage[];
  launch?: ClockEdge<DesignStage>;
  capture?: ClockEdge<DesignStage>;
  /** Of `setupPs`, whose input pin is the data pin. */
  setupSensitivity?: Sensitivity;
  /** The mean place of its stages, unless the user gave one. */
  xUm?: number;
  yUm?: number;
  /** The user's own per-path values. */
  columns?: Record<string, number>;
}

/** All that a project knows before silicon, joined. `paths[i].number` is `i + 1`. */
export interface Design {
  paths: Path[];
  dieArea?: Box;
  /** Absent without Liberty. */
  cornerRange?: CornerRange;
  /**
   * Times the design again with some cells' delay and slew tables scaled, by cell name and output edge. It gives
   * the share by which a path's prediction changes. Only a design that was timed for a diagnosis has it.
   */
  withCellsScaled?(factors: Map<string, ByEdge<number>>): (path: Path) => number;
}

/** The stages of the data path, of the launch clock and of the capture clock. */
export function chainsOf<S>({ stages, launch, capture }: Staged<S>): S[][] {
  return [stages, launch?.stages ?? [], capture?.stages ?? []];
}

/** The stages of some paths and of their clock trees, each shared one once. */
export function distinctStages<S>(paths: Staged<S>[]): Set<S> {
  const distinct = new Set<S>();
  for (const path of paths)
    for (const chain of chainsOf(path)) for (const stage of chain) distinct.add(stage);
  return distinct;
}

/** Capture edge minus launch edge: the time that the path has. */
export function windowPs({ launch, capture }: ReportedPath): number | undefined {
  return launch && capture && capture.edgePs - launch.edgePs;
}

/** Capture latency minus launch latency. Positive skew gives the path more time. */
export function skewPs({ launch, capture }: ReportedPath): number | undefined {
  if (launch?.latencyPs === undefined || capture?.latencyPs === undefined) return undefined;
  return capture.latencyPs - launch.latencyPs;
}

/** When the transition reaches each stage's output pin, counted from time zero as a timing report does. */
export function arrivalsPs({ launch, inputDelayPs = 0, stages }: ReportedPath): number[] {
  let atInputPs = (launch?.edgePs ?? 0) + (launch?.latencyPs ?? 0) + inputDelayPs;
  return stages.map(({ cellPs, wirePs = 0 }) => {
    const atOutputPs = atInputPs + cellPs;
    atInputPs = atOutputPs + wirePs;
    return atOutputPs;
  });
}

/** What a table of paths shows of each, so that it can be found in the timing report. */
export type PathEnds = Pick<ReportedPath, "startpoint" | "endpoint" | "slackPs">;

/** What clock uncertainty and data-path derates add to the prediction. */
export function marginPs(path: ReportedPath): number {
  let margin = path.uncertaintyPs ?? 0;
  for (const { cellPs, derate } of path.stages) if (derate) margin += cellPs * (1 - 1 / derate);
  return margin;
}
