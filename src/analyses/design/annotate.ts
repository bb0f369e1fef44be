import { canSwitchTogether } from "../../circuit/delay/simultaneous.ts";
import type { DesignStage } from "../../model/design.ts";
import type { NetParasitics, PinName, Placement, Route } from "../../model/layout.ts";
import type { LibraryCell } from "../../model/library.ts";
import { NameIndex } from "../../model/names.ts";
import type { Source } from "../../model/source.ts";
import type { Stage } from "../../model/timing.ts";

/** Finds the net that a stage drives: by its output pin, which no tool renames, else by the net's name. */
function netFinder<Net extends { net: string; pins: PinName[] }>(
  nets: Net[],
): (stage: Stage) => Net | undefined {
  const byName = new NameIndex(nets.map((net) => [net.net, net]));
  const byPin = new NameIndex(
    nets.flatMap((net) => net.pins.map(({ instance, pin }) => [`${instance}/${pin}`, net] as const)),
  );
  return ({ instance, outputPin, net }) =>
    byPin.get(`${instance}/${outputPin}`) ?? (net === undefined ? undefined : byName.get(net));
}

/** The cells of one corner. */
export class CellLibrary {
  readonly cells: Map<string, LibraryCell>;
  /** The unit that a timing tool with these libraries prints loads in, where they agree on one. */
  readonly ffPerLoadUnit?: number;

  constructor(sources: Source[]) {
    const libraries = sources.flatMap(({ library }) => library ?? []);
    const loadUnits = new Set(libraries.flatMap(({ ffPerLoadUnit }) => ffPerLoadUnit ?? []));
    if (loadUnits.size === 1) [this.ffPerLoadUnit] = loadUnits;
    this.cells = new Map(libraries.flatMap(({ cells }) => cells.map((cell) => [cell.name, cell])));
  }
}

/** What the layout and parasitics files of a project know about a stage. Later files win. */
export class DesignFiles {
  readonly placements: NameIndex<Placement>;
  readonly routeOf: (stage: Stage) => Route | undefined;
  readonly parasiticsOf: (stage: Stage) => NetParasitics | undefined;
  private readonly annotated = new Map<CellLibrary, Map<Stage, DesignStage>>();

  constructor(sources: Source[]) {
    const layouts = sources.flatMap(({ layout }) => layout ?? []);
    this.placements = new NameIndex(
      layouts.flatMap(({ placements }) => placements.map((placed) => [placed.instance, placed] as const)),
    );
    this.routeOf = netFinder(layouts.flatMap(({ routes }) => routes));
    this.parasiticsOf = netFinder(sources.flatMap(({ parasitics }) => parasitics?.nets ?? []));
  }

  /** A stage that paths of one corner share stays shared. */
  annotate(stage: Stage, library: CellLibrary, ffPerLoadUnit = library.ffPerLoadUnit): DesignStage {
    if (!this.annotated.has(library)) this.annotated.set(library, new Map());
    const known = this.annotated.get(library)!;
    if (!known.has(stage)) known.set(stage, this.lookUp(stage, library.cells.get(stage.cell), ffPerLoadUnit));
    return known.get(stage)!;
  }

  private lookUp(
    stage: Stage,
    cell: LibraryCell | undefined,
    ffPerLoadUnit: number | undefined,
  ): DesignStage {
    const placed = this.placements.get(stage.instance) ?? stage;
    const outputs = cell?.pins.filter(({ direction }) => direction !== "input") ?? [];
    const output = outputs.length === 1 ? outputs[0] : outputs.find(({ name }) => name === stage.outputPin);
    return {
      ...stage,
      xUm: placed.xUm,
      yUm: placed.yUm,
      loadFf: stage.load === undefined || !ffPerLoadUnit ? undefined : stage.load * ffPerLoadUnit,
      maxLoadFf: output?.maxLoadFf,
      vt: cell?.vt,
      canSwitchTogether: cell && canSwitchTogether(cell, stage),
      route: this.routeOf(stage),
      parasitics: this.parasiticsOf(stage),
    };
  }
}
