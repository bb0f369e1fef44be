import type { Random } from "../../../../src/learn/random.ts";
import type { DesignStage, Path } from "../../../../src/model/design.ts";
import { CELLS } from "../design/cells.ts";
import { LOW, REDUCED, type Corner } from "../design/corners.ts";
import type { LibraryEdits } from "../design/liberty.ts";

/** A Gaussian bump of slowness, whose peak is the `location` cause. */
interface HotRegion {
  xUm: number;
  yUm: number;
  sigmaUm: number;
}

/** How every die differs from the design. Sizes are by feature id: 0.2 means 20% slower, and setup is in ps. */
export interface Flaws {
  causes: Record<string, number>;
  /** Cell edges with their size at the low corner. It falls to nothing at the reduced one. */
  lowVoltageCauses: Record<string, number>;
  hotRegion?: HotRegion;
  /** The small error of every cell edge that is no cause. */
  cellErrors: Record<string, number>;
  /** The same for every gate, by `gateEdge`. */
  gateErrors: Record<string, number>;
}

export const NO_FLAWS: Flaws = { causes: {}, lowVoltageCauses: {}, cellErrors: {}, gateErrors: {} };

export const gateEdge = ({ instance, edge }: DesignStage): string => `${instance} ${edge}`;
export const cellEdge = ({ cell, edge }: DesignStage): string => `cell:${cell}:${edge}`;

/** A normal draw for every gate edge that the paths cross, the clock tree's included. */
export function drawByGate(paths: Path[], deviation: number, random: Random): Record<string, number> {
  const stages = new Set(
    paths.flatMap((path) => [...path.launch!.stages!, ...path.stages, ...path.capture!.stages!]),
  );
  const gates = new Set(stages.values().map(gateEdge));
  return Object.fromEntries(gates.values().map((gate) => [gate, random.normal(0, deviation)]));
}

/** A library whose cell edges are off by `spread`, on gates that are off by half as much. */
export function smallErrors(
  paths: Path[],
  spread: number,
  random: Random,
): Pick<Flaws, "cellErrors" | "gateErrors"> {
  const ids = CELLS.flatMap(({ name }) => [`cell:${name}:rise`, `cell:${name}:fall`]);
  return {
    cellErrors: Object.fromEntries(ids.map((id) => [id, random.normal(0, spread)])),
    gateErrors: drawByGate(paths, spread / 2, random),
  };
}

/** The flaws that a library can hold, at a corner. */
export function libraryEdits(
  { causes, lowVoltageCauses, cellErrors }: Flaws,
  { voltageV }: Corner,
): LibraryEdits {
  const onset = Math.max(0, (REDUCED.voltageV - voltageV) / (REDUCED.voltageV - LOW.voltageV));
  const atVoltage = Object.entries(lowVoltageCauses).map(([id, size]) => [id, onset * size]);
  return { ...cellErrors, ...causes, ...Object.fromEntries(atVoltage) };
}

/** The flaws that no library can hold, as a share of one stage's delay. */
export function gateSlowdown(
  { causes, hotRegion, gateErrors }: Flaws,
  stage: DesignStage,
  driver?: DesignStage,
): number {
  const own = (causes[`instance:${stage.instance}`] ?? 0) + (gateErrors[gateEdge(stage)] ?? 0);
  const paired = causes[`pair:${driver?.cell}>${stage.cell}`] ?? 0;
  if (!hotRegion) return own + paired;
  const sigmas = Math.hypot(stage.xUm! - hotRegion.xUm, stage.yUm! - hotRegion.yUm) / hotRegion.sigmaUm;
  return own + paired + causes.location * Math.exp(-(sigmas ** 2) / 2);
}
