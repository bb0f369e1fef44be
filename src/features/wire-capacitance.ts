import type { DesignStage } from "../model/design.ts";
import { share } from "../model/words.ts";
import type { PathFamily } from "./family.ts";
import { interconnectPs } from "./layer.ts";
import { forEachGate } from "./path-gates.ts";

/** Without Liberty, all of a cell's delay is taken to grow with its load, which overstates the wire's part. */
function sensitivityPs(stage: DesignStage): number {
  return stage.sensitivity?.wireCapacitancePs ?? (stage.parasitics ? interconnectPs(stage) : 0);
}

/** The delay that a path would gain if every wire's capacitance doubled. Most of it is delay in the cells. */
export const wireCapacitance: PathFamily = {
  id: "wire-capacitance",
  title: "Wire capacitance",
  needs: "SPEF or a netlist, and Liberty",
  level: "path",
  valuesOf(path): Record<string, number> {
    let totalPs = path.setupSensitivity?.wireCapacitancePs ?? 0;
    forEachGate(path, (stage, _, sign) => (totalPs += sign * sensitivityPs(stage)));
    return totalPs === 0 ? {} : { "wire-capacitance": totalPs };
  },
  describe: () => "Wire capacitance",
  claim: ({ relative }) => `is ${share(relative)} ${relative < 0 ? "lower" : "higher"} than extracted`,
  unit: "ps",
  effect: "share",
  nonNegative: true,
  derate: { whyNot: "A derate cannot change a load. Scale the capacitance of the parasitics instead." },
  advice: "Compare the extraction's corner with this lot's metal thickness, spacing and dielectric.",
};
