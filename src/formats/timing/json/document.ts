import { InputError } from "../../../model/diagnostic.ts";
import type { ReadNotes } from "../../../model/file-content.ts";
import { malformed, type PrintedPath } from "../printed-path.ts";
import { type Check, checkPath, checkSchema, clocksAreIdeal } from "./check.ts";

/** How many checks decide whether the clocks are ideal. The rest are passed on as they come. */
const VOTERS = 200;
const STRING_OR_BRACKET = /"[^"]*"?|[[\]{}]/g;

/** OpenSTA does not escape the backslashes in names, as in `bus\[0\]`. */
function withEscapedBackslashes(text: string): string {
  return text.replace(/\\(["\\]?)/g, (escape, next) => (next ? escape : "\\\\"));
}

/** Reads one `{"checks": [...]}` a check at a time, from the line that holds that key. */
export class ChecksDocument {
  readonly #file: string;
  readonly #notes: ReadNotes;
  readonly #onPath: (path: PrintedPath) => void;
  readonly #waiting: { check: Check; line: number }[] = [];
  #ideal?: boolean;
  /** Counted from the list of checks, so 2 is inside a check. */
  #depth = 0;
  #text = "";
  #firstLine = 0;

  constructor(file: string, notes: ReadNotes, onPath: (path: PrintedPath) => void) {
    this.#file = file;
    this.#notes = notes;
    this.#onPath = onPath;
  }

  /** Returns true when the list of checks has ended. */
  read(text: string, line: number): boolean {
    let from = 0;
    for (const { 0: token, index } of /[[\]{}]/.test(text) ? text.matchAll(STRING_OR_BRACKET) : []) {
      if (token === "[" || (token === "{" && this.#depth > 0)) {
        if (++this.#depth === 2) [from, this.#firstLine] = [index, line];
      } else if ((token === "]" || token === "}") && this.#depth > 0) {
        if (--this.#depth === 1) this.#endCheck(this.#text + text.slice(from, index + 1));
        if (this.#depth > 0) continue;
        this.#passOn();
        return true;
      }
    }
    if (this.#depth >= 2) this.#text += text.slice(from);
    return false;
  }

  truncated(line: number): InputError {
    return new InputError({
      code: "timing.truncated",
      file: this.#file,
      line,
      message: "The JSON ends before its list of checks does.",
      hint: "Check that the timing tool finished and that the file was copied whole.",
    });
  }

  #endCheck(text: string): void {
    this.#text = "";
    this.#waiting.push({ check: this.#parse(text), line: this.#firstLine });
    if (this.#ideal !== undefined || this.#waiting.length === VOTERS) this.#passOn();
  }

  #parse(text: string): Check {
    const place = { file: this.#file, firstLine: this.#firstLine };
    let json: unknown;
    try {
      json = JSON.parse(withEscapedBackslashes(text));
    } catch {
      throw malformed(place, 0, "This check is not valid JSON.");
    }
    const { data, error } = checkSchema.safeParse(json);
    if (data) return data;
    throw malformed(place, 0, `This check has no usable "${error.issues[0].path.join(".")}".`);
  }

  #passOn(): void {
    if (this.#waiting.length === 0) return;
    this.#ideal ??= this.#judgeClocks();
    for (const { check, line } of this.#waiting.splice(0)) this.#onPath(checkPath(check, line, this.#ideal));
  }

  #judgeClocks(): boolean {
    const ideal = clocksAreIdeal(this.#waiting.map(({ check }) => check));
    const guess =
      "OpenSTA's JSON gives no clock edge times and no uncertainty. The edges are worked back from the " +
      `required times, with ${ideal ? "ideal" : "propagated"} clocks, and predictions leave out any uncertainty.`;
    if (!this.#notes.guesses.includes(guess)) this.#notes.guesses.push(guess);
    return ideal;
  }
}
