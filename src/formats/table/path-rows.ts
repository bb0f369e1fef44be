import type { FileContent, ReadNotes } from "../../model/file-content.ts";
import type { PathColumnsRow, PathReference, TestMapping } from "../../model/silicon.ts";
import type { ReportedPath } from "../../model/timing.ts";
import type { TimeUnit } from "../../model/units.ts";
import { countSkipped } from "../format.ts";
import { present } from "../present.ts";
import { toPs } from "../tester-builder.ts";
import { isFrequencyUnit, readUnit, type MeasureUnit } from "../tester-units.ts";
import { cellError, missingUnit, readAmount, referenceReader, textReader } from "./cells.ts";
import { headersOf } from "./layout-check.ts";
import { columnOf, columnsOf, measureUnit, type Column, type Layout } from "./layout.ts";
import { isAbsent, looksNumeric } from "./numbers.ts";
import { MEASUREMENTS, PATH_KEYS } from "./roles.ts";
import { errorAt, onceForCells, quoted, type Row } from "./sheet.ts";

const UM_PER: Partial<Record<string, number>> = { nm: 1e-3, um: 1, mm: 1e3 };

interface PathEntry {
  reference: PathReference;
  /** For each column: its first cell that is not blank, and the value of that. */
  cells: (string | undefined)[];
  values: (number | undefined)[];
}

