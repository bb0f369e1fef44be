import { InputError } from "../../model/diagnostic.ts";
import { isBlank } from "../blank.ts";
import type { ByteSource } from "../format.ts";
import { readLines } from "../text.ts";

const KEYWORD = /^\*[A-Z]/;

/** A keyword such as `*CAP`, and all the words up to the next one. SPEF gives line ends no meaning. */
export class Statement {
  readonly keyword: string;
  readonly words: string[] = [];
  readonly #file: string;
  /** The keyword's line, then that of each word. */
  readonly #lines: number[];

  constructor(keyword: string, file: string, line: number) {
    this.keyword = keyword;
    this.#file = file;
    this.#lines = [line];
  }

  add(word: string, line: number): void {
    this.words.push(word);
    this.#lines.push(line);
  }

  word(index: number, expected: string): string {
    if (index < this.words.length) return this.words[index];
    throw this.error(index, `${this.keyword} ends where ${expected} should follow.`);
  }

  /** An error at the word with this index. */
  error(index: number, message: string): InputError {
    const line = this.#lines[index + 1] ?? this.#lines.at(-1);
    return new InputError({
      code: "spef.syntax",
      file: this.#file,
      line,
      message,
      hint: "Write the SPEF file again.",
    });
  }
}

function wordEnd(text: string, start: number): number {
  if (text[start] === '"') return text.indexOf('"', start + 1) + 1 || text.length;
  let end = start;
  for (; end < text.length && !isBlank(text.charCodeAt(end)); end++) {
    if (text[end] === "\\") end++;
    else if (text[end] === "/" && text[end + 1] === "/") break;
  }
  return end;
}

/** Calls `onStatement` with all statements but the last, which may have been cut off and is returned. */
export async function readStatements(
  source: ByteSource,
  onStatement: (statement: Statement) => void,
): Promise<{ last: Statement; lines: number }> {
  let statement = new Statement("", source.name, 1);
  let inComment = false;
  const lines = await readLines(source, (text, line) => {
    for (let at = 0; at < text.length;) {
      if (inComment) {
        at = text.indexOf("*/", at) + 2;
        if (at === 1) return;
        inComment = false;
      } else if (isBlank(text.charCodeAt(at))) at++;
      else if (text.startsWith("//", at)) return;
      else if (text.startsWith("/*", at)) {
        inComment = true;
        at += 2;
      } else {
        const word = text.slice(at, (at = wordEnd(text, at)));
        // Sensitivities to process parameters trail a value, inside the list that it belongs to.
        if (word === "*SC") return;
        if (!KEYWORD.test(word)) statement.add(word, line);
        else {
          onStatement(statement);
          statement = new Statement(word, source.name, line);
        }
      }
    }
  });
  return { last: statement, lines };
}
