import { cellNameOf, TimingGraph } from "../../circuit/delay/graph.ts";
import type { Circuit } from "../../circuit/logic/circuit.ts";
import { linkCircuit } from "../../circuit/logic/link.ts";
import { evenSample } from "../../learn/statistics.ts";
import type { CornerRange } from "../../model/corners.ts";
import { distinctStages, type Path } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { LibraryCell } from "../../model/library.ts";
import type { Source } from "../../model/source.ts";
import { hasStages, mapStages, type ReportedPath, type Stage } from "../../model/timing.ts";
import { netlistMismatch } from "../design/other-netlist.ts";
import { PathTimer } from "../retime/time-path.ts";
import { IN_MEMORY, Libraries, type Corner, type ElectricalData } from "./libraries.ts";
import { misfitOf, reportFit, reproduces, type ReportFit } from "./report-fit.ts";

/** The paths of one file that name the same corner, or none. One library made all of them. */
export interface Report {
  source: Source;
  corner?: string;
  paths: ReportedPath[];
}

/** The library that a report was made with. */
export interface Origin {
  /** The one that the user stated, else the one that comes nearest. */
  library: Corner;
  isStated: boolean;
  fit?: ReportFit;
  /** Whether the user or re-timing vouches for it. */
  isKnown: boolean;
}

/** With less scatter than this, reading the netlist and the parasitics cannot change the verdict. */
const PLAIN_SCATTER = 0.01;
const FIT_SAMPLE = 40;

function usedCells(reports: Report[]): Set<string> {
  const paths = reports.flatMap((report) => report.paths);
  const ends = paths.flatMap(({ endCell }) => (endCell ? { cell: endCell } : []));
  return new Set([...distinctStages(paths), ...ends].map(cellNameOf));
}

/** A project's libraries as corners, and the one that each report was made with. */
export class Corners {
  readonly libraries: Libraries;
  readonly reports: Report[] = [];
  readonly #sources: Source[];
  readonly #electrical: ElectricalData;
  /** By path number less one. */
  readonly #reportOfPath: Report[] = [];
  readonly #used: Set<string>;
  readonly #fits = new Map<Report, [Corner, ReportFit][]>();
  #wiring?: { files: Source[]; cells: Set<string>; circuit?: Circuit };

