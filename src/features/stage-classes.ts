import { SparseMatrix } from "../learn/regression/matrix.ts";
import type { SparseVector } from "../learn/regression/sparse.ts";
import type { DesignStage, Path } from "../model/design.ts";
import type { StageFamily } from "./family.ts";

/** The stages that are in any class of a family, as parallel lists in order of path. */
interface Sorted {
  ids: string[];
  stages: DesignStage[];
  /** Indexes `ids`. */
  classes: number[];
  rows: number[];
}

/** Building and hashing an id for each stage is the costly part, and several analyses ask for the same. */
const remembered = new WeakMap<Path[], Map<StageFamily, Sorted>>();

function sortIntoClasses(family: StageFamily, paths: Path[]): Sorted {
  const indexOf = new Map<string, number>();
  const sorted: Sorted = { ids: [], stages: [], classes: [], rows: [] };
  paths.forEach(({ stages }, row) => {
    for (let s = 0; s < stages.length; s++) {
      const id = family.classOf(stages[s], s > 0 ? stages[s - 1] : undefined);
      if (id === undefined) continue;
      let index = indexOf.get(id);
      if (index === undefined) indexOf.set(id, (index = sorted.ids.push(id) - 1));
      sorted.stages.push(stages[s]);
      sorted.classes.push(index);
      sorted.rows.push(row);
    }
  });
  return sorted;
}

/** For each class that is on at least `leastPaths`, the sum of an amount over each path's stages in it. */
export function classColumns(
  family: StageFamily,
  paths: Path[],
  amountOf: (stage: DesignStage) => number,
  leastPaths = 1,
): Map<string, SparseVector> {
  const byFamily = remembered.get(paths) ?? new Map<StageFamily, Sorted>();
  const sorted = byFamily.get(family) ?? sortIntoClasses(family, paths);
  remembered.set(paths, byFamily.set(family, sorted));

  const { ids, stages, classes, rows } = sorted;
  const matrix = SparseMatrix.fromEntries(classes, rows, stages.map(amountOf), ids.length, paths.length);
  const columns = new Map<string, SparseVector>();
  ids.forEach((id, k) => {
    if (matrix.start[k + 1] - matrix.start[k] >= leastPaths) columns.set(id, matrix.row(k));
  });
  return columns;
}
