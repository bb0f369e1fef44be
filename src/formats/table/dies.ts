import type { ReadNotes } from "../../model/file-content.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { Condition, Die } from "../../model/silicon.ts";
import type { ColumnRole } from "../../model/table-layout.ts";
import { present } from "../present.ts";
import type { TesterBuilder } from "../tester-builder.ts";
import { cellError, readAmount } from "./cells.ts";
import { MOST_VOLTS, stemOf, toCelsius, toVolts } from "./facts.ts";
import { labelOf } from "./header-row.ts";
import { dieInHeader, readHeader } from "./headers.ts";
import { columnOf, columnsOf, type Column, type Layout } from "./layout.ts";
import { plainId } from "./numbers.ts";
import { headerSubject } from "./roles.ts";
import { errorAt, onceForCells, quoted, type Row } from "./sheet.ts";

/** What STDF, and the datalogs made from it, write for a part without a place on a wafer. */
const NO_COORDINATE = -32768;

/** Finds the die and the condition of each result, in its row, its column, the preamble or the recipe. */
export class DieReader {
  readonly #layout: Layout;
  readonly #recipe: Recipe;
  readonly #builder: TesterBuilder;
  readonly #notes: ReadNotes;
  readonly #isKnownByPlace: boolean;
  readonly #places = new Map<number, string>();
  readonly #spellings = new Map<string, string>();
  readonly #blanks = new Map<ColumnRole, boolean>();

  constructor(layout: Layout, recipe: Recipe, builder: TesterBuilder, notes: ReadNotes) {
    this.#layout = layout;
    this.#recipe = recipe;
    this.#builder = builder;
    this.#notes = notes;
    // A part id counts insertions, so a retested die gets a new one. Its place stays.
    const die = columnOf(layout, "die");
    const isPlaced = columnsOf(layout, "die-x", "die-y").some(({ cells }) => new Set(cells).size > 1);
    this.#isKnownByPlace = !die || (isPlaced && die.key.startsWith("part") && !die.rule?.role);
  }

  /** `column` is given where each column is a die. */
  dieIndexer(column?: Column): (row: Row) => number {
    return this.#once(["lot", "wafer", "die", "die-x", "die-y"], (row) => this.#die(row, column));
  }

  conditionIndexer(column?: Column): (row: Row) => number {
    return this.#once(["voltage", "temperature"], (row) =>
      this.#builder.condition(this.#condition(row, column)),
    );
  }

  #once(roles: ColumnRole[], make: (row: Row) => number): (row: Row) => number {
    return onceForCells(
      columnsOf(this.#layout, ...roles).map(({ index }) => index),
      make,
    );
  }

  /** The cell with a fact about a result: in a column of its row, or in a row above its column. */
  #cell(role: ColumnRole, row: Row, dieColumn?: Column): { row: Row; column: Column } | undefined {
    const above = this.#layout.block.dieFacts.get(role);
    if (above && dieColumn)
      return { row: above, column: { ...dieColumn, unit: readHeader(labelOf(above)).unit } };
    const column = columnOf(this.#layout, role);
    return column && { row, column };
  }

  /** A column that is blank in some rows only, as merged cells are, would make two dies of one. */
  #text(role: ColumnRole, row: Row, dieColumn?: Column): string | undefined {
    const cell = this.#cell(role, row, dieColumn);
    if (!cell) return undefined;
    const text = plainId(cell.row.cells[cell.column.index] ?? "");
    if ((this.#blanks.get(role) ?? text === "") !== (text === "")) {
      throw cellError(this.#layout, cell.row, cell.column, {
        code: "table.no-die",
        message: `The ${role} is blank for some results and given for others.`,
        hint: "Fill it in for all of them. Merged cells do not count.",
      });
    }
    this.#blanks.set(role, text === "");
    return text === "" ? undefined : this.#firstSpelling(role, text);
  }

  #firstSpelling(role: ColumnRole, text: string): string {
    const key = `${role} ${text.normalize("NFKC").toLowerCase()}`;
    const first = this.#spellings.get(key) ?? structuredClone(text);
    this.#spellings.set(key, first);
    if (first !== text)
      this.#notes.guesses.push(`${quoted(text)} is taken to be the ${role} ${quoted(first)}.`);
    return first;
  }

  #number(role: ColumnRole, row: Row, dieColumn?: Column): number | undefined {
    const cell = this.#cell(role, row, dieColumn);
    const text = cell?.row.cells[cell.column.index] ?? "";
    const amount =
      cell && readAmount(this.#layout, cell.row, cell.column, text.replace(/^(site|[sxy]) ?/i, ""));
    return amount?.value === NO_COORDINATE ? undefined : amount?.value;
  }

  #die(row: Row, column?: Column): number {
    const { facts, sheet } = this.#layout;
    const [x, y, site] = (["die-x", "die-y", "site"] as const).map((role) => this.#number(role, row, column));
    const place = x === undefined || y === undefined ? undefined : `${x},${y}`;
    const inHeader =
      column && (dieInHeader(plainId(headerSubject(column.header))) ?? { id: headerSubject(column.header) });
    const named =
      inHeader?.id ?? (this.#isKnownByPlace ? place : undefined) ?? this.#text("die", row) ?? place;
    const die: Die = {
      lot: this.#recipe.lot ?? this.#text("lot", row, column) ?? inHeader?.lot ?? facts.lot,
      wafer: this.#recipe.wafer ?? this.#text("wafer", row, column) ?? inHeader?.wafer ?? facts.wafer,
      id: this.#recipe.die ?? named ?? facts.die ?? this.#unnamedDie(),
      x,
      y,
      site,
    };
    const index = this.#builder.die(present(die));
    if (place && (this.#places.get(index) ?? place) !== place && this.#recipe.die === undefined) {
      throw errorAt(sheet, row.line, {
        code: "table.die-moved",
        message: `The die ${quoted(die.id)} is at ${place} here and at ${this.#places.get(index)} earlier.`,
        hint: "Add a wafer column, or say in a recipe what the x and y columns are.",
      });
    }
    if (place) this.#places.set(index, place);
    return index;
  }

  #unnamedDie(): string {
    const { file, name } = this.#layout.sheet;
    const id = name === undefined ? stemOf(file) : `${stemOf(file)} ${name}`;
    this.#notes.guesses.push(
      `No die is named, so the results are taken to be of one die, called ${quoted(id)}.`,
    );
    return id;
  }

  #condition(row: Row, column?: Column): Condition {
    const { facts } = this.#layout;
    const [voltage, temperature] = (["voltage", "temperature"] as const).map((role) => {
      const cell = this.#cell(role, row, column);
      const amount =
        cell && readAmount(this.#layout, cell.row, cell.column, cell.row.cells[cell.column.index] ?? "");
      if (cell && !amount)
        this.#notes.guesses.push(`Results with a blank ${role} are kept apart from those with one.`);
      return amount;
    });
    if (voltage && !voltage.unit && voltage.value > MOST_VOLTS) {
      this.#notes.guesses.push("The voltages have no unit, and from their size they are in mV.");
    }
    return present({
      voltageV: this.#recipe.voltageV ?? (voltage ? toVolts(voltage.value, voltage.unit) : facts.voltageV),
      temperatureC:
        this.#recipe.temperatureC ??
        (temperature ? toCelsius(temperature.value, temperature.unit) : facts.temperatureC),
    });
  }
}
