import type { ReadNotes } from "../../model/file-content.ts";
import type { ReportedPath, TimingReport } from "../../model/timing.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, type ReadOptions } from "../format.ts";
import { nameTable } from "../text.ts";
import type { PrintedPath } from "./printed-path.ts";
import { addsUp, reportedPathOf } from "./reported-path.ts";
import { checkStatedUnit, scaleToPs, settleUnit, type SettledUnit, unitOf } from "./time-unit.ts";

/** Faults that leave a path usable. Each is reported once, with its count and its first line. */
const FLAWS = {
  "timing.sum-mismatch": {
    has: (path: ReportedPath, printed: PrintedPath) => !addsUp(path, printed),
    what: "the stages do not add up to the printed arrival",
    hint: "Predictions hold, but do not trust these stage delays. Check whether the report was edited.",
  },
  "timing.no-stages": {
    has: (_: ReportedPath, printed: PrintedPath) => printed.points.length === 0,
    what: "the report does not list the cells",
    hint: "Root causes need them. Write the report with the full path type.",
  },
  "timing.no-edges": {
    has: (path: ReportedPath) => path.stages.some(({ edge }) => edge === undefined),
    what: "the report does not say which cells rise and which fall",
    hint: "To tell slow rising from slow falling, use a text report with the edge column.",
  },
  "timing.no-cell-names": {
    has: (path: ReportedPath) => path.stages.some(({ cell }) => cell === ""),
    what: "the report does not name the library cells",
    hint: "To find slow cell types, write the report with the cell column.",
  },
};
const FLAW_LIST = Object.entries(FLAWS).map(([code, flaw]) => ({ code, ...flaw }));

/** Collects the paths of any dialect, and settles their unit once all have been seen. */
export class ReportBuilder {
  readonly #file: string;
  readonly #notes: ReadNotes;
  readonly #intern = nameTable();
  readonly #paths: ReportedPath[] = [];
  readonly #unscaled: ReportedPath[] = [];
  readonly #flawed = FLAW_LIST.map(() => ({ count: 0, line: 0 }));
  #first?: Pick<PrintedPath, "dialect" | "psPerUnit" | "ffPerLoadUnit">;

  constructor(file: string, notes: ReadNotes) {
    this.#file = file;
    this.#notes = notes;
  }

  get isEmpty(): boolean {
    return this.#paths.length === 0;
  }

  /** Returns the path as the report will hold it. */
  add(printed: PrintedPath): ReportedPath {
    const { dialect, psPerUnit, ffPerLoadUnit } = printed;
    this.#first ??= { dialect, psPerUnit, ffPerLoadUnit };
    const path = reportedPathOf(printed, this.#intern);
    FLAW_LIST.forEach(({ has }, i) => {
      if (has(path, printed) && this.#flawed[i].count++ === 0) this.#flawed[i].line = printed.line;
    });
    if (ffPerLoadUnit !== this.#first.ffPerLoadUnit) this.#dropLoads(path);
    if (psPerUnit === undefined) this.#unscaled.push(path);
    else scaleToPs(path, psPerUnit);
    this.#paths.push(path);
    return path;
  }

  /** `dialect` stands for a report without paths. */
  finish(dialect: string, options: ReadOptions): TimingReport {
    const { psPerUnit, source } = this.#settleUnit(options);
    for (const path of this.#unscaled) scaleToPs(path, psPerUnit);
    this.#warnOfFlaws();
    return {
      dialect: this.#first?.dialect ?? dialect,
      timeUnit: unitOf(psPerUnit),
      timeUnitSource: source,
      ffPerLoadUnit: this.#first?.ffPerLoadUnit,
      paths: this.#paths,
    };
  }

  #settleUnit(options: ReadOptions): SettledUnit {
    const stated = this.#first?.psPerUnit;
    if (stated === undefined || this.#unscaled.length > 0) {
      return settleUnit(this.#unscaled, options, this.#file, this.#notes);
    }
    checkStatedUnit(stated, options, this.#file, this.#notes);
    return { psPerUnit: stated, source: "report" };
  }

  #dropLoads({ stages }: ReportedPath): void {
    const loaded = stages.filter(({ load }) => load !== undefined);
    for (const stage of loaded) stage.load = undefined;
    countSkipped(this.#notes, "loads in another unit than the first path's", loaded.length);
  }

  #warnOfFlaws(): void {
    FLAW_LIST.forEach(({ code, what, hint }, i) => {
      const { count, line } = this.#flawed[i];
      if (count === 0) return;
      const message = `On ${countOf(count, "path")}, ${what}.`;
      this.#notes.warnings.push({ code, file: this.#file, line, message, hint });
    });
  }
}
