import type { ReadNotes } from "../../model/file-content.ts";
import type { Recipe } from "../../model/recipe.ts";
import { AT_LEAST, AT_MOST, EXACT, type PathReference } from "../../model/silicon.ts";
import type { MeasuredQuantity } from "../../model/table-layout.ts";
import { countSkipped } from "../format.ts";
import { isFrequencyUnit, quantityOf, type MeasureUnit } from "../tester-units.ts";
import { cellError, missingUnit, readAmount, referenceReader } from "./cells.ts";
import { DieReader } from "./dies.ts";
import { readColumnUnit, splitUnit } from "./headers.ts";
import { columnOf, columnsOf, measureUnit, type Column, type Layout } from "./layout.ts";
import { isAbsent, plainId } from "./numbers.ts";
import { outcomeOf, type Outcome } from "./outcome.ts";
import { looksLikeCode, type ResultSink } from "./result-sink.ts";
import { headerSubject, MEASUREMENTS, PATH_KEYS } from "./roles.ts";
import { diagnosticAt, onceForCells, quoted, type Row } from "./sheet.ts";

/** What a row and a column together say about the test of a cell. */
interface Subject {
  reference: PathReference;
  unit?: MeasureUnit;
  /** The row's unit, where it is neither a time nor a frequency. */
  otherUnit?: string;
  quantity?: MeasuredQuantity;
  /** Its index in the builder, once it has a result. */
  test?: number;
}

/** A column of measurements, with the functions that place its cells. */
interface Lane {
  column: Column;
  subjectOf(row: Row): Subject;
  dieOf(row: Row): number;
  conditionOf(row: Row): number;
}

const BOUND_SIGN = /^[<>≤≥＜＞]=?\s*/;
const BOUND_WORDS: [RegExp, number][] = [
  [/^(|=+|exact|none|no|false|0)$/i, EXACT],
  [/^([>≥＞]=?\s*|at[ _-]least|lower)$/i, AT_LEAST],
  [/^([<≤＜]=?\s*|at[ _-]most|upper)$/i, AT_MOST],
];
const boundOf = (text: string): number | undefined => BOUND_WORDS.find(([words]) => words.test(text))?.[1];

/** Turns the measurement cells of a sheet's rows into results. */
export class MeasurementReader {
  readonly #layout: Layout;
  readonly #sink: ResultSink;
  readonly #notes: ReadNotes;
  readonly #lanes: Lane[];
  readonly #sentinels: Map<string, Outcome>;
  readonly #attemptOf: (row: Row) => number;
  readonly #boundColumn: Column | undefined;
  readonly #verdictColumn: Column | undefined;
  #hasWarned = false;

  constructor(layout: Layout, recipe: Recipe, sink: ResultSink, notes: ReadNotes) {
    this.#layout = layout;
    this.#sink = sink;
    this.#notes = notes;
    this.#sentinels = new Map(recipe.sentinels?.map(({ text, means }) => [text.trim().toLowerCase(), means]));
    this.#attemptOf = this.#attemptReader();
    // Beside several measurements, a bound or a verdict is not about any one of them.
    const isLong = columnOf(layout, "value") !== undefined;
    this.#boundColumn = isLong ? columnOf(layout, "bound") : undefined;
    this.#verdictColumn = isLong ? columnOf(layout, "verdict") : undefined;

    const dies = new DieReader(layout, recipe, sink.builder, notes);
    const ofRow = { dieOf: dies.dieIndexer(), conditionOf: dies.conditionIndexer() };
    const subjectReaders = new Map<string, Lane["subjectOf"]>();
    this.#lanes = columnsOf(layout, ...MEASUREMENTS).map((column) => {
      if (column.role !== "die-values") return { column, subjectOf: this.#subjectReader(column), ...ofRow };
      const measure = `${column.unit} ${column.quantity}`;
      if (!subjectReaders.has(measure)) subjectReaders.set(measure, this.#subjectReader(column));
      const subjectOf = subjectReaders.get(measure)!;
      return {
        column,
        subjectOf,
        dieOf: dies.dieIndexer(column),
        conditionOf: dies.conditionIndexer(column),
      };
    });
  }

