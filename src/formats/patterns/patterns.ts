import { InputError } from "../../model/diagnostic.ts";
import type { Pattern, PatternFile } from "../../model/patterns.ts";
import { countOf } from "../../model/words.ts";
import { emptyNotes, type ByteSource, type Format } from "../format.ts";
import { readLines } from "../text.ts";
import { SIGNATURE, VERSION } from "./write.ts";

/** A quoted name, a comment, or a bare word. */
const TOKEN = /"(?:[^"\\]|\\.)*"|#.*|\S+/g;
const GRAMMAR = "A line is `inputs NAME...`, `hold NAME 0|1`, `pattern NAME FIRST SECOND` or `end`.";

class PatternReader {
  private readonly file: string;
  private readonly inputs = new Set<string>();
  private readonly hold = new Map<string, 0 | 1>();
  private readonly patterns = new Map<string, Pattern>();
  private state: "before" | "inside" | "ended" = "before";
  private line = 0;

  constructor(file: string) {
    this.file = file;
  }

  add(text: string, line: number): void {
    this.line = line;
    const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
    if (tokens.length === 0) return;
    const [keyword, ...words] = tokens.map((token) => this.unquoted(token));
    if (this.state === "before") this.begin(keyword, words);
    else if (this.state === "ended")
      this.refuse("patterns.syntax", "There is text after `end`.", "Split the file.");
    else if (keyword === "inputs") this.addInputs(words);
    else if (keyword === "hold" && words.length === 2) this.addHold(words);
    else if (keyword === "pattern" && words.length === 3) this.addPattern(words);
    else if (keyword === "end" && words.length === 0) this.state = "ended";
    else this.refuse("patterns.syntax", "This line cannot be read.", GRAMMAR);
  }

  finish(): PatternFile {
    if (this.state !== "ended")
      this.refuse("patterns.truncated", "The file stops before `end`.", "Check that it was copied in full.");
    if (this.patterns.size === 0) this.refuse("patterns.empty", "The file holds no pattern.", GRAMMAR);
    const { inputs, hold, patterns } = this;
    return { inputs: [...inputs], hold: Object.fromEntries(hold), patterns: [...patterns.values()] };
  }

  private begin(keyword: string, [version]: string[]): void {
    if (keyword !== SIGNATURE || version !== VERSION)
      this.refuse(
        "patterns.version",
        `The file does not start with \`${SIGNATURE} ${VERSION}\`.`,
        "If a newer Slackscope wrote it, update.",
      );
    this.state = "inside";
  }

  private addInputs(names: string[]): void {
    if (this.patterns.size > 0)
      this.refuse("patterns.syntax", "Inputs follow a pattern.", "Name them all first.");
    for (const name of names) {
      if (this.inputs.has(name))
        this.refuse("patterns.duplicate-pin", `${name} is named twice.`, "Give it once.");
      this.inputs.add(name);
    }
  }

  private addHold([name, value]: string[]): void {
    if (value !== "0" && value !== "1")
      this.refuse("patterns.value", `${name} is held at "${value}".`, GRAMMAR);
    if (this.hold.has(name)) this.refuse("patterns.duplicate-pin", `${name} is held twice.`, "Hold it once.");
    this.hold.set(name, value === "1" ? 1 : 0);
  }

  private addPattern([name, first, second]: string[]): void {
    if (this.patterns.has(name))
      this.refuse(
        "patterns.duplicate",
        `Two patterns are called ${name}.`,
        "Results join by name, so rename one.",
      );
    this.patterns.set(name, {
      name,
      first: this.vector(first, `The first vector of pattern ${name}`),
      second: this.vector(second, `The second vector of pattern ${name}`),
    });
  }

  private vector(text: string, subject: string): string {
    const hint = "Give a 0, a 1 or an X for each input.";
    const [stray] = /[^01Xx]/.exec(text) ?? [];
    if (stray) this.refuse("patterns.value", `${subject} has the value "${stray}".`, hint);
    if (text.length !== this.inputs.size) {
      const counts = `${countOf(text.length, "value")} for ${countOf(this.inputs.size, "input")}`;
      this.refuse("patterns.width", `${subject} has ${counts}.`, hint);
    }
    return text.toUpperCase();
  }

  private unquoted(token: string): string {
    try {
      return token.startsWith('"') ? JSON.parse(token) : token;
    } catch {
      return this.refuse("patterns.syntax", "A quoted name cannot be read.", "Write it as a JSON string.");
    }
  }

  private refuse(code: string, message: string, hint: string): never {
    throw new InputError({ code, file: this.file, line: this.line, message, hint });
  }
}

/** Reads the plain text format of two-vector patterns, which docs/speedpaths.md describes. */
export async function readPatterns(source: ByteSource): Promise<PatternFile> {
  const reader = new PatternReader(source.name);
  await readLines(source, (text, line) => reader.add(text, line));
  return reader.finish();
}

export const patternFile: Format = {
  kind: "patterns",
  title: "Two-vector patterns",
  recognises: ({ text }) => /^[ \t]*([^#\s]\S*)/m.exec(text)?.[1] === SIGNATURE,
  read: async (source) => ({ notes: emptyNotes(), patterns: await readPatterns(source) }),
};
