import { InputError } from "../../model/diagnostic.ts";

const NAME = /^[A-Za-z_\\]/;
/** These give a netlist away as RTL where they turn up in place of a name, a number or a comma. */
const OPERATOR = /^[-+*/%&|^~!?<>@]/;

export function isName(token: string | undefined): boolean {
  return token !== undefined && NAME.test(token);
}

/** The tokens of one statement, without its semicolon, read from left to right. */
export class Statement {
  readonly #tokens: string[] = [];
  readonly #lines: number[] = [];
  readonly #file: string;
  #next = 0;

  constructor(file: string) {
    this.#file = file;
  }

  add(token: string, line: number): void {
    this.#tokens.push(token);
    this.#lines.push(line);
  }

  /** The line of the next token. */
  get line(): number {
    return this.#lines[Math.min(this.#next, this.#lines.length - 1)];
  }

  /** An escaped name keeps its backslash here, so that it is never taken for a keyword. */
  peek(): string | undefined {
    return this.#tokens[this.#next];
  }

  take(): string {
    return this.#tokens[this.#next++] ?? this.fail("more");
  }

  /** Takes the next token if it is `token`. */
  accept(token: string): boolean {
    const found = this.peek() === token;
    if (found) this.#next++;
    return found;
  }

  /** Takes the next token if it is one of `tokens`. */
  acceptAny<Token extends string>(tokens: readonly Token[]): Token | undefined {
    return tokens.find((token) => this.accept(token));
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(`"${token}"`);
  }

  end(): void {
    if (this.peek() !== undefined) this.fail('";"');
  }

  name(): string {
    if (!isName(this.peek())) this.fail("a name");
    const token = this.take();
    return token[0] === "\\" ? token.slice(1) : token;
  }

  integer(): number {
    const sign = this.accept("-") ? -1 : 1;
    if (isName(this.peek())) throw this.behavioural(`the index "${this.peek()}"`);
    if (!/^\d{1,15}$/.test(this.peek() ?? "")) this.fail("a number");
    return sign * Number(this.take());
  }

  /** One or more items with commas between them. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Takes the tokens up to and including `closer`, as a statement of their own. */
  takeUntil(closer: string): Statement {
    const part = new Statement(this.#file);
    while (!this.accept(closer)) part.add(this.take(), this.line);
    part.add(closer, this.line);
    return part;
  }

  /** Passes over `#5`, `#(1, 2)` or `#(.WIDTH(8))`, if there is one. */
  skipParameters(): void {
    if (!this.accept("#") || this.take() !== "(") return;
    for (let depth = 1; depth > 0;) {
      const token = this.take();
      if (token === "(") depth++;
      else if (token === ")") depth--;
    }
  }

  error(code: string, message: string, hint = "Write the netlist again."): InputError {
    return new InputError({ code, file: this.#file, line: this.line, message, hint });
  }

  behavioural(what: string): InputError {
    return this.error(
      "verilog.behavioural",
      `This is behavioural Verilog, not a gate-level netlist: it has ${what}.`,
      "Import the netlist that the timing tool read, as written after synthesis or routing.",
    );
  }

  fail(expected: string): never {
    const found = this.peek() ?? ";";
    if (OPERATOR.test(found)) throw this.behavioural(`the operator "${found}"`);
    throw this.error("verilog.syntax", `Expected ${expected} but found "${found.slice(0, 60)}".`);
  }
}
