import type { Box } from "../../../../src/model/layout.ts";
import type { DesignStage, Path } from "../../../../src/model/design.ts";

/** A Gaussian bump of slowness, whose peak is the `location` cause. */
interface HotRegion {
  xUm: number;
  yUm: number;
  sigmaUm: number;
}

export interface Planted {
  /** By feature id; 0.2 means 20% slower. */
  causes: Record<string, number>;
  hotRegion: HotRegion;
}

const SLOW_CELLS = {
  "cell:NAND2_X1:fall": 0.3,
  "cell:NOR2_X1:rise": 0.22,
  "cell:MUX2_X1:fall": 0.18,
  "cell:XNOR2_X1:rise": 0.14,
  "pair:OAI21_X1>AOI21_X1": 0.35,
};
const SLOW_INSTANCE = 0.6;
const HOT_PEAK = 0.16;
const MOST_PATHS_THROUGH_INSTANCE = 100;

/** The gate that paths set apart best from every other gate, so that it has no alias in a diagnosis. */
function mostDistinctGate(paths: Path[]): string {
  const crossings = paths.flatMap((path) => path.stages.slice(1).map(({ instance }) => ({ instance, path })));
  const gates = [...Map.groupBy(crossings, ({ instance }) => instance)]
    .filter(([, through]) => through.length <= MOST_PATHS_THROUGH_INSTANCE)
    .map(([instance, through]) => {
      const others = through
        .flatMap(({ path }) => path.stages)
        .filter((stage) => stage.instance !== instance);
      const shared = [...Map.groupBy(others, (stage) => stage.instance).values()].map(({ length }) => length);
      return { instance, ownPaths: through.length - Math.max(...shared) };
    });
  return gates.reduce((best, gate) => (gate.ownPaths > best.ownPaths ? gate : best)).instance;
}

export function plant(paths: Path[], { x1Um, y1Um }: Box): Planted {
  return {
    causes: { ...SLOW_CELLS, [`instance:${mostDistinctGate(paths)}`]: SLOW_INSTANCE, location: HOT_PEAK },
    hotRegion: {
      xUm: Math.round(0.44 * x1Um),
      yUm: Math.round(0.13 * y1Um),
      sigmaUm: Math.round(0.12 * x1Um),
    },
  };
}

function slowdown({ causes, hotRegion }: Planted, stage: DesignStage, driver?: DesignStage): number {
  const ids = [
    `cell:${stage.cell}:${stage.edge}`,
    `pair:${driver?.cell}>${stage.cell}`,
    `instance:${stage.instance}`,
  ];
  const sigmas = Math.hypot(stage.xUm! - hotRegion.xUm, stage.yUm! - hotRegion.yUm) / hotRegion.sigmaUm;
  return ids.reduce((sum, id) => sum + (causes[id] ?? 0), causes.location * Math.exp(-(sigmas ** 2) / 2));
}

/** What the causes add to a path on every die. */
export function plantedPs(planted: Planted, { stages }: Path): number {
  return stages.reduce((sum, stage, i) => sum + stage.cellPs * slowdown(planted, stage, stages[i - 1]), 0);
}
