import { InputError } from "../../model/diagnostic.ts";
import type { ReadNotes } from "../../model/file-content.ts";
import { countSkipped, type ByteSource } from "../format.ts";
import { readLines } from "../text.ts";
import { Statement } from "./statement.ts";

const TOKEN =
  /\s*([A-Za-z_`][\w$]*|\\\S+|\/[/*]|\(\*(?!\))|(?:\d+\s*)?'[sS]?[bodhBODH]\s*[\w?]+|\d[\w.]*|"(?:[^"\\]|\\.)*"|\S)/y;
const ATTRIBUTE_END = /^(?:[^"]|"(?:[^"\\]|\\.)*")*?\*\)/;
/** Settings for a simulator, which take up the rest of their line. */
const SETTINGS =
  /^(?:timescale|default_\w+|(?:no)?unconnected_drive|delay_mode_\w+|line|pragma|begin_keywords)$/;
const MARKERS = /^(?:(?:end)?celldefine|resetall|end_keywords|\w+_portfaults|\w+_faults)$/;
const ONE_WORD_STATEMENTS = new Set(["endmodule", "endspecify", "endprimitive"]);

/** Cuts lines into statements, leaving out comments, attributes and what `` `ifdef `` excludes. */
class Scanner {
  readonly #file: string;
  readonly #notes: ReadNotes;
  readonly #onStatement: (statement: Statement) => void;
  readonly #macros = new Map<string, string>();
  readonly #expanding = new Set<string>();
  readonly #conditions: { active: boolean; taken: boolean }[] = [];
  #active = true;
  #statement: Statement;
  /** The end of the comment or attribute that is open. */
  #closer?: RegExp;
  #line = 0;

  constructor(file: string, notes: ReadNotes, onStatement: (statement: Statement) => void) {
    this.#file = file;
    this.#notes = notes;
    this.#onStatement = onStatement;
    this.#statement = new Statement(file);
  }

  get unfinished(): boolean {
    return this.#closer !== undefined || this.#conditions.length > 0 || this.#statement.peek() !== undefined;
  }

  scan(text: string, line: number): void {
    this.#line = line;
    for (let at = 0; at < text.length;) {
      if (this.#closer) {
        const match = this.#closer.exec(text.slice(at));
        if (!match) return;
        at += match.index + match[0].length;
        this.#closer = undefined;
      }
      TOKEN.lastIndex = at;
      const token = TOKEN.exec(text)?.[1];
      if (token === undefined || token === "//") return;
      at = TOKEN.lastIndex;
      if (token === "/*") this.#closer = /\*\//;
      else if (token === "(*") this.#closer = ATTRIBUTE_END;
      else if (token[0] === "`") at += this.#directive(token.slice(1), text.slice(at));
      else if (this.#active) this.#add(token);
    }
  }

  #add(token: string): void {
    const standsAlone = token[0] === "e" && ONE_WORD_STATEMENTS.has(token);
    if (standsAlone) this.#finish();
    if (token !== ";") this.#statement.add(token, this.#line);
    if (token === ";" || standsAlone) this.#finish();
  }

  #finish(): void {
    if (this.#statement.peek() !== undefined) this.#onStatement(this.#statement);
    this.#statement = new Statement(this.#file);
  }

  /** Returns how much of `rest`, the text after the directive, belongs to it. */
  #directive(directive: string, rest: string): number {
    const [spaced, name] = /^\s*(\w*)/.exec(rest)!;
    if (/^(?:ifn?def|elsif|else|endif)$/.test(directive)) {
      this.#branch(directive, this.#macros.has(name));
      return directive === "else" || directive === "endif" ? 0 : spaced.length;
    }
    if (!this.#active || MARKERS.test(directive)) return 0;
    if (directive === "define") this.#macros.set(name, rest.slice(spaced.length));
    else if (directive === "undef") this.#macros.delete(name);
    else if (directive === "include") countSkipped(this.#notes, "included files (import them as well)");
    else if (!SETTINGS.test(directive)) {
      this.#expand(directive);
      return 0;
    }
    return rest.search(/\/[/*]|$/);
  }

  #branch(directive: string, defined: boolean): void {
    if (directive.startsWith("if")) this.#conditions.push({ active: false, taken: false });
    const condition = directive === "endif" ? this.#conditions.pop() : this.#conditions.at(-1);
    if (!condition) throw this.#error(`\`${directive} has no \`ifdef before it.`);
    condition.active = !condition.taken && (directive === "else" || defined !== (directive === "ifndef"));
    condition.taken ||= condition.active;
    this.#active = this.#conditions.every(({ active }) => active);
  }

  #expand(macro: string): void {
    const text = this.#macros.get(macro);
    if (text === undefined) throw this.#error(`The macro \`${macro} is not defined in this file.`);
    if (this.#expanding.has(macro)) throw this.#error(`The macro \`${macro} is defined by itself.`);
    this.#expanding.add(macro);
    this.scan(text, this.#line);
    this.#expanding.delete(macro);
  }

  #error(message: string): InputError {
    const hint = "Have the timing or layout tool write the netlist out, which resolves directives.";
    return new InputError({ code: "verilog.directive", file: this.#file, line: this.#line, message, hint });
  }
}

/** Calls `onStatement` for each statement, and says where and how the file ended. */
export async function readStatements(
  source: ByteSource,
  notes: ReadNotes,
  onStatement: (statement: Statement) => void,
): Promise<{ lines: number; unfinished: boolean }> {
  const scanner = new Scanner(source.name, notes, onStatement);
  const lines = await readLines(source, (text, line) => scanner.scan(text, line));
  return { lines, unfinished: scanner.unfinished };
}
