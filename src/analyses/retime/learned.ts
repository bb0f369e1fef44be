import { familyOf } from "../../features/families.ts";
import { weightAt } from "../../features/regions.ts";
import { causesAtFirstCondition } from "../../model/calibration.ts";
import type { Cause, CauseAnalysis } from "../../model/causes.ts";
import type { DesignStage, Path } from "../../model/design.ts";

/** How much of a cause's size acts on a stage, from 0 to 1. */
export function shareIn({ id, region }: Cause, stage: DesignStage, driver?: DesignStage): number {
  const { xUm, yUm } = stage;
  if (region) return xUm === undefined || yUm === undefined ? 0 : weightAt(region, xUm, yUm);
  const family = familyOf(id);
  return Number(family?.level === "stage" && family.classOf(stage, driver) === id);
}

/** What a diagnosis adds to the library's delays. */
export class LearnedCauses {
  readonly #causes: Cause[];
  readonly #speed: number;
  readonly #siliconPs: Map<number, number>;

  constructor(analysis: CauseAnalysis) {
    const { speed, predictions } = analysis;
    this.#causes = causesAtFirstCondition(analysis);
    this.#speed = 1 + (speed?.relative ?? 0);
    this.#siliconPs = new Map(predictions.path.map((path, i) => [path, predictions.siliconPs[i]]));
  }

  /** From sign-off to the diagnosis's prediction. A measured path has none: its measurement holds the causes. */
  shiftPs({ number, predictedPs }: Path): number {
    const siliconPs = this.#siliconPs.get(number);
    return siliconPs === undefined ? 0 : siliconPs - predictedPs!;
  }

  /** Silicon's delay over the library's, for each stage. A swap can take a stage out of a cause, or into one. */
  factorsOf(stages: DesignStage[]): number[] {
    return stages.map(
      (stage, i) =>
        this.#speed *
        this.#causes.reduce((sum, cause) => sum + cause.relative * shareIn(cause, stage, stages[i - 1]), 1),
    );
  }
}