/** Gathers what a sheet says about each path: its prediction, its place and the user's own columns. */
export class PathReader {
  readonly #layout: Layout;
  readonly #columns: Column[];
  readonly #entries = new Map<string, PathEntry>();
  readonly #entryOf: (row: Row) => PathEntry;
  readonly #isTester: boolean;
  /** Columns of a tester table that turned out not to hold one number for each path. */
  readonly #dropped = new Set<Column>();
  #timeUnit: TimeUnit = "ps";

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#isTester = columnsOf(layout, ...MEASUREMENTS).length > 0;
    const hasPaths = columnsOf(layout, ...PATH_KEYS).length > 0;
    this.#columns = hasPaths
      ? columnsOf(layout, "predicted", "predicted-slack", "path-x", "path-y", "feature")
      : [];
    const referenceOf = referenceReader(layout);
    this.#entryOf = onceForCells(
      columnsOf(layout, ...PATH_KEYS).map(({ index }) => index),
      (row) => {
        const { label, testNumber, startpoint, endpoint } = structuredClone(referenceOf(row));
        const key = JSON.stringify([label || testNumber, startpoint, endpoint]);
        const reference = present({ label, testNumber, startpoint, endpoint });
        if (!this.#entries.has(key)) this.#entries.set(key, { reference, cells: [], values: [] });
        return this.#entries.get(key)!;
      },
    );
  }

  read(row: Row): void {
    if (this.#columns.length === this.#dropped.size) return;
    const { cells, values } = this.#entryOf(row);
    for (const [at, column] of this.#columns.entries()) {
      const cell = row.cells[column.index];
      if (cell === cells[at] || this.#dropped.has(column) || isAbsent(cell)) continue;
      const isOptional = this.#isTester && column.role === "feature" && !column.rule?.role;
      const value = isOptional && !looksNumeric(cell) ? NaN : this.#value(row, column);
      if ((values[at] ?? value) === value) [cells[at], values[at]] = [structuredClone(cell), value];
      else if (isOptional) this.#dropped.add(column);
      else {
        throw cellError(this.#layout, row, column, {
          code: "table.conflicting-rows",
          message: `This path has ${quoted(cell)} here and ${quoted(cells[at]!)} in an earlier row.`,
          hint: "Give each path one value, with a file for each corner. Measurements need a column that names the die.",
        });
      }
    }
  }

  finish(notes: ReadNotes): Pick<FileContent, "report" | "pathColumns"> {
    const entries = [...this.#entries.values()];
    const isConstant = (at: number): boolean => new Set(entries.map(({ values }) => values[at])).size === 1;
    const features = [...this.#columns.entries()].filter(([at, column]) => {
      const isSetting = this.#isTester && !column.rule?.role && entries.length > 1 && isConstant(at);
      if (column.role === "feature" && isSetting) this.#dropped.add(column);
      return column.role === "feature" && !this.#dropped.has(column);
    });
    if (features.length > 0) {
      notes.guesses.push(
        `Read as your own facts about each path: ${headersOf(features.map(([, column]) => column))}.`,
      );
    }
    for (const column of this.#dropped) column.role = "ignored";
    const x = columnOf(this.#layout, "path-x");
    if (x && !x.unit)
      notes.guesses.push(`${quoted(x.header)} has no unit, so one step on the die counts as 1 µm.`);

    const pathColumns = entries.flatMap((entry): PathColumnsRow[] => {
      const values = features.flatMap(([at, { header }]) =>
        entry.values[at] === undefined ? [] : [[header, entry.values[at]]],
      );
      const [xUm, yUm] = [this.#valueOf(entry, "path-x"), this.#valueOf(entry, "path-y")];
      if (values.length === 0 && xUm === undefined && yUm === undefined) return [];
      return [present({ ...entry.reference, values: Object.fromEntries(values), xUm, yUm })];
    });
    return { pathColumns, report: this.#report(entries, notes) };
  }

  #valueOf({ values }: PathEntry, role: Column["role"]): number | undefined {
    return values[this.#columns.findIndex((column) => column.role === role)];
  }

  #value(row: Row, column: Column): number {
    const { value, unit, suffix } = readAmount(this.#layout, row, column)!;
    if (column.role === "feature") return value;
    if (column.role === "path-x" || column.role === "path-y") return value * (UM_PER[unit ?? "um"] ?? 1);
    const cell = row.cells[column.index];
    const timeUnit = measureUnit(unit) ?? (suffix === "" ? this.#unitInRow(row) : undefined);
    if (!timeUnit) throw cellError(this.#layout, row, column, missingUnit(cell));
    if (column.role === "predicted" && value <= 0) {
      throw cellError(this.#layout, row, column, {
        code: "table.negative",
        message: `A predicted delay cannot be ${quoted(cell)}.`,
        hint: "Leave the cell blank for a path without a prediction.",
      });
    }
    if (column.role === "predicted" && !isFrequencyUnit(timeUnit)) this.#timeUnit = timeUnit;
    return toPs(value, timeUnit);
  }

  #unitInRow({ cells }: Row): MeasureUnit | undefined {
    const column = columnOf(this.#layout, "unit");
    return column && readUnit(cells[column.index]);
  }

  #report(entries: PathEntry[], notes: ReadNotes): FileContent["report"] {
    const column = columnOf(this.#layout, "predicted");
    if (!column || !this.#columns.includes(column)) return undefined;
    const paths = entries.map((entry): ReportedPath => {
      const { label, startpoint = "", endpoint = "" } = entry.reference;
      const predictedPs = this.#valueOf(entry, "predicted");
      // A path without a prediction keeps its place, so that the numbers of the others stay as they are.
      if (predictedPs === undefined) countSkipped(notes, "blank predictions");
      return present({
        label: label || undefined,
        startpoint,
        endpoint,
        type: "max",
        stages: [],
        slackPs: this.#valueOf(entry, "predicted-slack"),
        predictedPs,
        exclusion: predictedPs === undefined ? "unconstrained" : undefined,
      });
    });
    const isOption = column.unitSource === "the time unit option" || column.unitSource === "the recipe";
    return {
      dialect: "table",
      timeUnit: this.#timeUnit,
      timeUnitSource: isOption ? "option" : "report",
      paths,
    };
  }
}

/** Returns a function that gives the mappings in a row. One cell may list several paths. */
export function mappingReader(layout: Layout): (row: Row) => TestMapping[] {
  const [test, pattern, number, path, start, end] = (
    ["test", "pattern", "test-number", "path", "startpoint", "endpoint"] as const
  ).map((role) => textReader(layout, role));
  return (row) => {
    const name = test(row) ?? pattern(row) ?? number(row);
    if (name === undefined) {
      throw errorAt(layout.sheet, row.line, {
        code: "table.no-path",
        message: "This row does not say which test or pattern it is about.",
        hint: "Fill in the cell or remove the row.",
      });
    }
    const [cell = "", startpoint, endpoint] = [path(row), start(row), end(row)];
    if (cell === "" && endpoint === undefined) return [];
    if (/^\d{1,3}[,\s]\d{3}$/.test(cell)) {
      throw errorAt(layout.sheet, row.line, {
        code: "table.ambiguous-number",
        message: `${quoted(cell)} can be one path or two.`,
        hint: "Write path numbers without a thousands separator, and give each path a row.",
      });
    }
    const listed = cell.split(/[\s,;|]+/);
    const labels = listed.every((label) => /^(\d+|P[\da-f]{8})$/.test(label)) ? listed : [cell];
    return labels.map((label) => ({ test: name, path: present({ label, startpoint, endpoint }) }));
  };
}
