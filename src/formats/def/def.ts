import { InputError } from "../../model/diagnostic.ts";
import type { Layout } from "../../model/layout.ts";
import { countOf, listOf } from "../../model/words.ts";
import { countSkipped, emptyNotes, type Format, type Reading } from "../format.ts";
import { plainName, type NameStyle } from "../physical-names.ts";
import { nameTable } from "../text.ts";
import { readNet, readPoint } from "./net.ts";
import { readStatements, type Statement } from "./statements.ts";
import { Vias } from "./vias.ts";

const READ_SECTIONS = new Set(["COMPONENTS", "NETS", "VIAS"]);
const UNREAD_SECTION =
  /^(SPECIALNETS|PINS|PINPROPERTIES|BLOCKAGES|FILLS|SLOTS|REGIONS|GROUPS|SCANCHAINS|STYLES|NONDEFAULTRULES)$/;
const PLACED = new Set(["PLACED", "FIXED", "COVER"]);

const unquoted = (word: string): string => word.replace(/^"(.*)"$/, "$1");

class LayoutReader {
  readonly #file: string;
  readonly #layout: Layout = { design: "", placements: [], routes: [] };
  readonly #notes = emptyNotes();
  readonly #style: NameStyle = { divider: "/", busChars: "[]" };
  readonly #vias = new Vias();
  readonly #keep = nameTable();
  #unitsPerUm?: number;
  #section?: { name: string; declared: number; found: number };
  #unroutedNets = 0;
  #ended = false;

  constructor(file: string) {
    this.#file = file;
  }

