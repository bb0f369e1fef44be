import { SparseMatrix } from "../learn/regression/matrix.ts";
import type { SparseVector } from "../learn/regression/sparse.ts";
import type { DesignStage, Path } from "../model/design.ts";
import type { StageFamily } from "./family.ts";
import { forEachGate } from "./path-gates.ts";

/** One gate on one path. */
export interface Crossing {
  /** Indexes the paths. */
  row: number;
  stage: DesignStage;
  driver: DesignStage | undefined;
  /** How the next stage, or the setup time, responds to this gate's output slew; 0 where that is not known. */
  drivenSlewPs: number;
  /** -1 in the capture clock. */
  sign: 1 | -1;
  isClock: boolean;
}

/** The class of each crossing, as an index into `ids`, or -1. */
interface Classes {
  ids: string[];
  classOf: Int32Array;
  members?: Map<string, Crossing[]>;
}

/** Every gate of some paths, from which the columns of any stage family are summed. */
export class Crossings {
  private static readonly remembered = new WeakMap<Path[], Crossings>();

  /** In order of path. */
  readonly all: Crossing[] = [];
  private readonly paths: Path[];
  private readonly classes = new Map<StageFamily, Classes>();

  /** Remembered, since sorting stages into classes is costly and several analyses ask for the same. */
  static of(paths: Path[]): Crossings {
    if (!this.remembered.has(paths)) this.remembered.set(paths, new Crossings(paths));
    return this.remembered.get(paths)!;
  }

  private constructor(paths: Path[]) {
    this.paths = paths;
    paths.forEach((path, row) => {
      const dataEnd = this.all.length + path.stages.length;
      forEachGate(path, (stage, driver, sign, driven) => {
        const isClock = this.all.length >= dataEnd;
        const next = driven ? driven.sensitivity : isClock ? undefined : path.setupSensitivity;
        this.all.push({ row, stage, driver, drivenSlewPs: next?.slewPs ?? 0, sign, isClock });
      });
    });
  }

  /** For each class on at least `leastPaths`, the sum of an amount over each path's crossings in it. */
  columns(
    family: StageFamily,
    amountOf: (crossing: Crossing) => number,
    leastPaths = 1,
  ): Map<string, SparseVector> {
    const { all } = this;
    const { ids, classOf } = this.classesIn(family);
    const [classes, rows] = [new Int32Array(all.length), new Int32Array(all.length)];
    const amounts = new Float64Array(all.length);
    let count = 0;
    for (let k = 0; k < all.length; k++) {
      amounts[count] = classOf[k] < 0 ? 0 : amountOf(all[k]);
      if (amounts[count] === 0) continue;
      classes[count] = classOf[k];
      rows[count++] = all[k].row;
    }
    const matrix = SparseMatrix.fromEntries(
      classes.subarray(0, count),
      rows,
      amounts,
      ids.length,
      this.paths.length,
    );
    const columns = new Map<string, SparseVector>();
    ids.forEach((id, k) => {
      if (matrix.start[k + 1] - matrix.start[k] >= leastPaths) columns.set(id, matrix.row(k));
    });
    return columns;
  }

  /** The crossings in one class. */
  inClass(family: StageFamily, id: string): Crossing[] {
    const classes = this.classesIn(family);
    if (!classes.members) {
      const groups = classes.ids.map((): Crossing[] => []);
      this.all.forEach((crossing, k) => classes.classOf[k] >= 0 && groups[classes.classOf[k]].push(crossing));
      classes.members = new Map(classes.ids.map((one, k) => [one, groups[k]]));
    }
    return classes.members.get(id) ?? [];
  }

  private classesIn(family: StageFamily): Classes {
    let classes = this.classes.get(family);
    if (classes) return classes;
    this.classes.set(family, (classes = { ids: [], classOf: new Int32Array(this.all.length) }));
    const { ids, classOf } = classes;
    const indexOf = new Map<string | undefined, number>([[undefined, -1]]);
    this.all.forEach(({ stage, driver }, k) => {
      const id = family.classOf(stage, driver);
      let index = indexOf.get(id);
      if (index === undefined) indexOf.set(id, (index = ids.push(id!) - 1));
      classOf[k] = index;
    });
    return classes;
  }
}
