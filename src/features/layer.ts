import type { DesignStage } from "../model/design.ts";
import { CHECK_EXTRACTION, NO_DERATE_BY_ROUTING } from "./advice.ts";
import { subjectOf, type PathFamily } from "./family.ts";

/** What a stage's wire costs: its own delay, and the cell's in proportion to the wire's share of the load. */
export function interconnectPs({ cellPs, wirePs = 0, parasitics, loadFf = 0 }: DesignStage): number {
  const wireFf = parasitics?.totalFf ?? 0;
  return wirePs + (wireFf > 0 ? (cellPs * wireFf) / Math.max(loadFf, wireFf) : 0);
}

/** The delay that a path owes to each metal layer, shared out by routed length. */
export const layer: PathFamily = {
  id: "layer",
  title: "Wire by metal layer",
  needs: "a routed DEF, and SPEF or wire delays in the report",
  level: "path",
  valuesOf({ stages }) {
    const delaysPs: Record<string, number> = {};
    for (const stage of stages) {
      if (!stage.route) continue;
      const lengths = Object.entries(stage.route.lengthUmByLayer);
      const totalUm = lengths.reduce((sum, [, lengthUm]) => sum + lengthUm, 0);
      for (const [name, lengthUm] of totalUm > 0 ? lengths : []) {
        const id = `layer:${name}`;
        delaysPs[id] = (delaysPs[id] ?? 0) + (interconnectPs(stage) * lengthUm) / totalUm;
      }
    }
    return delaysPs;
  },
  describe: (id) => `Wire on ${subjectOf(id)}`,
  unit: "ps",
  effect: "share",
  nonNegative: true,
  derate: NO_DERATE_BY_ROUTING,
  advice: `${CHECK_EXTRACTION} for this layer.`,
};
