import type { Variances } from "../../learn/regression/covariance.ts";
import { SparseMatrix } from "../../learn/regression/matrix.ts";
import { NormalEquations } from "../../learn/regression/normal-equations.ts";

import type { DesignStage, Path } from "../../model/design.ts";

/** An instance's columns of Z: one for each edge that is measured, and one for both if both are. */
interface InstanceColumns {
  rise: number | undefined;
  fall: number | undefined;
  both: number | undefined;
}

/** The order of the components. */
const [OWN, EDGE, GATE, PROPORTIONAL] = [0, 1, 2, 3];

/** In a report that prints no edges, a gate has a single offset. */
const edgeOf = ({ edge }: DesignStage): "rise" | "fall" => edge ?? "rise";

/**
 * The noise in path means. Each gate is off by a random share of its delay, on one edge or on both, and
 * every path through it shares that. Without this, each busy gate would look like a cause. A path also has
 * noise of its own: some constant, and some in proportion to its delay.
 */
export class GateNoise {
  readonly z: NormalEquations;
  readonly components: Variances[];
  private readonly columnCount: number;
  private readonly columnsOf = new Map<string, InstanceColumns>();

  constructor(paths: Path[], predictedPs: Float64Array) {
    let count = 0;
    for (const { stages } of paths) {
      for (const stage of stages) {
        let columns = this.columnsOf.get(stage.instance);
        if (!columns)
          this.columnsOf.set(
            stage.instance,
            (columns = { rise: undefined, fall: undefined, both: undefined }),
          );
        columns[edgeOf(stage)] ??= count++;
        if (columns.rise !== undefined && columns.fall !== undefined) columns.both ??= count++;
      }
    }
    this.columnCount = count;
    this.z = new NormalEquations(this.columnsOn(paths));

    const [byEdge, byGate] = [new Float64Array(count), new Float64Array(count)];
    for (const { rise, fall, both } of this.columnsOf.values()) {
      for (const column of [rise, fall]) if (column !== undefined) byEdge[column] = 1;
      byGate[(both ?? rise ?? fall)!] = 1;
    }
    const [noEffects, noRows] = [new Float64Array(count), new Float64Array(paths.length)];
    this.components = [
      { effects: noEffects, rows: noRows.map(() => 1) },
      { effects: byEdge, rows: noRows },
      { effects: byGate, rows: noRows },
      { effects: noEffects, rows: predictedPs.map((ps) => ps ** 2) },
    ];
  }

  /** The columns of Z over any paths. Gates that no measured path crosses are not among them. */
  columnsOn(paths: Path[]): SparseMatrix {
    const [columns, rows, delaysPs]: number[][] = [[], [], []];
    const add = (column: number | undefined, row: number, delayPs: number): void => {
      if (column === undefined) return;
      columns.push(column);
      rows.push(row);
      delaysPs.push(delayPs);
    };
    paths.forEach(({ stages }, i) => {
      for (const stage of stages) {
        const own = this.columnsOf.get(stage.instance);
        add(own?.[edgeOf(stage)], i, stage.cellPs);
        add(own?.both, i, stage.cellPs);
      }
    });
    return SparseMatrix.fromEntries(columns, rows, delaysPs, this.columnCount, paths.length);
  }

  /** The variance of a gate's offset, as a share of its delay. */
  gateVariance(sizes: Float64Array): number {
    return this.columnsOf.size > 0 ? sizes[EDGE] + sizes[GATE] : 0;
  }

  /** The variance that a path, if measured on every die, would share with no measured path. */
  ownVariance(sizes: Float64Array, { stages }: Path, predictedPs: number): number {
    const unseen = stages.filter(
      (stage) => this.columnsOf.get(stage.instance)?.[edgeOf(stage)] === undefined,
    );
    return (
      sizes[OWN] + sizes[PROPORTIONAL] * predictedPs ** 2 + this.gateVariance(sizes) * gateNormPs(unseen) ** 2
    );
  }
}

/** The root sum of squares of stage delays, to which independent gate variation is proportional. */
export function gateNormPs(stages: DesignStage[]): number {
  return Math.sqrt(stages.reduce((sum, { cellPs }) => sum + cellPs ** 2, 0));
}
