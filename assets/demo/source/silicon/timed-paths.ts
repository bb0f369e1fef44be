import type { DesignStage, Path } from "../../../../src/model/design.ts";
import type { Corner } from "../design/corners.ts";
import { libertyText } from "../design/liberty.ts";
import type { Circuit } from "../design/timing.ts";
import { ArcDelays } from "./arcs.ts";
import { gateSlowdown, libraryEdits, NO_FLAWS, type Flaws } from "./flaws.ts";

/** A path on the average die. */
export interface TimedPath {
  /** On the data path and both clock paths. A capture clock's gate gives time, so its delay is negative. */
  gates: { stage: DesignStage; delayPs: number }[];
  /** The shortest period: those gates, the wires, setup, and the clock's jitter, which the uncertainty stands for. */
  periodPs: number;
}

function timePath(path: Path, arcs: ArcDelays, flaws: Flaws): TimedPath {
  const { launch, capture, endpoint } = path;
  const end = { pin: path.endPin, edge: path.endEdge };
  const timed: TimedPath = {
    gates: [],
    periodPs:
      arcs.wirePs(endpoint, end) +
      arcs.setupPs(endpoint, end) +
      path.uncertaintyPs! -
      arcs.wirePs(endpoint, { pin: "CK", edge: "rise" }),
  };
  const cross = (stages: DesignStage[], sign: number): void =>
    stages.forEach((stage, i) => {
      const input = { pin: stage.inputPin, edge: stage.inputEdge };
      const cellPs = arcs.gatePs(stage.instance, input, { pin: stage.outputPin, edge: stage.edge });
      const delayPs = sign * cellPs * (1 + gateSlowdown(flaws, stage, stages[i - 1]));
      timed.gates.push({ stage, delayPs });
      timed.periodPs += delayPs + sign * arcs.wirePs(stage.instance, input);
    });
  cross([...launch!.stages!, ...path.stages], 1);
  cross(capture!.stages!, -1);
  return timed;
}

/**
 * Times the chip again in OpenSTA, at a corner and with its flaws written into the library and the wires. The
 * report gives only the pins of each path. Flaws of single gates scale the delays that OpenSTA finds.
 */
export function timePaths(circuit: Circuit, paths: Path[], corner: Corner, flaws = NO_FLAWS): TimedPath[] {
  const wireScale = 1 + (flaws.causes["wire-capacitance"] ?? 0);
  const spef = circuit["parasitics.spef"].replace(/(?<=\*C_UNIT )1/, `${wireScale}`);
  const arcs = new ArcDelays(
    { ...circuit, "parasitics.spef": spef },
    libertyText(corner, libraryEdits(flaws, corner)),
  );
  return paths.map((path) => timePath(path, arcs, flaws));
}
