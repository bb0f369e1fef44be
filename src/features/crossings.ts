import type { SparseVector } from "../learn/regression/sparse.ts";
import type { DesignStage, Path } from "../model/design.ts";
import type { StageFamily } from "./family.ts";
import { forEachGate } from "./path-gates.ts";

/** Keeps a gate with very many neighbours, such as a clock buffer, from costing quadratic time. */
const MOST_COMPARED = 32;

/** One gate on a path, with its neighbours there. Paths that cross a gate in the same way share the object. */
export interface Crossing {
  stage: DesignStage;
  driver: DesignStage | undefined;
  /** How the next stage, or the setup time, responds to this gate's output slew; 0 where that is not known. */
  drivenSlewPs: number;
  /** -1 in the capture clock. */
  sign: 1 | -1;
  isClock: boolean;
  /** The paths that cross it, in ascending order. */
  rows: number[];
}

/** Every gate of some paths, from which the columns of any stage family are summed. */
export class Crossings {
  private static readonly remembered = new WeakMap<Path[], Crossings>();

  readonly all: Crossing[] = [];
  /** Scratch space with an entry for each path, all zero between uses. */
  private readonly sums: Float64Array;
  private readonly classes = new Map<StageFamily, Map<string, Crossing[]>>();

  /** Remembered, since sorting stages into classes is costly and several analyses ask for the same. */
  static of(paths: Path[]): Crossings {
    if (!this.remembered.has(paths)) this.remembered.set(paths, new Crossings(paths));
    return this.remembered.get(paths)!;
  }

  private constructor(paths: Path[]) {
    this.sums = new Float64Array(paths.length);
    const byStage = new Map<DesignStage, Crossing[]>();
    paths.forEach((path, row) => {
      let visited = 0;
      forEachGate(path, (stage, driver, sign, driven) => {
        const isClock = visited++ >= path.stages.length;
        const next = driven ? driven.sensitivity : isClock ? undefined : path.setupSensitivity;
        const drivenSlewPs = next?.slewPs ?? 0;
        let alike = byStage.get(stage);
        if (!alike) byStage.set(stage, (alike = []));
        const known = alike.find(
          (one) =>
            one.driver === driver &&
            one.drivenSlewPs === drivenSlewPs &&
            one.sign === sign &&
            one.isClock === isClock,
        );
        if (known) return known.rows.push(row);
        const crossing = { stage, driver, drivenSlewPs, sign, isClock, rows: [row] };
        if (alike.length < MOST_COMPARED) alike.push(crossing);
        return this.all.push(crossing);
      });
    });
  }

  /** The crossings in each of a family's classes. */
  classesOf(family: StageFamily): Map<string, Crossing[]> {
    if (!this.classes.has(family)) {
      const classes = Map.groupBy(this.all, ({ stage, driver }) => family.classOf(stage, driver));
      classes.delete(undefined);
      this.classes.set(family, classes as Map<string, Crossing[]>);
    }
    return this.classes.get(family)!;
  }

  /** The sum of an amount over each path's crossings among these. */
  column(crossings: Crossing[], amountOf: (crossing: Crossing) => number): SparseVector {
    const { sums } = this;
    const rows: number[] = [];
    for (const crossing of crossings) {
      const amount = amountOf(crossing);
      if (amount === 0) continue;
      for (const row of crossing.rows) {
        if (sums[row] === 0) rows.push(row);
        sums[row] += amount;
      }
    }
    const sorted = new Int32Array(rows).sort();
    const [index, value] = [new Int32Array(rows.length), new Float64Array(rows.length)];
    let count = 0;
    for (const row of sorted) {
      if (sums[row] === 0) continue;
      index[count] = row;
      value[count++] = sums[row];
      sums[row] = 0;
    }
    return count === rows.length
      ? { index, value }
      : { index: index.slice(0, count), value: value.slice(0, count) };
  }

  /** The column of each class that is on at least `leastPaths`. */
  columns(
    family: StageFamily,
    amountOf: (crossing: Crossing) => number,
    leastPaths = 1,
  ): Map<string, SparseVector> {
    const columns = new Map<string, SparseVector>();
    for (const [id, crossings] of this.classesOf(family)) {
      if (crossings.reduce((count, { rows }) => count + rows.length, 0) < leastPaths) continue;
      const column = this.column(crossings, amountOf);
      if (column.index.length >= leastPaths) columns.set(id, column);
    }
    return columns;
  }
}

/** The delay that a gate's strength acts on, to first order: its own, and what its slew does to the next stage. */
export const delayWithSlewPs = ({ stage, drivenSlewPs }: Crossing): number => stage.cellPs + drivenSlewPs;

/** The mean of an amount over all the times that these are crossed. */
export function meanOver(crossings: Crossing[], amountOf: (crossing: Crossing) => number): number {
  let [total, count] = [0, 0];
  for (const crossing of crossings) {
    total += crossing.rows.length * amountOf(crossing);
    count += crossing.rows.length;
  }
  return total / count;
}

/** What these gates' slews do to the next stage, over their own delay. */
export function slewShareOf(crossings: Crossing[]): number {
  return meanOver(crossings, delayWithSlewPs) / meanOver(crossings, ({ stage }) => stage.cellPs) - 1;
}