  constructor(sources: Source[], electrical = IN_MEMORY) {
    this.#sources = sources;
    this.#electrical = electrical;
    for (const source of sources) {
      const paths = source.report?.paths ?? [];
      const byCorner = Map.groupBy(paths, ({ corner }) => corner);
      const own = new Map(
        Array.from(byCorner, ([corner, some]) => [corner, { source, corner, paths: some }]),
      );
      this.reports.push(...own.values());
      for (const { corner } of paths) this.#reportOfPath.push(own.get(corner)!);
    }
    this.#used = sources.some(({ library }) => library) ? usedCells(this.reports) : new Set();
    this.libraries = new Libraries(sources, this.#used, electrical);
  }

  reportOf({ number }: Pick<Path, "number">): Report {
    return this.#reportOfPath[number - 1];
  }

  /** The library to describe a report's cells with. Where there is no choice, nothing is timed to find it. */
  libraryOf(report: Report | undefined = this.#firstWithStages()): Corner | undefined {
    const { corners } = this.libraries;
    if (!report || corners.length < 2) return corners[0];
    return this.#stated(report) ?? this.#fitsOf(report)[0]?.[0] ?? corners[0];
  }

  originOf(report: Report): Origin | undefined {
    const library = this.libraryOf(report);
    if (!library) return undefined;
    const isStated = this.#stated(report) !== undefined;
    const fit = this.#fitsOf(report).find(([corner]) => corner === library)?.[1];
    return { library, isStated, fit, isKnown: isStated || (fit !== undefined && reproduces(fit)) };
  }

  range(): CornerRange | undefined {
    const report = this.#firstWithStages();
    const library = report && this.libraryOf(report);
    if (!library) return undefined;
    const ratios =
      this.libraries.corners.length > 1 ? this.#fitsOf(report).map(([, { ratio }]) => ratio) : [];
    return { voltageV: library.voltageV, fastest: Math.min(1, ...ratios), slowest: Math.max(1, ...ratios) };
  }

  /** The project's files with each cell once, as it is at the corner of a report: by default, of the first. */
  sourcesFor(report?: Report): Source[] {
    const library = this.libraryOf(report);
    return library ? this.sourcesAt(library) : this.#sources;
  }

  sourcesAt(corner: Corner): Source[] {
    const chosen = new Set(this.libraries.cellsIn(this.libraries.filesAt(corner)).values());
    return this.#sources.flatMap((source) => {
      if (!source.library) return source;
      const cells = source.library.cells.filter((cell) => chosen.has(cell));
      return cells.length > 0 ? { ...source, library: { ...source.library, cells } } : [];
    });
  }

  /** The design's cells with their timing arcs. `alikeOnly` is as in `Libraries.filesAt`. */
  cellsAt(corner: Corner, alikeOnly = false): Map<string, LibraryCell> {
    return this.libraries.cellsIn(this.libraries.filesAt(corner, alikeOnly), this.#wired().cells);
  }

  /** All that the files show of the gates and nets around these paths. Its cells are those of `corner`. */
  graphOf(paths: Path[], corner: Corner): TimingGraph {
    const { files, circuit } = this.#wired();
    const library = { ...corner.files[0].library, cells: [...this.cellsAt(corner).values()] };
    const fits = circuit && !netlistMismatch(circuit, paths);
    return new TimingGraph([...files, { library }], paths, fits ? circuit : undefined);
  }

  #firstWithStages(): Report | undefined {
    return this.reports.find(({ paths }) => paths.some(hasStages));
  }

  #stated({ source, corner }: Report): Corner | undefined {
    const stated = source.statedLibraries?.find((one) => one.corner === corner);
    return stated && this.libraries.corners.find(({ files }) => files[0].sha256 === stated.sha256);
  }

  /** The files that say how gates are joined, and the cells that they bring in. It is read only once. */
  #wired(): { files: Source[]; cells: Set<string>; circuit?: Circuit } {
    if (this.#wiring) return this.#wiring;
    const sources = this.#sources;
    const showsNets = sources.some(({ layout, parasitics }) => parasitics ?? layout?.routes.length);
    const files = sources.flatMap((source): Source | [] => {
      // A placement gives only an instance's cell, which is of no use without its nets.
      if (source.library || (source.layout && !showsNets)) return [];
      return source.parasitics ? { ...source, parasitics: this.#electrical.parasitics(source) } : source;
    });
    const circuit = this.#circuit();
    const placed = files.flatMap(({ layout }) => layout?.placements ?? []);
    const cells = this.#used.union(new Set([...(circuit?.gates ?? []), ...placed].map(({ cell }) => cell)));
    return (this.#wiring = { files, cells, circuit });
  }

  /** Cells have the same logic at every corner. A netlist that cannot be linked only makes timing less exact. */
  #circuit(): Circuit | undefined {
    if (!this.#sources.some(({ netlist }) => netlist)) return undefined;
    try {
      return linkCircuit(this.sourcesAt(this.libraries.corners[0])).circuit;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** The libraries that can time a report, the best first. What it prints of loads and slews is mostly enough. */
  #fitsOf(report: Report): [Corner, ReportFit][] {
    if (!this.#fits.has(report)) {
      const printed = this.#fitEach(report, false);
      const isPlain =
        printed.length > 0 && printed[0][1].scatter <= PLAIN_SCATTER && reproduces(printed[0][1]);
      const isWired = this.#sources.some(({ netlist, parasitics }) => netlist ?? parasitics);
      this.#fits.set(report, isWired && !isPlain ? this.#fitEach(report, true) : printed);
    }
    return this.#fits.get(report)!;
  }

  #fitEach({ source, paths }: Report, withWiring: boolean): [Corner, ReportFit][] {
    const staged = paths.filter(hasStages);
    const type = staged.some((path) => path.type === "max") ? "max" : "min";
    const sample = evenSample(
      staged.filter((path) => path.type === type),
      FIT_SAMPLE,
    );
    if (sample.length === 0) return [];
    const names = usedCells([{ source, paths: sample }]);
    const fits = this.libraries.corners.flatMap((corner): [Corner, ReportFit][] => {
      const { library } = corner.files[0];
      const timed = withLoads(sample, source.report!.ffPerLoadUnit ?? library.ffPerLoadUnit);
      const cells = [...this.libraries.cellsIn(this.libraries.filesAt(corner), names).values()];
      const graph = withWiring
        ? this.graphOf(timed, corner)
        : new TimingGraph([{ report: source.report }, { library: { ...library, cells } }], timed);
      const fit = reportFit(new PathTimer(graph, timed), timed);
      return fit ? [[corner, fit]] : [];
    });
    return fits.sort(([, a], [, b]) => misfitOf(a) - misfitOf(b));
  }
}

/** Reported paths as a timer takes them, before the design has been put together. */
function withLoads(paths: ReportedPath[], ffPerLoadUnit?: number): Path[] {
  return paths.map((path) => ({
    number: 0,
    name: "",
    ...mapStages(path, (stage: Stage) => ({
      ...stage,
      loadFf: stage.load === undefined || !ffPerLoadUnit ? undefined : stage.load * ffPerLoadUnit,
    })),
  }));
}
