import type { ReadNotes } from "../../model/file-content.ts";
import type { ConstraintTable, DelayTable } from "../../model/library.ts";
import { countSkipped } from "../format.ts";
import { scaled } from "../present.ts";
import type { Group } from "./group.ts";

export interface Units {
  psPerTime: number;
  ffPerLoad: number;
}

interface Axis {
  variable: string;
  points: number[];
  /** How far apart its neighbouring entries are in the file's list of values. */
  stride: number;
}

interface Grid {
  rows: number[];
  columns: number[];
  valuesPs: number[][];
}

const INPUT_SLEW = /^input_(net_transition|transition_time)$/;
const LOAD = /^total_output_net_capacitance$/;
const RELATED_SLEW = /^related_pin_transition$/;
const CONSTRAINED_SLEW = /^constrained_pin_transition$/;
/** The load on a cell's other output, the usual third axis. */
const OTHER_LOAD = /^related_out_total_output_net_capacitance$/;

const ascends = (points: number[]): boolean => points.every((point, i) => i === 0 || point > points[i - 1]);

/** Resolves one library's tables through its templates. A table that cannot be used is counted and left out. */
export class Tables {
  readonly #templates: Map<string, Group>;
  readonly #units: Units;
  readonly #notes: ReadNotes;

  constructor(library: Group, units: Units, notes: ReadNotes) {
    this.#templates = new Map(library.groups("lu_table_template").map((group) => [group.name, group]));
    this.#units = units;
    this.#notes = notes;
  }

  delay(table: Group): DelayTable | undefined {
    const grid = this.#grid(table, INPUT_SLEW, LOAD, this.#units.ffPerLoad);
    return grid && { slewsPs: grid.rows, loadsFf: grid.columns, valuesPs: grid.valuesPs };
  }

  constraint(table: Group): ConstraintTable | undefined {
    const grid = this.#grid(table, RELATED_SLEW, CONSTRAINED_SLEW, this.#units.psPerTime);
    return grid && { relatedSlewsPs: grid.rows, constrainedSlewsPs: grid.columns, valuesPs: grid.valuesPs };
  }

  #axes(table: Group): Axis[] {
    const template = this.#templates.get(table.name);
    const axes: Axis[] = [];
    let stride = 1;
    for (const n of [3, 2, 1]) {
      const variable = template?.text(`variable_${n}`);
      if (variable === undefined) continue;
      const points = table.numbers(`index_${n}`) ?? template?.numbers(`index_${n}`) ?? [];
      axes.push({ variable, points, stride });
      stride *= points.length;
    }
    return axes;
  }

  #grid(table: Group, rowVariable: RegExp, columnVariable: RegExp, columnUnit: number): Grid | undefined {
    const axes = this.#axes(table);
    const values = table.numbers("values") ?? [];
    const size = axes.reduce((product, { points }) => product * points.length, 1);
    if (size === 0 || values.length !== size || !axes.every(({ points }) => ascends(points))) {
      return this.#malformed(table);
    }
    const row = axes.find(({ variable }) => rowVariable.test(variable));
    const column = axes.find(({ variable }) => columnVariable.test(variable));
    const others = axes.filter((axis) => axis !== row && axis !== column);
    if (!others.every(({ variable }) => OTHER_LOAD.test(variable))) {
      countSkipped(this.#notes, "timing tables over other variables than slew and load");
      return undefined;
    }
    countSkipped(this.#notes, "table axes for another output's load (its lightest is used)", others.length);
    const offsets = (axis?: Axis): number[] => axis?.points.map((_, i) => i * axis.stride) ?? [0];
    const { psPerTime } = this.#units;
    const columnOffsets = offsets(column);
    return {
      rows: row?.points.map((point) => scaled(point, psPerTime)) ?? [],
      columns: column?.points.map((point) => scaled(point, columnUnit)) ?? [],
      valuesPs: offsets(row).map((i) => columnOffsets.map((j) => scaled(values[i + j], psPerTime))),
    };
  }

  #malformed(table: Group): undefined {
    countSkipped(this.#notes, "timing tables that do not fit their template");
    if (this.#notes.warnings.some(({ code }) => code === "liberty.table")) return;
    this.#notes.warnings.push({
      code: "liberty.table",
      ...table.place,
      message: `${table.title} has no template, axes that do not ascend, or the wrong number of values.`,
      hint: "Such tables are left out, so their arcs cannot be re-timed.",
    });
  }
}
