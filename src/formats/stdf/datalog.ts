import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { Condition } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, emptyNotes, type Reading } from "../format.ts";
import { Catalog, seriesName, type Series } from "./catalog.ts";
import { readTemperature, statedCondition } from "./conditions.ts";
import { Dies, type Part } from "./dies.ts";
import { NO_RESULT, NOT_EXECUTED } from "./flags.ts";
import { TimingResults } from "./timing-results.ts";

/** The results of the part on one site, held back until its PRR says which die it is. Reused for the next. */
class Socket {
  readonly series: Series[] = [];
  readonly values: number[] = [];
  readonly flags: number[] = [];
  readonly conditions: Condition[] = [];
  length = 0;
  /** How many parts of the file had ended at this part's PIR; absent between parts. */
  openedAfter?: number;
}

type ToBaseUnit = (unit: string) => { unit: string; factor: number };

function summarise(series: Series, toBase?: ToBaseUnit): Record<string, unknown> {
  const { test, count, sum } = series;
  const { unit, factor } = toBase?.(test.unit) ?? { unit: test.unit, factor: 1 };
  const mean = count > 0 ? (factor * sum) / count : null;
  return {
    record: test.number.record,
    number: test.number.value,
    name: seriesName(series),
    unit,
    count,
    mean,
  };
}

/** What STDF and ATDF have in common: takes the records of either in file order, and makes a `Reading`. */
export class Datalog {
  readonly catalog = new Catalog();
  readonly dies: Dies;
  readonly notes = emptyNotes();
  readonly #file: string;
  readonly #timing: TimingResults;
  /** By head and site. */
  readonly #sockets: Socket[][] = [];
  #condition: Condition = {};
  #parts = 0;
  #unfinishedParts = 0;
  #functionalResults = 0;
  #lotEnded = false;
  #simulated = false;

  constructor(file: string, recipe: Recipe, { usePositions }: { usePositions: boolean }) {
    this.#file = file;
    this.dies = new Dies(usePositions);
    this.#timing = new TimingResults(recipe, this.notes);
  }

  /** From a MIR. */
  startLot(lot: string, temperature: string, userText: string): void {
    const temperatureC = readTemperature(temperature);
    if (temperature !== "" && temperatureC === undefined) {
      this.notes.guesses.push(
        `The test temperature "${temperature}" is not a number, and was left unstated.`,
      );
    }
    this.dies.startLot(lot);
    this.#condition = { ...statedCondition(userText), ...(temperatureC !== undefined && { temperatureC }) };
    this.#simulated ||= /\bsimulated\b/i.test(userText);
    this.#lotEnded = false;
  }

  /** From an MRR. */
  endLot(): void {
    this.#lotEnded = true;
  }

  /** From a DTR. By a common convention, one that starts `COND:` sets the conditions of what follows. */
  text(text: string): void {
    if (!/^\s*COND\w*\s*:/i.test(text)) return;
    const condition = { ...this.#condition, ...statedCondition(text) };
    const { voltageV, temperatureC } = this.#condition;
    if (condition.voltageV !== voltageV || condition.temperatureC !== temperatureC)
      this.#condition = condition;
  }

  /** From a PIR. */
  startPart(head: number, site: number): void {
    const socket = this.#socket(head, site);
    this.#abandon(socket);
    socket.openedAfter = this.#parts;
  }

  /** From a PTR, or for each pin from an MPR. */
  result(head: number, site: number, series: Series, value: number, flags: number): void {
    const socket = this.#socket(head, site);
    const at = socket.length++;
    socket.series[at] = series;
    socket.values[at] = value;
    socket.flags[at] = flags;
    socket.conditions[at] = this.#condition;
  }

  /** From an FTR. */
  functionalResult(): void {
    this.#functionalResults++;
  }

  /** From a PRR. */
  endPart(part: Part): void {
    const socket = this.#socket(part.head, part.site);
    const openedAfter = socket.openedAfter ?? this.#parts;
    this.#timing.startPart(this.dies.identify(part, ++this.#parts, openedAfter));
    for (let i = 0; i < socket.length; i++) {
      const series = socket.series[i];
      const value = socket.values[i];
      const flags = socket.flags[i];
      if (!(flags & NO_RESULT) && Number.isFinite(value)) {
        series.count++;
        series.sum += value;
      }
      this.#timing.add(series, value, flags, socket.conditions[i]);
    }
    socket.length = 0;
    socket.openedAfter = undefined;
  }

  /**
   * `cut` says where the file ended, if that was in the middle of a record. `toBase` is for a format whose
   * results are not in base units already.
   */
  finish(cut?: { where: string; line?: number }, toBase?: ToBaseUnit): Reading {
    for (const socket of this.#sockets.flat()) this.#abandon(socket);
    countSkipped(this.notes, "unfinished parts", this.#unfinishedParts);
    countSkipped(this.notes, "pass or fail results of functional tests", this.#functionalResults);
    const tester = this.#timing.finish(this.catalog.series);
    if (this.dies.sharedPositions > 0) {
      this.notes.guesses.push(
        `No wafer is named, so parts were told apart by their ids, also the ${countOf(this.dies.sharedPositions, "part")} with the x and y of an earlier one.`,
      );
    }
    if (cut || !this.#lotEnded) {
      this.#warn({
        code: "stdf.truncated",
        ...(cut?.line && { line: cut.line }),
        message: `The file ends ${cut?.where ?? "without its closing record (MRR)"}, after ${countOf(this.#parts, "complete part")}.`,
        hint: "The complete parts were read. If the lot was not aborted, copy the file again.",
      });
    }
    if (tester.results.test.length === 0) {
      this.#warn({
        code: "stdf.no-timing-tests",
        message: "The file holds no results in a unit of time or frequency.",
        hint: "If its timing tests are logged without a unit, give the unit in a recipe.",
      });
    }
    const tests = this.catalog.series.map((series) => summarise(series, toBase));
    return {
      notes: this.notes,
      tester,
      details: { parts: this.#parts, tests },
      ...(this.#simulated && { simulated: true }),
    };
  }

  #socket(head: number, site: number): Socket {
    return ((this.#sockets[head & 0xff] ??= [])[site & 0xff] ??= new Socket());
  }

  #abandon(socket: Socket): void {
    if (socket.openedAfter !== undefined) this.#unfinishedParts++;
    // Records that only give a test's defaults may lie between parts, and are marked as not executed.
    const results = socket.flags.slice(0, socket.length).filter((flags) => !(flags & NOT_EXECUTED));
    countSkipped(this.notes, "results outside any complete part", results.length);
    socket.length = 0;
  }

  #warn(diagnostic: Diagnostic): void {
    this.notes.warnings.push({ ...diagnostic, file: this.#file });
  }
}
