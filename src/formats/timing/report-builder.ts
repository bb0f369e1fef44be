import type { ReadNotes } from "../../model/file-content.ts";
import type { ReportedPath, TimingReport } from "../../model/timing.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, type ReadOptions } from "../format.ts";
import { nameTable } from "../text.ts";
import type { PrintedClock, PrintedPath } from "./printed-path.ts";
import { addsUp, reportedPathOf, setCapture, setClockStages } from "./reported-path.ts";
import { StagePool } from "./stage-pool.ts";
import { checkStatedUnit, scalePath, scaleStage, settleUnit, type SettledUnit, unitOf } from "./time-unit.ts";

/** A path beside what it was made from. */
interface Reading {
  path: ReportedPath;
  printed: PrintedPath;
  clocksAddUp: boolean;
}

/** Faults that leave a path usable. Each is reported once, with its count and its first line. */
const FLAWS = {
  "timing.sum-mismatch": {
    has: ({ path, printed }: Reading) => !addsUp(path, printed),
    what: "the stages do not add up to the printed arrival",
    hint: "Predictions hold, but do not trust these stage delays. Check whether the report was edited.",
  },
  "timing.clock-sum-mismatch": {
    has: ({ clocksAddUp }: Reading) => !clocksAddUp,
    what: "the clock tree's gates do not add up to the clock's latency, and were left out",
    hint: "Predictions hold, but a slow clock gate cannot be found from these paths.",
  },
  "timing.no-stages": {
    has: ({ printed }: Reading) => printed.points.length === 0,
    what: "the report does not list the cells",
    hint: "Root causes need them. Write the report with the full path type.",
  },
  "timing.no-edges": {
    has: ({ path }: Reading) => path.stages.some(({ edge }) => edge === undefined),
    what: "the report does not say which cells rise and which fall",
    hint: "To tell slow rising from slow falling, use a text report with the edge column.",
  },
  "timing.no-cell-names": {
    has: ({ path }: Reading) => path.stages.some(({ cell }) => cell === ""),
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
  /** For each path, the unit that the report states for it. */
  readonly #statedPsPerUnit: (number | undefined)[] = [];
  /** By stated unit. */
  readonly #pools = new Map<number | undefined, StagePool>();
  readonly #openCaptures: { path: ReportedPath; line: number; capture(): PrintedClock | undefined }[] = [];
  readonly #flawed = FLAW_LIST.map(() => ({ count: 0, line: 0 }));
  #first?: Pick<PrintedPath, "dialect" | "ffPerLoadUnit">;

  constructor(file: string, notes: ReadNotes) {
    this.#file = file;
    this.#notes = notes;
  }

  get isEmpty(): boolean {
    return this.#paths.length === 0;
  }

  add(printed: PrintedPath): void {
    const { dialect, line, ffPerLoadUnit, captureAtEnd } = printed;
    this.#first ??= { dialect, ffPerLoadUnit };
    const path = reportedPathOf(printed, this.#intern);
    const reading = { path, printed, clocksAddUp: setClockStages(path, printed, this.#intern) };
    FLAW_LIST.forEach(({ has }, i) => {
      if (has(reading) && this.#flawed[i].count++ === 0) this.#flawed[i].line = line;
    });
    if (ffPerLoadUnit !== this.#first.ffPerLoadUnit) this.#dropLoads(path);
    if (captureAtEnd) this.#openCaptures.push({ path, line, capture: captureAtEnd });
    const pool = this.#pools.get(printed.psPerUnit) ?? new StagePool();
    this.#pools.set(printed.psPerUnit, pool);
    for (const part of [path, path.launch, path.capture]) {
      if (part?.stages) part.stages = part.stages.map((stage) => pool.share(stage));
    }
    this.#paths.push(path);
    this.#statedPsPerUnit.push(printed.psPerUnit);
  }

  /** `dialect` stands for a report without paths. */
  finish(dialect: string, options: ReadOptions): TimingReport {
    const { psPerUnit, source } = this.#settleUnit(options);
    this.#closeCaptures();
    this.#paths.forEach((path, i) => scalePath(path, this.#statedPsPerUnit[i] ?? psPerUnit));
    for (const [stated, { stages }] of this.#pools)
      for (const stage of stages) scaleStage(stage, stated ?? psPerUnit);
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
    const [stated] = this.#statedPsPerUnit;
    const unstated = this.#paths.filter((_, i) => this.#statedPsPerUnit[i] === undefined);
    if (stated === undefined || unstated.length > 0) {
      return settleUnit(unstated, options, this.#file, this.#notes);
    }
    checkStatedUnit(stated, options, this.#file, this.#notes);
    return { psPerUnit: stated, source: "report" };
  }

  #closeCaptures(): void {
    for (const { path, capture } of this.#openCaptures) {
      const clock = capture();
      if (clock) setCapture(path, clock, this.#intern);
    }
    const open = this.#openCaptures.filter(({ path }) => !path.capture && path.exclusion === "no-clock");
    if (open.length === 0) return;
    this.#notes.warnings.push({
      code: "timing.capture-edge-unknown",
      file: this.#file,
      line: open[0].line,
      message: `On ${countOf(open.length, "path")}, the time of the capture edge is not given, so there is no prediction.`,
      hint: "Write the report with -path_type full_clock.",
    });
  }

  #dropLoads(path: ReportedPath): void {
    const stages = [path, path.launch, path.capture].flatMap((part) => part?.stages ?? []);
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
