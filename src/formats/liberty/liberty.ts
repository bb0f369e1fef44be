import { InputError } from "../../model/diagnostic.ts";
import type { ReadNotes } from "../../model/file-content.ts";
import { type Library, type LibraryCell, processInName, type Thresholds } from "../../model/library.ts";
import { FF_PER, PS_PER } from "../../model/units.ts";
import { countOf, listOf } from "../../model/words.ts";
import { countSkipped, emptyNotes, type Format } from "../format.ts";
import { present, scaled } from "../present.ts";
import { flavourInName } from "./flavour.ts";
import type { Group } from "./group.ts";
import { parseLiberty } from "./parser.ts";
import { pinSources, readPin } from "./pins.ts";
import { readStateTable, readStorage } from "./storage.ts";
import { Tables, type Units } from "./tables.ts";
import { Vectors } from "./vectors.ts";

const WANTED_GROUPS = new Set(
  `library operating_conditions lu_table_template type cell pin pg_pin bus bundle ff ff_bank latch latch_bank
   statetable timing cell_rise cell_fall rise_transition fall_transition rise_constraint fall_constraint`.split(
    /\s+/,
  ),
);
const VOLTS_PER = { v: 1, mv: 1e-3 };

/** Reads `time_unit : "10ps"` and `capacitive_load_unit (1, pf)` alike. */
function readUnit(library: Group, attribute: string, factors: Record<string, number>): number | undefined {
  const text = library.text(attribute);
  if (text === undefined) return undefined;
  const [, count, unit] = /^([\d.e+-]*)[\s,]*([a-z]+)$/.exec(text.toLowerCase()) ?? [];
  const size = Object.hasOwn(factors, unit) ? scaled(Number(count || 1), factors[unit]) : NaN;
  if (size > 0 && size < Infinity) return size;
  throw library.error(`has "${text}" as ${attribute}, which is not a known unit`);
}

/** The defaults are the Liberty standard's. */
function readThresholds(library: Group): Thresholds {
  const shares = (name: string, percent: number): Thresholds["input"] => ({
    rise: (library.number(`${name}_threshold_pct_rise`) ?? percent) / 100,
    fall: (library.number(`${name}_threshold_pct_fall`) ?? percent) / 100,
  });
  return {
    input: shares("input", 50),
    output: shares("output", 50),
    slewLower: shares("slew_lower", 20),
    slewUpper: shares("slew_upper", 80),
    slewDerate: library.number("slew_derate_from_library") ?? 1,
  };
}

function readCells(library: Group, units: Units, notes: ReadNotes): LibraryCell[] {
  const scope = { library, tables: new Tables(library, units, notes), ffPerLoad: units.ffPerLoad };
  const thresholds = readThresholds(library);
  const types = library.groups("type");
  return library.groups("cell").map((cell) => {
    const vectors = new Vectors(cell, types, library.text("bus_naming_style"));
    const sources = pinSources(cell, vectors);
    const pins = sources.flatMap((source) => readPin(source, vectors, scope) ?? []);
    countSkipped(notes, "pins without a direction", sources.length - pins.length);
    const powerPins = cell.groups("pg_pin").flatMap(({ names }) => names);
    const storage = readStorage(cell, vectors);
    return present({
      name: cell.name,
      vt: cell.text("threshold_voltage_group") ?? library.text("default_threshold_voltage_group"),
      pins,
      powerPins: powerPins.length > 0 ? powerPins : undefined,
      storage: storage.length > 0 ? storage : undefined,
      stateTable: readStateTable(cell),
      thresholds,
    });
  });
}

function guessFlavours(cells: LibraryCell[], libraryName: string, notes: ReadNotes): void {
  const guessed: string[] = [];
  for (const cell of cells.filter(({ vt }) => vt === undefined)) {
    const vt = flavourInName(cell.name) ?? flavourInName(libraryName);
    if (vt) guessed.push((cell.vt = vt));
  }
  if (guessed.length === 0) return;
  notes.guesses.push(
    `The threshold flavour of ${countOf(guessed.length, "cell")} (${listOf([...new Set(guessed)])}) is not stated, and was taken from cell and library names.`,
  );
}

function readLibrary(library: Group, notes: ReadNotes): Library {
  const psPerTimeUnit = readUnit(library, "time_unit", PS_PER);
  const ffPerLoadUnit = readUnit(library, "capacitive_load_unit", FF_PER);
  if (!psPerTimeUnit)
    notes.guesses.push(`${library.name} states no time unit; Liberty's default, ns, was taken.`);
  if (!ffPerLoadUnit) notes.guesses.push(`${library.name} states no capacitance unit; pF was taken.`);
  const units = { psPerTime: psPerTimeUnit ?? PS_PER.ns, ffPerLoad: ffPerLoadUnit ?? FF_PER.pf };
  const cells = readCells(library, units, notes);
  guessFlavours(cells, library.name, notes);
  if (library.attributes.has("include_file")) countSkipped(notes, "libraries' included files");

  const corner = library
    .groups("operating_conditions")
    .find(({ name }) => name === library.text("default_operating_conditions"));
  const voltage = corner?.number("voltage") ?? library.number("nom_voltage");
  return present({
    name: library.name,
    psPerTimeUnit: units.psPerTime,
    ffPerLoadUnit,
    process: processInName(library.name) ?? (corner && processInName(corner.name)),
    voltageV: voltage && scaled(voltage, readUnit(library, "voltage_unit", VOLTS_PER) ?? 1),
    temperatureC: corner?.number("temperature") ?? library.number("nom_temperature"),
    cells,
  });
}

export const liberty: Format = {
  kind: "liberty",
  title: "Liberty",
  revisions: [
    {
      adds: "the process that its operating condition may name",
      concerns: ({ library }) => library !== undefined && !processInName(library.name),
    },
  ],
  recognises: ({ text }) => /(?:^|\*\/)[ \t]*library\s*\([^(){}]*\)\s*(?:\{|\/\*)/m.test(text),
  async read(source) {
    const notes = emptyNotes();
    const file = await parseLiberty(source, WANTED_GROUPS);
    const libraries = file.groups("library").map((group) => readLibrary(group, notes));
    const cells = libraries.flatMap((library) => library.cells);
    // Cells after a brace that closed the library too early would otherwise be lost unseen.
    const [stray] = file.groups("cell");
    if (stray) throw stray.error("lies outside the library, so a brace before it closes too much");
    if (cells.length === 0) {
      throw new InputError({
        code: "liberty.no-cells",
        file: source.name,
        message: "The library holds no cells.",
        hint: "Import the files that hold the cells; include_file is not followed.",
      });
    }
    if (libraries.length > 1) {
      notes.guesses.push(
        `The file holds ${libraries.length} libraries. All their cells were read, under the name and corner of the first.`,
      );
    }
    return { notes, library: { ...libraries[0], cells } };
  },
};
