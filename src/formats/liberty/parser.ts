import { InputError } from "../../model/diagnostic.ts";
import type { ByteSource } from "../format.ts";
import { nameTable, readText } from "../text.ts";
import { Group } from "./group.ts";
import { Scanner, type TokenSink } from "./scanner.ts";

/** How far the current statement has come: nothing, `name`, `name :`, `name (` or `name (...)`. */
type State = "start" | "named" | "simple" | "arguments" | "closed";

class Parser implements TokenSink {
  readonly scanner = new Scanner(this);
  readonly #file: string;
  readonly #wanted: ReadonlySet<string>;
  readonly #open: Group[];
  readonly #keep = nameTable();
  #state: State = "start";
  #name = "";
  #values: string[] = [];

  constructor(file: string, wanted: ReadonlySet<string>) {
    this.#file = file;
    this.#wanted = wanted;
    this.#open = [new Group("file", [], { file, line: 1 })];
  }

  value(text: string): void {
    if (this.#state === "closed") this.#endAttribute();
    if (this.#state === "named") throw this.#unexpected(text);
    if (this.#state !== "start") this.#values.push(text);
    else {
      this.#name = text;
      this.#state = "named";
    }
  }

  mark(char: string): void {
    if (this.#state === "simple") return this.#markInSimple(char);
    if (char === "\n") return;
    if (this.#state === "arguments") {
      if (char === ")") this.#state = "closed";
      else if (char !== "," && char !== ":") throw this.#unexpected(char);
    } else if (this.#state === "named") {
      if (char !== ":" && char !== "(") throw this.#unexpected(char);
      this.#state = char === ":" ? "simple" : "arguments";
    } else if (this.#state === "closed" && char === "{") this.#openGroup();
    else {
      if (this.#state === "closed") this.#endAttribute();
      if (char === "}" && this.#open.length > 1) this.#open.pop();
      else if (char !== ";") throw this.#unexpected(char);
    }
  }

  finish(): Group {
    if (this.#open.length === 1 && this.#state === "start") return this.#open[0];
    const inside = this.#open.findLast(({ type }) => type === "cell" || type === "library");
    throw new InputError({
      code: "liberty.truncated",
      file: this.#file,
      line: this.scanner.line,
      message: `The file ends inside ${inside?.title ?? "a statement"}.`,
      hint: "It was cut off, or a brace or quote is not closed. Copy it again.",
    });
  }

  /** Real libraries leave semicolons out, so a line end, a brace or the next `name :` ends a value too. */
  #markInSimple(char: string): void {
    if (char === "\n" && this.#values.length === 0) return;
    if (char === ":" && this.#values.length > 1) {
      const [next] = this.#values.splice(-1);
      this.#endAttribute();
      this.value(next);
      this.mark(char);
    } else if (char === "\n" || char === ";" || char === "}") {
      this.#endAttribute();
      this.mark(char);
    } else if (char === "{") throw this.#unexpected(char);
    else this.#values.push(char);
  }

  #endAttribute(): void {
    this.#open.at(-1)!.attributes.set(this.#keep(this.#name), this.#takeValues());
  }

  #openGroup(): void {
    const names = this.#takeValues();
    if (!this.#wanted.has(this.#name)) return this.scanner.skipGroup();
    const group = new Group(this.#keep(this.#name), names, { file: this.#file, line: this.scanner.line });
    this.#open.at(-1)!.children.push(group);
    this.#open.push(group);
  }

  #takeValues(): string[] {
    const values = this.#values.map(this.#keep);
    this.#values = [];
    this.#state = "start";
    return values;
  }

  #unexpected(text: string): InputError {
    const after = this.#state === "start" ? "" : ` after "${this.#name.slice(0, 40)}"`;
    return new InputError({
      code: "liberty.syntax",
      file: this.#file,
      line: this.scanner.line,
      message: `Did not expect "${text.slice(0, 40)}"${after}.`,
      hint: "Look for a missing quote, bracket or brace at or before this line.",
    });
  }
}

/** The file as a tree. Groups of other than the `wanted` types are passed over without being tokenised. */
export async function parseLiberty(source: ByteSource, wanted: ReadonlySet<string>): Promise<Group> {
  const parser = new Parser(source.name, wanted);
  for await (const block of readText(source)) parser.scanner.scan(block);
  return parser.finish();
}
