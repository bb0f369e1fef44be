import type { Stage } from "../../model/timing.ts";

/** Keeps a report whose stages all differ, as under path-based analysis, from costing quadratic time. */
const MOST_COMPARED = 64;

function isSame(a: Stage, b: Stage): boolean {
  for (const key in a) if (a[key as keyof Stage] !== b[key as keyof Stage]) return false;
  for (const key in b) if (!(key in a)) return false;
  return true;
}

/** Critical paths mostly cross the same gates with the same delays, so equal stages are kept once. */
export class StagePool {
  readonly stages: Stage[] = [];
  readonly #byInstance = new Map<string, Stage[]>();

  share(stage: Stage): Stage {
    let alike = this.#byInstance.get(stage.instance);
    if (!alike) this.#byInstance.set(stage.instance, (alike = []));
    const twin = alike.find((other) => other.cellPs === stage.cellPs && isSame(other, stage));
    if (twin) return twin;
    if (alike.length < MOST_COMPARED) alike.push(stage);
    this.stages.push(stage);
    return stage;
  }
}