  read(row: Row): void {
    for (const lane of this.#lanes) this.#readCell(row, lane);
  }

  #attemptReader(): (row: Row) => number {
    const layout = this.#layout;
    const column = columnOf(layout, "retest");
    if (layout.duplicates === "repeat") return () => 0;
    // The count of results so far goes on rising from one sheet to the next, as a line number does not.
    if (!column) return () => this.#sink.builder.count;
    return onceForCells([column.index], (row) => {
      const cell = row.cells[column.index];
      if (/^(n|no|false|first|initial)$/i.test(cell)) return 0;
      return /^(y|yes|true|r|retest)$/i.test(cell) ? 1 : (readAmount(layout, row, column)?.value ?? 0);
    });
  }

  #subjectReader(column: Column): (row: Row) => Subject {
    const layout = this.#layout;
    const [unitColumn, testColumn] = [columnOf(layout, "unit"), columnOf(layout, "test")];
    const referenceOf =
      column.role === "test-values" ? () => this.#testInHeader(column) : referenceReader(layout);
    const keys = columnsOf(layout, "unit", ...PATH_KEYS).map(({ index }) => index);
    return onceForCells(keys, (row) => {
      const reference = structuredClone(referenceOf(row));
      const testName = testColumn ? row.cells[testColumn.index] : reference.label;
      const unitCell = unitColumn && !column.rule?.unit ? row.cells[unitColumn.index] : "";
      const ofRow = unitCell === "" ? undefined : measureUnit(readColumnUnit(unitCell));
      const ofColumn = measureUnit(column.unit);
      if (ofRow && ofColumn && ofRow !== ofColumn) {
        throw cellError(layout, row, column, {
          code: "table.conflicting-unit",
          message: `The header says ${ofColumn}, and this row says ${quoted(unitCell)}.`,
          hint: "Correct one of them, or give the column a unit in a recipe.",
        });
      }
      const isOwn = column.quantitySource === undefined || column.quantitySource === "the recipe";
      return {
        reference,
        unit: ofRow ?? ofColumn ?? (testColumn && splitUnit(testName).unit),
        otherUnit: unitCell !== "" && !ofRow ? unitCell : undefined,
        quantity: (isOwn ? column.quantity : undefined) ?? quantityOf(testName) ?? column.quantity,
      };
    });
  }

  #testInHeader({ header, index }: Column): PathReference {
    // A mapping table may know the test by its full name, but a path's number joins only on its own.
    const subject = plainId(headerSubject(header));
    const label = /^\d+$/.test(subject) ? subject : splitUnit(header).name;
    const number = this.#layout.block.testNumbers?.cells[index] ?? "";
    return {
      label,
      ...(/^\d{1,15}$/.test(number) && { testNumber: Number(number) }),
      ...(/^pat(tern)?[ _]?\d+$/i.test(label) && { isPattern: true }),
    };
  }

  #readCell(row: Row, lane: Lane): void {
    const { column } = lane;
    const cell = row.cells[column.index];
    const stated = this.#sentinels.size > 0 ? this.#sentinels.get(cell.toLowerCase()) : undefined;
    const quick = this.#layout.numbers.plainValue(cell);
    const isNumber = !Number.isNaN(quick);
    const outcome = stated ?? (isNumber ? undefined : this.#outcome(row, cell));
    if (outcome === "missing") {
      return countSkipped(
        this.#notes,
        cell === "" ? "blank results" : `results logged as ${cell.slice(0, 20)}`,
      );
    }
    const subject = lane.subjectOf(row);
    if (subject.otherUnit)
      return countSkipped(this.#notes, `results in ${subject.otherUnit}, which is no time or frequency`);
    if (outcome === "too-slow" || outcome === "too-fast") {
      const isLarge = (outcome === "too-slow") !== (subject.quantity === "slack");
      return this.#add(row, lane, subject, NaN, "ps", isLarge ? AT_LEAST : AT_MOST, false);
    }

    let [value, unit, bound] = [quick, subject.unit, this.#boundInRow(row)];
    if (!isNumber) {
      const sign = BOUND_SIGN.exec(cell)?.[0] ?? "";
      const amount = readAmount(this.#layout, row, column, cell.slice(sign.length));
      if (!amount || (amount.suffix !== "" && !measureUnit(amount.unit))) {
        throw cellError(this.#layout, row, column, {
          code: "table.not-a-number",
          message: `${quoted(cell)} is not a time or a frequency.`,
          hint: 'Correct the cell, or say what it means under "sentinels" in a recipe.',
        });
      }
      value = amount.value;
      if (amount.suffix !== "") unit = measureUnit(amount.unit);
      if (sign !== "") bound = boundOf(sign)!;
    }
    if (value <= 0 && subject.quantity !== "slack")
      return this.#refuseUnlessCode(row, column, subject, value);
    if (!unit) throw cellError(this.#layout, row, column, missingUnit(cell));
    if (subject.quantity === "slack" && isFrequencyUnit(unit)) {
      throw cellError(this.#layout, row, column, {
        code: "table.conflicting-unit",
        message: "A slack is a time, and this is a frequency.",
        hint: "Give the column its quantity and unit in a recipe.",
      });
    }
    if (bound === EXACT && !looksLikeCode(value)) this.#warnIfFailed(row);
    this.#add(row, lane, subject, value, unit, bound, outcome !== "value");
  }

  #outcome(row: Row, cell: string): Outcome | undefined {
    if (/^[+-]?(inf(inity)?|∞)$/i.test(cell)) return "missing";
    if (!isAbsent(cell)) return outcomeOf(cell);
    const verdict = this.#verdictColumn && outcomeOf(row.cells[this.#verdictColumn.index]);
    return verdict === "too-slow" ? verdict : "missing";
  }

  #boundInRow(row: Row): number {
    const column = this.#boundColumn;
    const bound = column ? boundOf(row.cells[column.index]) : EXACT;
    if (bound !== undefined) return bound;
    throw cellError(this.#layout, row, column!, {
      code: "table.unknown-bound",
      message: `${quoted(row.cells[column!.index])} does not say on which side the true value lies.`,
      hint: "Write < or >, or leave the cell blank for an exact value.",
    });
  }

  /** Only a slack can be zero or less. */
  #refuseUnlessCode(row: Row, column: Column, { quantity }: Subject, value: number): void {
    if (value === 0 || looksLikeCode(value)) return countSkipped(this.#notes, `results logged as ${value}`);
    throw cellError(this.#layout, row, column, {
      code: "table.negative",
      message: `A ${quantity ?? "period"} cannot be ${quoted(row.cells[column.index])}.`,
      hint: 'If these are slacks, give a recipe with "quantity": "slack"; if it is a code, list it under "sentinels".',
    });
  }

  /** A number beside a fail may be a result that missed its limit, or just where the search gave up. */
  #warnIfFailed(row: Row): void {
    const column = this.#verdictColumn;
    if (!column || this.#hasWarned || outcomeOf(row.cells[column.index]) !== "too-slow") return;
    this.#hasWarned = true;
    this.#notes.warnings.push(
      diagnosticAt(this.#layout.sheet, row.line, {
        code: "table.failed-results",
        message: `Results that ${quoted(column.header)} marks as failed, first here, are kept as measurements.`,
        hint: 'If their number is only the end of the search, list it as "too-slow" under "sentinels" in a recipe.',
      }),
    );
  }

  #add(
    row: Row,
    lane: Lane,
    subject: Subject,
    value: number,
    unit: MeasureUnit,
    bound: number,
    mayBeCode: boolean,
  ): void {
    const test = (subject.test ??= this.#newTest(subject, subject.unit ?? unit));
    const [die, condition, attempt] = [lane.dieOf(row), lane.conditionOf(row), this.#attemptOf(row)];
    const isSlack = subject.quantity === "slack";
    this.#sink.add({ test, die, condition, value, unit, bound, attempt, isSlack }, mayBeCode);
  }

  #newTest({ reference, quantity }: Subject, unit: MeasureUnit): number {
    const isFrequency = quantity === "frequency" || isFrequencyUnit(unit);
    const guess =
      "Times that are not called a period, a delay or a slack are taken as shortest passing periods.";
    if (!quantity && !isFrequency && !this.#notes.guesses.includes(guess)) this.#notes.guesses.push(guess);
    return this.#sink.builder.test({
      ...reference,
      quantity: isFrequency ? "period" : (quantity ?? "period"),
    });
  }
}