  /** Returns the end of a section that is to be passed over. */
  add(statement: Statement): RegExp | undefined {
    const keyword = statement.take("a keyword");
    if (this.#ended && keyword === "DESIGN") {
      throw statement.error("def.several-designs", "A second design begins here.", "Give each its own file.");
    }
    if (keyword === "END") this.#end(statement);
    else if (this.#section) this.#entry(keyword, statement, this.#section);
    else if (keyword === "PROPERTYDEFINITIONS") {
      // It has no semicolon of its own, so an empty one runs into the statement that follows it.
      if (!statement.accept("END")) return /\bEND\s+PROPERTYDEFINITIONS\b/;
      statement.expect("PROPERTYDEFINITIONS");
      return this.add(statement);
    } else if (UNREAD_SECTION.test(keyword)) return new RegExp(`\\bEND\\s+${keyword}\\b`);
    else this.#header(keyword, statement);
    return undefined;
  }

  finish(lines: number): Reading {
    if (!this.#ended) {
      throw new InputError({
        code: "def.truncated",
        file: this.#file,
        line: lines,
        message: `The file ends ${this.#section ? `inside ${this.#section.name}` : "before END DESIGN"}.`,
        hint: "It was cut off. Write or copy it again.",
      });
    }
    if (this.#layout.routes.length > 0) countSkipped(this.#notes, "nets without wiring", this.#unroutedNets);
    if (this.#vias.guessed.size > 0) {
      const vias = listOf([...this.#vias.guessed]);
      this.#notes.guesses.push(`The layers that ${vias} join were taken from the via names.`);
    }
    return { notes: this.#notes, layout: this.#layout };
  }

  #header(keyword: string, statement: Statement): void {
    if (keyword === "DESIGN") this.#layout.design = this.#name(unquoted(statement.take("a design name")));
    else if (keyword === "DIVIDERCHAR") this.#style.divider = unquoted(statement.take("a character"));
    else if (keyword === "BUSBITCHARS") this.#style.busChars = unquoted(statement.take("two characters"));
    else if (keyword === "UNITS") this.#units(statement);
    else if (keyword === "DIEAREA") this.#dieArea(statement);
    else if (READ_SECTIONS.has(keyword)) {
      this.#section = { name: keyword, declared: statement.number("a count"), found: 0 };
    } else if (keyword === "-") countSkipped(this.#notes, "entries of unknown sections");
  }

  #units(statement: Statement): void {
    statement.expect("DISTANCE");
    statement.expect("MICRONS");
    this.#unitsPerUm = statement.number("a number of units");
  }

  #dieArea(statement: Statement): void {
    const corners = [readPoint(statement)];
    do corners.push(readPoint(statement, corners.at(-1)));
    while (statement.peek() !== undefined);
    const extreme = (pick: (a: number, b: number) => number, axis: 0 | 1): number =>
      this.#um(
        corners.reduce((best, corner) => pick(best, corner[axis]), corners[0][axis]),
        statement,
      );
    this.#layout.dieArea = {
      x0Um: extreme(Math.min, 0),
      y0Um: extreme(Math.min, 1),
      x1Um: extreme(Math.max, 0),
      y1Um: extreme(Math.max, 1),
    };
  }

  #end(statement: Statement): void {
    const section = this.#section;
    if (!section) {
      this.#ended ||= statement.accept("DESIGN");
      return;
    }
    statement.expect(section.name);
    this.#section = undefined;
    if (section.found === section.declared) return;
    this.#notes.warnings.push({
      code: "def.count",
      file: this.#file,
      line: statement.line,
      message: `${section.name} announces ${countOf(section.declared, "entry", "entries")} but holds ${section.found}.`,
      hint: "Check whether the file was edited.",
    });
  }

  #entry(dash: string, statement: Statement, section: { name: string; found: number }): void {
    if (dash !== "-") {
      throw statement.error("def.syntax", `Expected "-" or END ${section.name} but found "${dash}".`);
    }
    section.found++;
    if (section.name === "COMPONENTS") this.#component(statement);
    else if (section.name === "NETS") this.#net(statement);
    else this.#vias.define(statement);
  }

  #component(statement: Statement): void {
    const instance = this.#name(statement.take("an instance name"));
    const cell = this.#name(statement.take("a cell name"));
    while (statement.skipPast("+")) {
      if (!PLACED.has(statement.take("an attribute"))) continue;
      const [x, y] = readPoint(statement);
      this.#layout.placements.push({
        instance,
        cell,
        xUm: this.#um(x, statement),
        yUm: this.#um(y, statement),
      });
      return;
    }
    countSkipped(this.#notes, "unplaced components");
  }

  #net(statement: Statement): void {
    const { name, pins, lengthByLayer, vias, segmentsOnUnknownLayer, unknownAttributes } = readNet(
      statement,
      this.#vias,
    );
    countSkipped(this.#notes, "wire segments past a via of unknown layers", segmentsOnUnknownLayer);
    countSkipped(this.#notes, "net attributes of unknown kinds", unknownAttributes);
    if (lengthByLayer.size === 0 && vias === 0) {
      this.#unroutedNets++;
      return;
    }
    this.#layout.routes.push({
      net: this.#name(name),
      pins: pins.map(({ instance, pin }) => ({ instance: this.#name(instance), pin: this.#name(pin) })),
      lengthUmByLayer: Object.fromEntries(
        [...lengthByLayer].map(([layer, length]) => [layer, this.#um(length, statement)]),
      ),
      vias,
    });
  }

  #name(word: string): string {
    return this.#keep(plainName(word, this.#style));
  }

  #um(distance: number, statement: Statement): number {
    if (this.#unitsPerUm !== undefined && this.#unitsPerUm > 0) return distance / this.#unitsPerUm;
    throw statement.error(
      "def.no-units",
      "The file gives a distance before it gives its unit.",
      'Add a line such as "UNITS DISTANCE MICRONS 1000 ;" after DESIGN.',
    );
  }
}

export const def: Format = {
  kind: "def",
  title: "DEF",
  recognises: ({ text }) =>
    /^[ \t]*DESIGN[ \t]+\S+\s*;/m.test(text) &&
    /^[ \t]*(VERSION[ \t]+\d|UNITS[ \t]+DISTANCE|DIEAREA[ \t]|COMPONENTS[ \t]+\d)/m.test(text),
  async read(source) {
    const reader = new LayoutReader(source.name);
    return reader.finish(await readStatements(source, (statement) => reader.add(statement)));
  },
};
