import { InputError } from "../../model/diagnostic.ts";
import { isBlank } from "../blank.ts";
import type { ByteSource } from "../format.ts";
import { readLines } from "../text.ts";

const QUOTE = 0x22;
const HASH = 0x23;

/** The words of one DEF statement, without its semicolon, read from left to right. */
export class Statement {
  readonly words: string[] = [];
  readonly #lines: number[] = [];
  readonly #file: string;
  #next = 0;

  constructor(file: string) {
    this.#file = file;
  }

  add(word: string, line: number): void {
    this.words.push(word);
    this.#lines.push(line);
  }

  /** The line of the word that was taken last. */
  get line(): number {
    return this.#lines[Math.max(this.#next - 1, 0)];
  }

  peek(): string | undefined {
    return this.words[this.#next];
  }

  take(expected: string): string {
    return this.words[this.#next++] ?? this.#fail(expected);
  }

  /** Takes the next word if it is `word`. */
  accept(word: string): boolean {
    const found = this.peek() === word;
    if (found) this.#next++;
    return found;
  }

  expect(word: string): void {
    if (this.take(`"${word}"`) !== word) this.#fail(`"${word}"`);
  }

  number(expected: string): number {
    const value = Number(this.take(expected));
    return Number.isFinite(value) ? value : this.#fail(expected);
  }

  /** Moves past the next `word`, and says whether there was one. */
  skipPast(word: string): boolean {
    const at = this.words.indexOf(word, this.#next);
    this.#next = at < 0 ? this.words.length : at + 1;
    return at >= 0;
  }

  error(code: string, message: string, hint = "Write the DEF file again."): InputError {
    return new InputError({ code, file: this.#file, line: this.line ?? this.#lines.at(-1), message, hint });
  }

  #fail(expected: string): never {
    throw this.error("def.syntax", `Expected ${expected} but found "${this.words[this.#next - 1] ?? ";"}".`);
  }
}

function closingQuote(text: string, from: number): number {
  for (let i = from; i < text.length; i++) {
    if (text[i] === "\\") i++;
    else if (text[i] === '"') return i;
  }
  return -1;
}

/**
 * Calls `onStatement` for each statement and each `END NAME`, and returns the number of lines. Where it
 * returns a pattern, the text up to the end of the next match is passed over unread.
 */
export function readStatements(
  source: ByteSource,
  onStatement: (statement: Statement) => RegExp | undefined,
): Promise<number> {
  let statement = new Statement(source.name);
  let skipTo: RegExp | undefined;

  function finish(): void {
    if (statement.words.length > 0) skipTo = onStatement(statement);
    statement = new Statement(source.name);
  }

  function onWord(word: string, line: number): void {
    if (word === ";") return finish();
    const { words } = statement;
    if (words.length === 0 && (word === "HISTORY" || word === "BEGINEXT")) {
      skipTo = word === "HISTORY" ? /;/ : /\bENDEXT\b/;
      return;
    }
    const terminated = word.endsWith(";") && !word.endsWith("\\;");
    statement.add(terminated ? word.slice(0, -1) : word, line);
    if (terminated || (words.length === 2 && words[0] === "END")) finish();
  }

  return readLines(source, (text, line) => {
    for (let at = 0; at < text.length;) {
      const char = text.charCodeAt(at);
      if (skipTo) {
        const match = skipTo.exec(text.slice(at));
        if (!match) return;
        at += match.index + match[0].length;
        skipTo = undefined;
      } else if (isBlank(char)) at++;
      else if (char === HASH) return;
      else if (char === QUOTE) {
        // Only property values run over several lines, and their text is not needed.
        const end = closingQuote(text, at + 1);
        statement.add(end < 0 ? '""' : text.slice(at, end + 1), line);
        if (end < 0) skipTo = /(?<!\\)"/;
        at = end < 0 ? text.length : end + 1;
      } else {
        const start = at;
        while (at < text.length && !isBlank(text.charCodeAt(at))) at++;
        onWord(text.slice(start, at), line);
      }
    }
  });
}
