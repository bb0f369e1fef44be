import { describeCorner, type CornerSummary } from "../../model/corners.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Parasitics } from "../../model/layout.ts";
import { processInName, type Library, type LibraryCell } from "../../model/library.ts";
import type { Source } from "../../model/source.ts";
import { listOf, naturalOrder } from "../../model/words.ts";

export type LibraryFile = Source & { library: Library };

export interface Corner extends Omit<CornerSummary, "files"> {
  /** The largest first. */
  files: LibraryFile[];
  cellNames: Set<string>;
}

/** Fetches what a project's outline leaves out, for the few analyses that calculate delays. */
export interface ElectricalData {
  /** These cells of a library, with their timing arcs. */
  cells(file: LibraryFile, names: string[]): LibraryCell[];
  /** A SPEF file with its RC networks. */
  parasitics(file: Source): Parasitics | undefined;
}

/** For files that were read whole. */
export const IN_MEMORY: ElectricalData = {
  cells: ({ library }, names) => library.cells.filter(({ name }) => names.includes(name)),
  parasitics: ({ parasitics }) => parasitics,
};

const isLibrary = (source: Source): source is LibraryFile => source.library !== undefined;
const sharedCount = (a: Set<string>, b: Set<string>): number => a.intersection(b).size;

/**
 * Files of one process, voltage and temperature are one corner, unless they are two versions of the same cells.
 * They are taken by size and name, so that the order of import cannot matter.
 */
function groupIntoCorners(files: LibraryFile[]): Corner[] {
  const corners: Corner[] = [];
  const inOrder = files.toSorted(
    (a, b) =>
      b.library.cells.length - a.library.cells.length ||
      naturalOrder(a.name, b.name) ||
      naturalOrder(a.sha256, b.sha256),
  );
  for (const file of inOrder) {
    const { name, voltageV, temperatureC, cells } = file.library;
    const process = file.library.process ?? processInName(name) ?? processInName(file.name);
    const cellNames = new Set(cells.map((cell) => cell.name));
    const homes = corners.filter(
      (corner) =>
        corner.voltageV === voltageV &&
        corner.temperatureC === temperatureC &&
        (corner.process ?? process) === (process ?? corner.process) &&
        sharedCount(corner.cellNames, cellNames) <= cellNames.size / 2,
    );
    if (homes.length === 0) corners.push({ name, process, voltageV, temperatureC, files: [file], cellNames });
    for (const home of homes) {
      home.files.push(file);
      home.process ??= process;
      home.cellNames = home.cellNames.union(cellNames);
    }
  }
  for (const namesakes of Map.groupBy(corners, ({ name }) => name).values())
    if (namesakes.length > 1) for (const corner of namesakes) corner.name += ` (${corner.files[0].name})`;
  return corners.sort((a, b) => naturalOrder(a.name, b.name));
}

const isAlike = (a: Corner, b: Corner): boolean =>
  (a.process ?? b.process) === (b.process ?? a.process) && a.temperatureC === b.temperatureC;

export const summaryOf = ({ name, process, voltageV, temperatureC, files }: Corner): CornerSummary => ({
  name,
  process,
  voltageV,
  temperatureC,
  files: files.map((file) => file.name),
});

export const withCondition = (corner: Corner): string => `${corner.name} (${describeCorner(corner)})`;

/** A project's Liberty files, as corners. */
export class Libraries {
  /** The corners of the cells that the design is mostly made of. */
  readonly corners: Corner[];
  /** Libraries of other cells, such as memories and pads, which have supplies of their own. */
  readonly others: Corner[];
  readonly #electrical: ElectricalData;
  readonly #timed = new Map<LibraryFile, Map<string, LibraryCell>>();

  /** `used` names the cells on the reported paths. */
  constructor(sources: Source[], used: Set<string>, electrical = IN_MEMORY) {
    this.#electrical = electrical;
    const all = groupIntoCorners(sources.filter(isLibrary));
    const [main] = all.toSorted(
      (a, b) =>
        sharedCount(b.cellNames, used) - sharedCount(a.cellNames, used) ||
        b.cellNames.size - a.cellNames.size,
    );
    const usedOfMain = main?.cellNames.intersection(used);
    const core = usedOfMain?.size ? usedOfMain : main?.cellNames;
    this.corners = all.filter(({ cellNames }) => sharedCount(cellNames, core) >= core.size / 2);
    this.others = all.filter((corner) => !this.corners.includes(corner));
  }

  /** By the name of a library or of its file, or by a part of one that only one corner has. */
  find(name: string): Corner {
    const namesOf = (corner: Corner): string[] =>
      [corner.name, ...corner.files.flatMap((file) => [file.name, file.library.name])].map((one) =>
        one.toLowerCase(),
      );
    const matching = (matches: (known: string, wanted: string) => boolean): Corner[] =>
      this.corners.filter((corner) => namesOf(corner).some((known) => matches(known, name.toLowerCase())));
    const whole = matching((known, wanted) => known === wanted || wanted.endsWith(`/${known}`));
    const found = whole.length > 0 ? whole : matching((known, wanted) => known.includes(wanted));
    if (found.length === 1) return found[0];
    const choices = (found.length > 0 ? found : this.corners).map((corner) => `"${corner.name}"`);
    throw new InputError({
      code: found.length > 0 ? "corner.ambiguous" : "corner.unknown",
      message: `${found.length > 0 ? "Several libraries" : "No library"} of the design's cells ${found.length > 0 ? "match" : "matches"} "${name}".`,
      hint: choices.length > 0 ? `Give one of ${listOf(choices, 16)}.` : "Import its Liberty file.",
    });
  }

  /**
   * The files that describe the design at a corner, in order of precedence: its own, then for other cells those
   * that come nearest. With `alikeOnly`, only libraries of its process and temperature will do for those.
   */
  filesAt(corner: Corner, alikeOnly = false): LibraryFile[] {
    const apartV = ({ voltageV = 0 }: Corner): number => Math.abs(voltageV - (corner.voltageV ?? 0));
    const nearest = this.others
      .filter((other) => !alikeOnly || isAlike(other, corner))
      .sort((a, b) => Number(isAlike(b, corner)) - Number(isAlike(a, corner)) || apartV(a) - apartV(b));
    return [corner, ...nearest].flatMap(({ files }) => files);
  }

  /** The cells of these files by name. With `names`, only those, and with their timing arcs. */
  cellsIn(files: LibraryFile[], names?: Set<string>): Map<string, LibraryCell> {
    const cells = new Map<string, LibraryCell>();
    for (const file of files) {
      const wanted = file.library.cells.filter(({ name }) => !cells.has(name) && (names?.has(name) ?? true));
      for (const cell of names ? this.#withArcs(file, wanted) : wanted) cells.set(cell.name, cell);
    }
    return cells;
  }

  #withArcs(file: LibraryFile, cells: LibraryCell[]): LibraryCell[] {
    if (!this.#timed.has(file)) this.#timed.set(file, new Map());
    const timed = this.#timed.get(file)!;
    const missing = cells.map(({ name }) => name).filter((name) => !timed.has(name));
    if (missing.length > 0)
      for (const cell of this.#electrical.cells(file, missing)) timed.set(cell.name, cell);
    return cells.flatMap(({ name }) => timed.get(name) ?? []);
  }
}
