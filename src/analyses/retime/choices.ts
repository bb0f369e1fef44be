import { cellNameOf } from "../../circuit/delay/graph.ts";
import type { Path } from "../../model/design.ts";
import type { StageChoice, WhatIf } from "../../model/retime.ts";
import { editsOf, replacementsFor } from "./edits.ts";
import type { LearnedCauses } from "./learned.ts";
import type { Effect, Retimer } from "./retimer.ts";

const LEAST_GAIN_PS = 0.05;

const withoutSize = (cell: string): string => cell.replace(/[\d_]/g, "");

const changePs = ({ dataChangePs, setupChangePs, causesChangePs }: Effect): number =>
  dataChangePs + setupChangePs + causesChangePs;

/** A path's stages under the changes so far, each with its best swap. Empty if the path cannot be timed. */
export function stageChoices(
  retimer: Retimer,
  path: Path,
  whatIf: WhatIf,
  causes?: LearnedCauses,
): StageChoice[] {
  const edits = editsOf(retimer.graph, whatIf);
  const present = retimer.with(edits, causes)(path);
  if (typeof present === "string") return [];
  const used = new Set(retimer.paths.flatMap(({ stages }) => stages.map(cellNameOf)));
  return present.hops.map(({ stage, output: { gate }, edge }, i) => {
    // A library also has probes, level shifters and the like with the same function, which nobody would choose.
    const usual = replacementsFor(retimer.graph, gate.cell!).filter(
      ({ name }) => used.has(name) || withoutSize(name) === withoutSize(gate.cell!.name),
    );
    const trials = [gate.cell!, ...usual].map((cell) => {
      const cells = new Map(edits.cells).set(gate, cell);
      const effect = retimer.with({ ...edits, cells }, causes)(path) as Effect;
      return { cell: cell.name, pathChangePs: changePs(effect) - changePs(present) };
    });
    const best = trials.reduce((a, b) => (b.pathChangePs < a.pathChangePs ? b : a));
    const [beforePs, retimedPs] = [present.before, present.after].map(
      ({ stages }) => stages[i].cellPs + stages[i].wirePs,
    );
    return {
      instance: stage.instance,
      cell: (edits.cells.get(gate) ?? gate.cell!).name,
      edge,
      reportedPs: stage.cellPs + (stage.wirePs ?? 0),
      retimedPs,
      changePs: retimedPs - beforePs,
      loadFf: present.after.stages[i].loadFf,
      best: best.pathChangePs <= -LEAST_GAIN_PS ? best : undefined,
    };
  });
}
