import { cell } from "../../features/cell.ts";
import { Crossings, delayWithSlewPs, slewShareOf, type Crossing } from "../../features/crossings.ts";
import type { Variances } from "../../learn/regression/covariance.ts";
import { SparseMatrix } from "../../learn/regression/matrix.ts";
import { NormalEquations } from "../../learn/regression/normal-equations.ts";
import type { DesignStage, Path } from "../../model/design.ts";
import type { Edge } from "../../model/timing.ts";

/** An instance's columns of Z: one for each edge that is measured, and one for both if both are. */
interface GateColumns {
  rise: number | undefined;
  fall: number | undefined;
  both: number | undefined;
}

/** A cell edge's column of Z, and a stage that is an instance of it. */
export interface CellEffect {
  column: number;
  stage: DesignStage;
  /** What its slew does to the next stage, over its own delay. */
  slewShare: number;
}

/** The order of the variance components. */
const [OWN, EDGE, GATE, PROPORTIONAL, CELL] = [0, 1, 2, 3, 4];
export const CELL_COMPONENT = CELL;

/** In a report that prints no edges, a gate has a single effect. */
const edgeOf = ({ edge }: DesignStage): Edge => edge ?? "rise";

/**
 * Z and the variance components of the model in search.ts. Each cell edge is off by a random share of its delay
 * and its slew. Each gate is off by a random share of its delay, on one edge or on both. Every path through them
 * shares that, and otherwise each common cell and each busy gate would look like a cause. A path also has noise of
 * its own: some constant, and some in proportion to its delay.
 */
export class RandomEffects {
  readonly z: NormalEquations;
  readonly components: Variances[];
  /** By feature id. */
  readonly cells = new Map<string, CellEffect>();
  private readonly gates = new Map<string, GateColumns>();
  private readonly columnCount: number;

  constructor(paths: Path[], predictedPs: Float64Array) {
    const crossings = Crossings.of(paths);
    let count = 0;
    for (const { stage } of crossings.all) {
      let columns = this.gates.get(stage.instance);
      if (!columns)
        this.gates.set(stage.instance, (columns = { rise: undefined, fall: undefined, both: undefined }));
      columns[edgeOf(stage)] ??= count++;
      if (columns.rise !== undefined && columns.fall !== undefined) columns.both ??= count++;
    }
    for (const [id, own] of crossings.classesOf(cell)) {
      const slewShare = slewShareOf(own);
      this.cells.set(id, {
        column: count++,
        stage: own[0].stage,
        slewShare: Number.isFinite(slewShare) ? slewShare : 0,
      });
    }
    this.columnCount = count;
    this.z = new NormalEquations(this.columnsOn(paths), undefined, this.cells.size);

    const [noEffects, byEdge, byGate, byCell] = Array.from({ length: 4 }, () => new Float64Array(count));
    for (const { rise, fall, both } of this.gates.values()) {
      for (const column of [rise, fall]) if (column !== undefined) byEdge[column] = 1;
      byGate[(both ?? rise ?? fall)!] = 1;
    }
    for (const { column } of this.cells.values()) byCell[column] = 1;
    const noRows = new Float64Array(paths.length);
    this.components = [
      { effects: noEffects, rows: noRows.map(() => 1) },
      { effects: byEdge, rows: noRows },
      { effects: byGate, rows: noRows },
      { effects: noEffects, rows: predictedPs.map((ps) => ps ** 2) },
      { effects: byCell, rows: noRows },
    ];
  }

  /** The columns of Z over any paths. Cells and gates that no measured path crosses are not among them. */
  columnsOn(paths: Path[]): SparseMatrix {
    const crossings = Crossings.of(paths);
    const members = Array.from({ length: this.columnCount }, (): Crossing[] => []);
    for (const crossing of crossings.all)
      for (const column of this.columnsOf(crossing.stage)) members[column].push(crossing);
    return SparseMatrix.of(
      members.map((own, j) => {
        const isCell = j >= this.columnCount - this.cells.size;
        return crossings.column(own, (one) => one.sign * (isCell ? delayWithSlewPs(one) : one.stage.cellPs));
      }),
      paths.length,
    );
  }

  /** The variance of a gate's effect, as a share of its delay. */
  gateVariance(sizes: Float64Array): number {
    return this.gates.size > 0 ? sizes[EDGE] + sizes[GATE] : 0;
  }

  cellVariance(sizes: Float64Array): number {
    return this.cells.size > 0 ? sizes[CELL] : 0;
  }

  /** Only the cells' part of all effects. */
  ofCells(effects: Float64Array): Float64Array {
    return effects.map((effect, j) => effect * this.components[CELL].effects[j]);
  }

  /** The variance that a path, if measured on every die, would share with no measured path. */
  ownVariance(sizes: Float64Array, { stages }: Path, predictedPs: number): number {
    const newGates = stages.filter((stage) => this.gates.get(stage.instance)?.[edgeOf(stage)] === undefined);
    const newCells = newGates.filter((stage) => !this.cellOf(stage));
    return (
      sizes[OWN] +
      sizes[PROPORTIONAL] * predictedPs ** 2 +
      this.gateVariance(sizes) * gateNormPs(newGates) ** 2 +
      this.cellVariance(sizes) * gateNormPs(newCells) ** 2
    );
  }

  private cellOf(stage: DesignStage): CellEffect | undefined {
    return this.cells.get(cell.classOf(stage, undefined) ?? "");
  }

  private columnsOf(stage: DesignStage): number[] {
    const gate = this.gates.get(stage.instance);
    return [gate?.[edgeOf(stage)], gate?.both, this.cellOf(stage)?.column].filter((j) => j !== undefined);
  }
}

/** The root sum of squares of stage delays, to which independent gate variation is proportional. */
export function gateNormPs(stages: DesignStage[]): number {
  return Math.sqrt(stages.reduce((sum, { cellPs }) => sum + cellPs ** 2, 0));
}
