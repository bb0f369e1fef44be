import type { ReadNotes } from "../../model/file-content.ts";
import { countSkipped } from "../format.ts";
import { parseCadencePath } from "./cadence/path.ts";
import { Waveforms } from "./cadence/waveforms.ts";
import { ChecksDocument } from "./json/document.ts";
import { parsePointTablePath } from "./point-table/path.ts";
import type { Block, PrintedPath } from "./printed-path.ts";
import { Surroundings } from "./surroundings.ts";

/** The lines that open a path. Cadence's own Startpoint line has an edge in brackets before the name. */
export const OPENERS = {
  pointTable: /^[ \t]*Startpoint: +[^\s(]/m,
  cadence: /^[ \t]*Path +\d+: *(?:MET|VIOLATED|UNCONSTRAINED|Endpoint:|$)/m,
  json: /^[ \t]*(?:\{ *)?"checks" *: *\[/m,
};
type Opener = keyof typeof OPENERS;

/** No path is this long, so a log that goes on after its last path need not be held. */
const LONGEST_BLOCK = 100_000;

function openerOf(line: string): Opener | undefined {
  let i = 0;
  while (i < line.length && line.charCodeAt(i) <= 32) i++;
  const first = line.charAt(i);
  if (first === "S") return OPENERS.pointTable.test(line) ? "pointTable" : undefined;
  if (first === "P") return OPENERS.cadence.test(line) ? "cadence" : undefined;
  return (first === "{" || first === '"') && OPENERS.json.test(line) ? "json" : undefined;
}

/** Cuts a report or a log into paths, and hands each to the reader of its dialect. */
export class Scanner {
  readonly surroundings = new Surroundings();
  /** Paths printed as a header alone, which say too little to be kept. */
  bareHeaders = 0;
  readonly #file: string;
  readonly #notes: ReadNotes;
  readonly #onPath: (path: PrintedPath) => void;
  readonly #waveforms: Waveforms;
  #open?: { opener: Opener; firstLine: number; lines: string[] };
  #json?: ChecksDocument;
  #tablesLeftOut = false;

  constructor(file: string, notes: ReadNotes, onPath: (path: PrintedPath) => void) {
    this.#file = file;
    this.#notes = notes;
    this.#onPath = onPath;
    this.#waveforms = new Waveforms(notes);
  }

  read(text: string, line: number): void {
    const opener = this.#json ? undefined : openerOf(text);
    if (opener || this.#open?.lines.length === LONGEST_BLOCK) this.#endBlock(false);
    if (opener === "json") this.#json = new ChecksDocument(this.#file, this.#notes, this.#onPath);
    else if (opener) this.#open = { opener, firstLine: line, lines: [] };

    if (this.#open) this.#open.lines.push(text);
    else if (!this.#json) this.surroundings.read(text);
    else if (this.#json.read(text, line)) this.#endJson();
  }

  end(lastLine: number): void {
    if (this.#json) throw this.#json.truncated(lastLine);
    this.#endBlock(true);
    countSkipped(this.#notes, "paths printed without their points or slack", this.bareHeaders);
    countSkipped(this.#notes, "summary tables", this.surroundings.summaryTables);
  }

  #endJson(): void {
    this.#json = undefined;
    this.surroundings.dialect ??= "opensta-json";
    this.surroundings.saysNoPaths = true;
  }

  #endBlock(atEnd: boolean): void {
    if (!this.#open) return;
    const { opener, firstLine, lines } = this.#open;
    this.#open = undefined;
    const { surroundings } = this;
    const block: Block = { file: this.#file, firstLine, lines, needsTable: atEnd && !this.#tablesLeftOut };
    const { path, linesUsed, lacksTable } =
      opener === "cadence"
        ? parseCadencePath(block, this.#waveforms)
        : parsePointTablePath(block, surroundings.dialect);
    if (lacksTable) this.#tablesLeftOut = true;
    if (path) {
      path.psPerUnit ??= surroundings.psPerUnit;
      path.ffPerLoadUnit ??= surroundings.ffPerLoadUnit;
      this.#onPath(path);
    } else if (lacksTable) {
      this.bareHeaders++;
    }
    for (let i = linesUsed; i < lines.length; i++) surroundings.read(lines[i]);
  }
}
