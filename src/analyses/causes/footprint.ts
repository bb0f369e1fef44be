import { RowsByKey } from "../../learn/regression/matrix.ts";
import type { SparseVector } from "../../learn/regression/sparse.ts";
import { mean } from "../../learn/statistics.ts";
import type { DesignStage } from "../../model/design.ts";
import type { Study } from "./study.ts";
import type { Suspect } from "./suspect.ts";

/** A spot's tail touches most paths, so only those with this share of the largest exposure count as in it. */
const IN_REGION = 0.1;

/** Where a suspect acts among the measured paths. */
export interface Footprint {
  /** Indexes into the study's paths, with the delay that each spends in the suspect. */
  rows: number[];
  exposurePs: number[];
  /** What one occurrence is, and its mean delay. */
  occurrence: string;
  occurrencePs: number;
  /** The busiest first, each with its part of the suspect's column. */
  instances: { stage: DesignStage; column: SparseVector }[];
}

export function footprintOf(suspect: Suspect, study: Study): Footprint {
  const { column, region, value, stagePs } = suspect;
  const least =
    region?.shape === "spot" ? IN_REGION * column.value.reduce((a, b) => Math.max(a, b), 0) : -Infinity;
  const rows = Array.from(column.index).filter((_, k) => column.value[k] >= least);
  const exposurePs = Array.from(column.value).filter((ps) => ps >= least);

  const [columns, stagesByName, delaysPs] = [
    new RowsByKey<string>(),
    new Map<string, DesignStage>(),
    [] as number[],
  ];
  for (const row of stagePs ? rows : []) {
    study.paths[row].stages.forEach((stage, s, stages) => {
      const delayPs = stagePs!(stage, stages[s - 1]);
      if (delayPs === 0) return;
      if (columns.add(stage.instance, row, delayPs)) stagesByName.set(stage.instance, stage);
      delaysPs.push(delayPs);
    });
  }
  const instances = Array.from(columns.vectors(), ([name, own]) => ({
    stage: stagesByName.get(name)!,
    column: own,
  }));
  instances.sort((a, b) => b.column.index.length - a.column.index.length);

  const footprint = { rows, exposurePs, instances };
  if (value) return { ...footprint, occurrence: `${value.step}${value.unit}`, occurrencePs: study.typicalPs };
  if (stagePs && !region) return { ...footprint, occurrence: "stage", occurrencePs: mean(delaysPs) };
  return { ...footprint, occurrence: "path", occurrencePs: mean(exposurePs) };
}
