/** Receives the tokens of a Liberty file. */
export interface TokenSink {
  /** A word, or the text between quotes. */
  value(text: string): void;
  /** One of `( ) { } : ; ,`, or `\n` for a line end that is not continued. */
  mark(char: string): void;
}

const MARKS = "(){}:;,\n";
/** A colon belongs to a word only in a bit range, such as `D[3:0]`. */
const WORD = /(?:[^\s(){}:;,"\\/[<]+|[[<](?:\d+:\d+)?|\/(?![*/])|\\\S)+/y;
const BLANK = /(?:[^\S\n]+|\\[^\S\n]*\n?)+/y;
const CONTINUATION = /\\[^\S\n]*\n/g;
const STRUCTURE = /[{}"]|\/[*/]/g;

/** Splits blocks of whole lines into tokens. Strings, comments and skipped groups may span blocks. */
export class Scanner {
  readonly #sink: TokenSink;
  #text = "";
  #at = 0;
  #line = 1;
  #nextNewline = -1;
  #inComment = false;
  /** What has been read of an open string. */
  #string?: string;
  #skippedDepth = 0;

  constructor(sink: TokenSink) {
    this.#sink = sink;
  }

  /** The line of the last character read. Counted on demand, which keeps it out of the hot loop. */
  get line(): number {
    this.#countLinesBefore(this.#at - 1);
    return this.#line;
  }

  /** Passes over everything up to and including the brace that closes the group just opened. */
  skipGroup(): void {
    this.#skippedDepth = 1;
  }

  scan(block: string): void {
    this.#countLinesBefore(this.#text.length);
    this.#text = block;
    this.#at = 0;
    this.#nextNewline = block.indexOf("\n");
    while (this.#at < block.length) {
      if (this.#inComment) this.#comment();
      else if (this.#string !== undefined) this.#quoted();
      else if (this.#skippedDepth > 0) this.#skip();
      else this.#token();
    }
  }

  #countLinesBefore(end: number): void {
    while (this.#nextNewline >= 0 && this.#nextNewline < end) {
      this.#line++;
      this.#nextNewline = this.#text.indexOf("\n", this.#nextNewline + 1);
    }
  }

  #comment(): void {
    const end = this.#text.indexOf("*/", this.#at);
    this.#inComment = end < 0;
    this.#at = end < 0 ? this.#text.length : end + 2;
  }

  #quoted(): void {
    const text = this.#text;
    let end = text.indexOf('"', this.#at);
    while (end > 0 && text[end - 1] === "\\" && text[end - 2] !== "\\") end = text.indexOf('"', end + 1);
    const kept = this.#skippedDepth === 0;
    const string = kept ? this.#string + text.slice(this.#at, end < 0 ? undefined : end) : "";
    this.#string = end < 0 ? string : undefined;
    this.#at = end < 0 ? text.length : end + 1;
    if (kept && end >= 0) this.#sink.value(string.includes("\\") ? string.replace(CONTINUATION, "") : string);
  }

  #skip(): void {
    STRUCTURE.lastIndex = this.#at;
    if (!STRUCTURE.test(this.#text)) {
      this.#at = this.#text.length;
      return;
    }
    this.#at = STRUCTURE.lastIndex;
    const char = this.#text[this.#at - 1];
    if (char === '"') this.#string = "";
    else if (char === "{") this.#skippedDepth++;
    else if (char === "}") this.#skippedDepth--;
    else this.#openComment(char);
  }

  /** `second` is the character after the slash. */
  #openComment(second: string): void {
    this.#inComment = second === "*";
    if (this.#inComment) return;
    const end = this.#text.indexOf("\n", this.#at);
    this.#at = end < 0 ? this.#text.length : end;
  }

  #token(): void {
    const start = this.#at;
    const char = this.#text[start];
    if (MARKS.includes(char)) {
      this.#at++;
      this.#sink.mark(char);
    } else if (char === '"') {
      this.#at++;
      this.#string = "";
    } else if (char !== " " && this.#take(WORD)) this.#sink.value(this.#text.slice(start, this.#at));
    else if (!this.#take(BLANK)) {
      this.#at += 2;
      this.#openComment(this.#text[start + 1]);
    }
  }

  #take(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.#text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }
}
