import Papa from "papaparse";
import { InputError } from "../../model/diagnostic.ts";
import type { ListedPath, PathPin } from "../../model/path-pins.ts";

/** A quoted string, a comment, a punctuation mark or a word. */
const TOKEN = /"[^"\n]*"|\/\/.*|[{};=]|[^\s{};="]+/g;
const TESTMAX = /^\s*\$path\b/m;
const TESSENT = /^\s*PATH\s+\S+\s*=/im;
/** The headers of a table's column of paths, the surest first. */
const PATH_HEADERS = [/^(path[ _]?)?name$/i, /^paths?([ _]?(id|number))?$/i];

interface Statement {
  words: string[];
  /** The punctuation that ends it. */
  end: string;
  offset: number;
}

function* statementsOf(text: string): Generator<Statement> {
  let words: string[] = [];
  for (const { 0: token, index: offset } of text.matchAll(TOKEN)) {
    if (token.startsWith("//")) continue;
    if (/^[{};=]$/.test(token)) {
      yield { words, end: token, offset };
      words = [];
    } else {
      words.push(token.replace(/^"(.*)"$/, "$1"));
    }
  }
}

type Definition = Required<ListedPath>;
type Fail = (offset: number, message: string) => never;

/** Tessent starts a pin's name with the divider. */
const pinNamed = (name: string): PathPin => ({ name: name.replace(/^\//, "") });

function readTestmax(text: string, fail: Fail): Definition[] {
  const definitions: Definition[] = [];
  const blocks: string[] = [];
  for (const { words, end, offset } of statementsOf(text)) {
    const [first, second] = words;
    if (end === "{") {
      if ((first === "$path") !== (blocks.length === 0)) fail(offset, "The braces do not match here.");
      if (first === "$path") definitions.push({ label: `definition ${definitions.length + 1}`, pins: [] });
      blocks.push(first);
    } else if (end === "}") {
      blocks.pop();
    } else if (blocks.at(-1) === "$path" && first === "$name" && second) {
      definitions.at(-1)!.label = second;
    } else if (blocks.at(-1) === "$transition" && first) {
      const edge = second === "^" ? "rise" : second === "v" ? "fall" : undefined;
      definitions.at(-1)!.pins.push({ ...pinNamed(first), edge });
    }
  }
  if (blocks.length > 0) fail(text.trimEnd().length, "The file ends inside a path.");
  return definitions;
}

function readTessent(text: string, fail: Fail): Definition[] {
  const definitions: Definition[] = [];
  let isOpen = false;
  for (const { words, offset } of statementsOf(text)) {
    const [keyword = "", name = ""] = words;
    if (/^path$/i.test(keyword)) {
      if (isOpen) fail(offset, "The path before this one has no END.");
      definitions.push({ label: name, pins: [] });
      isOpen = true;
    } else if (/^pin$/i.test(keyword) && isOpen) {
      definitions.at(-1)!.pins.push(pinNamed(name));
    } else if (/^end$/i.test(keyword)) {
      isOpen = false;
    }
  }
  if (isOpen) fail(text.trimEnd().length, "The file ends inside a path.");
  return definitions;
}

/** Names or numbers between spaces, commas or line ends; or a table, of which the column of paths counts. */
function readLabels(text: string): string[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => !/^\s*(#|\/\/|$)/.test(line));
  const [header = [], ...rows] = Papa.parse<string[]>(lines.join("\n"), {
    delimitersToGuess: [",", "\t", ";"],
  }).data;
  const columns = PATH_HEADERS.map((pattern) => header.findIndex((cell) => pattern.test(cell.trim())));
  const column = columns.find((index) => index >= 0);
  const labels =
    column === undefined ? lines.join("\n").split(/[\s,;"]+/) : rows.map((row) => row[column]?.trim());
  return labels.filter(Boolean);
}

/** A list of paths: TestMAX or Tessent path definitions, a table, or just names and numbers. */
export function readPathList(text: string, file?: string): ListedPath[] {
  const fail: Fail = (offset, message) => {
    const line = text.slice(0, offset).split("\n").length;
    throw new InputError({
      code: "paths.malformed",
      file,
      line,
      message,
      hint: "Check that the file is complete.",
    });
  };
  if (TESTMAX.test(text)) return readTestmax(text, fail);
  if (TESSENT.test(text)) return readTessent(text, fail);
  return readLabels(text).map((label) => ({ label }));
}
