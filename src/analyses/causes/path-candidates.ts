import type { PathFamily } from "../../features/family.ts";
import { toSparse, type SparseVector } from "../../learn/regression/sparse.ts";
import { mean } from "../../learn/statistics.ts";
import { extent } from "../../model/points.ts";
import type { CauseCandidate, ColumnBuilder } from "./candidate.ts";
import type { Study } from "./study.ts";

/** One way in which a value could act: the delay that it exposes on a path with that value, if it has one. */
interface Exposure {
  exposurePs(value: number | undefined, predictedPs: number): number;
  step?: string;
}

/** A value of about nothing, such as some setup times, is sized against this share of a path instead. */
const LEAST_FLAT_SHARE = 0.01;

/** A candidate for each of a family's values, and each way in which it could act. */
export function pathCandidates(family: PathFamily, study: Study): CauseCandidate[] {
  const exposures = new Map<CauseCandidate, Exposure>();
  const columnsOn: ColumnBuilder = (candidates, { paths, predictedPs }) => {
    const values = paths.map((path) => family.valuesOf(path));
    return candidates.map((one) => columnOf(one.id, exposures.get(one)!, values, predictedPs));
  };

  const values = study.paths.map((path) => family.valuesOf(path));
  for (const [id, entries] of Map.groupBy(values.flatMap(Object.entries), ([key]) => key)) {
    const known = entries.map(([, value]) => value);
    for (const exposure of exposuresOf(family, known, study.typicalPs)) {
      const column = columnOf(id, exposure, values, study.predictedPs);
      exposures.set({ id, key: id, family, column, threshold: 0, columnsOn, step: exposure.step }, exposure);
    }
  }
  return [...exposures.keys()];
}

function columnOf(
  id: string,
  { exposurePs }: Exposure,
  values: Record<string, number>[],
  predictedPs: Float64Array,
): SparseVector {
  return toSparse(predictedPs.map((ps, i) => exposurePs(values[i][id], ps)));
}

function exposuresOf({ effect, sign, unit }: PathFamily, known: number[], typicalPs: number): Exposure[] {
  if (effect === "share") return [{ exposurePs: (value = 0) => (sign ?? 1) * value }];
  if (effect === "flat") {
    const meanPs = Math.max(Math.abs(mean(known)), LEAST_FLAT_SHARE * typicalPs);
    return [{ exposurePs: (value) => (value === undefined ? 0 : meanPs) }];
  }

  // A value such as droop may add the same delay to every path, or slow each in proportion. Both are tried.
  // It is counted from its least value, and a path without one is taken to be average.
  const [[least, most], average] = [extent(known), mean(known)];
  if (!(most > least)) return [];
  const step = 10 ** Math.floor(Math.log10(most - least));
  return [false, true].map((proportional) => ({
    step: unit ? `${step} ${unit}` : `${step}`,
    exposurePs: (value = average, predictedPs) =>
      ((value - least) / step) * (proportional ? predictedPs : typicalPs),
  }));
}
