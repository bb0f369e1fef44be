import type { Diagnostic } from "../../model/diagnostic.ts";
import type { FileContent, ReadNotes } from "../../model/file-content.ts";
import { AT_LEAST, AT_MOST, dieName, EXACT, type Shmoo } from "../../model/silicon.ts";
import { countOf } from "../../model/words.ts";
import { countSkipped, emptyNotes, type Format, type ReadOptions } from "../format.ts";
import { present } from "../present.ts";
import {
  factsInName,
  fixedFacts,
  measureIn,
  saysSimulated,
  statedFacts,
  stemOf,
  type Facts,
} from "../table/facts.ts";
import { diagnosticAt, errorAt, quoted, type Place } from "../table/sheet.ts";
import { TesterBuilder, toPs } from "../tester-builder.ts";
import { isFrequencyUnit, type MeasureUnit } from "../tester-units.ts";
import { readLines } from "../text.ts";
import { assumeUnit, hasShmooAxes, orient, rowsAreVoltages, type Oriented } from "./axes.ts";
import { findGrids, type Grid } from "./grid.ts";
import { cellsOf } from "./lines.ts";
import { inferSense, isUntested, type Sense } from "./sense.ts";
import { findWall, type Wall } from "./wall.ts";

/** A text file or a sheet. */
interface Page extends Place {
  lines: string[];
}

/** Numbers without a zero among them are measurements, not counts of failing bits. */
function isShmoo(grid: Grid): boolean {
  const marks = grid.marks.flat().filter((mark) => !isUntested(mark));
  const isMeasured = marks.every((mark) => Number(mark) > 0) && marks.some((mark) => Number(mark) > 1);
  return !isMeasured && hasShmooAxes(grid);
}

export const hasShmoo = (lines: string[]): boolean => findGrids(lines).some(isShmoo);

function whyUnreadable({ raggedLine, columns, rows }: Grid): Diagnostic | undefined {
  if (raggedLine !== undefined) {
    return {
      code: "shmoo.ragged-row",
      line: raggedLine,
      message: "This row of the shmoo is incomplete or holds something other than marks.",
      hint: "Check that the file is complete.",
    };
  }
  if (!columns) {
    return {
      code: "shmoo.no-axis",
      message: "The labels do not tell the value of each column of the shmoo.",
      hint: 'Label every column, or add a line such as "X: period 1.0 ns to 2.0 ns".',
    };
  }
  const isSound = [rows, columns].every(
    (ticks) =>
      new Set(ticks.map(({ value }) => value)).size === ticks.length &&
      ticks.every(({ value }) => value > 0 && value < Infinity) &&
      new Set(ticks.flatMap(({ suffix }) => suffix.toLowerCase() || [])).size < 2,
  );
  if (isSound) return undefined;
  return {
    code: "shmoo.bad-axis",
    message: "An axis of the shmoo repeats a value, reaches zero or changes its unit.",
    hint: "Give each grid its own axis line, with one unit.",
  };
}

/** Settles the axes, the clock's unit and the marks, and says how in `notes`. */
function understand(
  grid: Grid,
  page: Page,
  options: ReadOptions,
  notes: ReadNotes,
): Oriented & Sense & { unit: MeasureUnit } {
  const refuse = (fault: Diagnostic): never => {
    throw errorAt(page, fault.line ?? grid.line, fault);
  };
  const fault = whyUnreadable(grid);
  if (fault) refuse(fault);
  const byRows =
    rowsAreVoltages(grid) ??
    refuse({
      code: "shmoo.no-axis",
      message: "Nothing says which axis of the shmoo is the voltage.",
      hint: 'Name the axes in the corner, rows first, as in "VDD \\ MHz".',
    });
  const oriented = orient(grid, grid.columns!, byRows);
  const { recipe = {} } = options;
  const inName = measureIn(stemOf(page.file)).unit;
  const stated = oriented.clockUnit ?? recipe.unit ?? inName;
  const kind = stated ? (isFrequencyUnit(stated) ? "frequency" : "period") : oriented.clockKind;
  const sense = inferSense(oriented, kind, recipe.passMarks);
  if ("code" in sense) return refuse(sense);
  const unit = stated ?? assumeUnit(oriented, sense.clockKind, options);
  if (typeof unit !== "string") return refuse(unit);

  notes.guesses.push(sense.reason);
  if (oriented.isVoltageGuessed) notes.guesses.push("From their size, the voltages are in mV.");
  if (grid.isInterpolated)
    notes.guesses.push("The columns are taken to be evenly spaced between their labels.");
  if (!kind) notes.guesses.push(`From the side on which it passes, the clock axis is a ${sense.clockKind}.`);
  if (inName && !oriented.clockUnit && !recipe.unit)
    notes.guesses.push("The clock's unit is from the file's name.");
  if (!stated && unit === "mhz" && !notes.warnings.some(({ code }) => code === "shmoo.assumed-unit")) {
    const message = "The clock axis has no unit and was read as MHz.";
    const hint = 'If that is wrong, give a recipe with "unit".';
    notes.warnings.push(diagnosticAt(page, grid.line, { code: "shmoo.assumed-unit", message, hint }));
  }
  return { ...oriented, ...sense, unit };
}

