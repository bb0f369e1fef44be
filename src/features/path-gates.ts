import type { DesignStage, Path } from "../model/design.ts";

/** `driver` and `driven` are the gate's neighbours on the path. `sign` is -1 where its delay gives the path time. */
type GateVisitor = (
  stage: DesignStage,
  driver: DesignStage | undefined,
  sign: 1 | -1,
  driven: DesignStage | undefined,
) => unknown;

const NO_STAGES: DesignStage[] = [];

/**
 * Visits every gate whose delay a test of the path measures: the data path, the launch clock, and against them
 * the capture clock. A gate that both clocks cross with the same edge cancels, and is left out.
 */
export function forEachGate({ stages, launch, capture }: Path, visit: GateVisitor): void {
  for (let s = 0; s < stages.length; s++)
    visit(stages[s], s > 0 ? stages[s - 1] : undefined, 1, stages[s + 1]);

  const [early, late] = [launch?.stages ?? NO_STAGES, capture?.stages ?? NO_STAGES];
  let fork = 0;
  while (
    fork < Math.min(early.length, late.length) &&
    early[fork].instance === late[fork].instance &&
    early[fork].edge === late[fork].edge
  )
    fork++;
  for (let s = fork; s < early.length; s++) visit(early[s], early[s - 1], 1, early[s + 1] ?? stages[0]);
  for (let s = fork; s < late.length; s++) visit(late[s], late[s - 1], -1, late[s + 1]);
}
