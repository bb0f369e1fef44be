import type { DesignStage, Path } from "../model/design.ts";
import { share } from "../model/words.ts";
import { CHECK_EXTRACTION, UNTIL_THEN_DERATE } from "./advice.ts";
import type { PathFamily } from "./family.ts";

function sumOver(
  id: string,
  { stages }: Path,
  delayPs: (stage: DesignStage) => number | undefined,
): Record<string, number> {
  const known = stages.flatMap((stage) => delayPs(stage) ?? []);
  return known.length === 0 ? {} : { [id]: known.reduce((sum, value) => sum + value) };
}

/**
 * The delay that aggressors could add to a stage: a neighbour that switches the other way doubles its
 * coupling capacitance, and delay grows at most in proportion to load. Without parasitics, the
 * crosstalk that the timing tool printed stands in.
 */
export function couplingPushOutPs(stage: DesignStage): number | undefined {
  if (!stage.parasitics) return stage.crosstalkPs;
  const { couplingFf, totalFf } = stage.parasitics;
  const loadFf = Math.max(stage.loadFf ?? 0, totalFf);
  return loadFf > 0 ? ((stage.cellPs + (stage.wirePs ?? 0)) * couplingFf) / loadFf : 0;
}

export const wire: PathFamily = {
  id: "wire",
  title: "Wire delay",
  needs: "a report with input pins and wire delays",
  level: "path",
  valuesOf: (path) => sumOver("wire", path, (stage) => stage.wirePs),
  describe: () => "Wire delay",
  unit: "ps",
  effect: "share",
  nonNegative: true,
  derate: { on: "net" },
  advice: `${CHECK_EXTRACTION}. ${UNTIL_THEN_DERATE}`,
};

export const coupling: PathFamily = {
  id: "coupling",
  title: "Coupling",
  needs: "SPEF with coupling, or crosstalk in the report",
  level: "path",
  valuesOf: (path) => sumOver("coupling", path, couplingPushOutPs),
  describe: () => "Coupling to neighbouring wires",
  claim: ({ relative }) => `${relative < 0 ? "takes off" : "adds"} ${share(relative)} of its worst case`,
  unit: "ps",
  effect: "share",
  derate: { whyNot: "Coupling belongs to crosstalk analysis." },
  advice: "Time these paths again with crosstalk analysis, and check which neighbours switch in their tests.",
};