/** Whatever the content leaves open comes from the name, all of which is used, so that two files never merge. */
function identify(
  { file, name }: Page,
  stated: Facts,
  notes: ReadNotes,
): Facts & { die: string; test: string } {
  const title = name === undefined ? stemOf(file) : `${stemOf(file)} ${name}`;
  const { facts: named, rest } = factsInName(title);
  const test = stated.test ?? (rest || "shmoo");
  const isRestUsed = rest === "" || rest === test;
  const die = stated.die ?? (isRestUsed ? named.die : undefined) ?? title;
  if (stated.test === undefined) notes.guesses.push(`From the file's name, the test is ${quoted(test)}.`);
  if (stated.die === undefined) notes.guesses.push(`From the file's name, the die is ${quoted(die)}.`);
  return { ...named, ...stated, die, test };
}

const ascending = (values: number[]): number[] => [...values.keys()].sort((a, b) => values[a] - values[b]);

function reduce(
  grid: ReturnType<typeof understand>,
): Pick<Shmoo, "voltagesV" | "periodsPs" | "passes"> & { walls: Wall[] } {
  const periodsPs = grid.clock.map((value) => toPs(value, grid.unit));
  const [byVoltage, byPeriod] = [ascending(grid.voltagesV), ascending(periodsPs)];
  const marks = byVoltage.map((v) => byPeriod.map((p) => grid.marks[v][p]));
  const passes = marks.map((row) =>
    row.map((mark) => (isUntested(mark) ? null : grid.passMarks.includes(mark))),
  );
  return {
    voltagesV: byVoltage.map((v) => grid.voltagesV[v]),
    periodsPs: byPeriod.map((p) => periodsPs[p]),
    passes,
    walls: passes.map((row, v) =>
      findWall(row, grid.isCounted && !row.includes(null) ? marks[v].map(Number) : undefined),
    ),
  };
}

/** Adds a result for each voltage: the wall, or a bound where the wall lies beyond the tested points. */
function addShmoo(
  reduced: ReturnType<typeof reduce>,
  facts: ReturnType<typeof identify>,
  builder: TesterBuilder,
  notes: ReadNotes,
): Shmoo {
  const { voltagesV, periodsPs, passes, walls } = reduced;
  const { lot, wafer, temperatureC } = facts;
  const die = present({ lot, wafer, id: facts.die });
  const test = builder.test({
    label: facts.test,
    quantity: "period",
    ...(facts.isPattern && { isPattern: true }),
  });
  const wallPs = walls.map(({ index }, v) => {
    const tested = [...periodsPs.keys()].filter((p) => passes[v][p] !== null);
    countSkipped(notes, "untested shmoo points", periodsPs.length - tested.length);
    if (tested.length === 0) return null;
    const bound = index === periodsPs.length ? AT_LEAST : index === tested[0] ? AT_MOST : EXACT;
    const condition = builder.condition(present({ voltageV: voltagesV[v], temperatureC }));
    builder.add(test, builder.die(die), condition, periodsPs[Math.min(index, tested.at(-1)!)], "ps", bound);
    return bound === EXACT ? periodsPs[index] : null;
  });
  const holes = walls.reduce((sum, wall) => sum + wall.holes, 0);
  return present({
    die: dieName(die),
    test: facts.test,
    temperatureC,
    voltagesV,
    periodsPs,
    passes,
    wallPs,
    holes,
  });
}

function strayWarnings(walls: Wall[]): Diagnostic[] {
  const strays = [
    ["shmoo.holes", "holes", "stray fail", "stray fails", "inside the passing region"],
    ["shmoo.stray-passes", "strayPasses", "stray pass", "stray passes", "beyond the wall"],
  ] as const;
  return strays.flatMap(([code, key, noun, plural, where]) => {
    const count = walls.reduce((sum, wall) => sum + wall[key], 0);
    const voltages = countOf(walls.filter((wall) => wall[key] > 0).length, "voltage");
    const message = `The shmoo has ${countOf(count, noun, plural)} ${where}, at ${voltages}. The wall ignores them.`;
    return count === 0
      ? []
      : [{ code, message, hint: "Look at the shmoo plot: they may have a cause other than timing." }];
  });
}

export function readShmoos(pages: Page[], options: ReadOptions): FileContent {
  const notes = emptyNotes();
  const builder = new TesterBuilder();
  const shmoos: Shmoo[] = [];
  for (const page of pages) {
    let stated: Facts = {};
    for (const grid of findGrids(page.lines)) {
      stated = { ...stated, ...statedFacts(grid.above.map(cellsOf)), ...fixedFacts(options.recipe ?? {}) };
      const reduced = reduce(understand(grid, page, options, notes));
      shmoos.push(addShmoo(reduced, identify(page, stated, notes), builder, notes));
      notes.warnings.push(
        ...strayWarnings(reduced.walls).map((warning) => diagnosticAt(page, grid.line, warning)),
      );
    }
  }
  notes.guesses = [...new Set(notes.guesses)];
  const simulated = pages.some(({ lines }) => lines.some(saysSimulated));
  return { notes, shmoos, tester: builder.finish(notes), ...(simulated && { simulated }) };
}

export const shmoo: Format = {
  kind: "shmoo",
  title: "Shmoo grid",
  recognises: ({ text }) => hasShmoo(text.split("\n", 600)),
  async read(source, options) {
    const lines: string[] = [];
    await readLines(source, (line) => lines.push(line));
    return readShmoos([{ file: source.name, lines }], options);
  },
};
