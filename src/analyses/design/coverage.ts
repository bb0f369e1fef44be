import type { Design, DesignStage } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { referenceName } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { PS_PER } from "../../model/units.ts";
import { countOf, listOf } from "../../model/words.ts";
import { Corners } from "../corners/corners.ts";
import { PathFinder } from "../join.ts";
import { CellLibrary, DesignFiles } from "./annotate.ts";

/** How many of the names on the reported paths another kind of file knows. */
export interface JoinShare {
  what: string;
  joined: number;
  total: number;
  /** A few that did not join. */
  missing: string[];
}

const EXAMPLES = 5;

function shareOf<T>(what: string, items: Map<string, T>, joins: (item: T) => unknown): JoinShare {
  const missing = [...items].filter(([, item]) => !joins(item)).map(([name]) => name);
  return {
    what,
    joined: items.size - missing.length,
    total: items.size,
    missing: missing.slice(0, EXAMPLES),
  };
}

function unitConflicts(sources: Source[]): Diagnostic[] {
  const libraries = sources.filter(({ library }) => library);
  return sources.flatMap(({ name, report }) => {
    if (report?.timeUnitSource !== "delays" || libraries.length === 0) return [];
    if (libraries.some(({ library }) => library!.psPerTimeUnit === PS_PER[report.timeUnit])) return [];
    return {
      code: "design.unit-conflict",
      file: name,
      message: `This report was taken to be in ${report.timeUnit}, but ${libraries[0].name} has another time unit.`,
      hint: "If the report is in the library's unit, remove it and import it again.",
    };
  });
}

/** How well the project's design files fit together. */
export function designCoverage(
  design: Design,
  sources: Source[],
  corners = new Corners(sources),
): { shares: JoinShare[]; warnings: Diagnostic[] } {
  const files = new DesignFiles(sources);
  const stagesBy = (nameOf: (stage: DesignStage) => string): Map<string, DesignStage> => {
    const stages = new Map<string, DesignStage>();
    for (const path of design.paths) for (const stage of path.stages) stages.set(nameOf(stage), stage);
    return stages;
  };
  const has = (part: (source: Source) => unknown): boolean => sources.some(part);
  const gates = (): Map<string, DesignStage> => stagesBy(({ instance }) => instance);
  const nets = (): Map<string, DesignStage> =>
    stagesBy(({ net, instance, outputPin }) => net ?? `${instance}/${outputPin}`);

  const shares: JoinShare[] = [];
  if (has(({ library }) => library)) {
    const { cells } = new CellLibrary(corners.sourcesFor());
    shares.push(
      shareOf(
        "cell types found in Liberty",
        stagesBy(({ cell }) => cell),
        ({ cell }) => cells.has(cell),
      ),
    );
  }
  if (has(({ layout }) => layout)) {
    shares.push(
      shareOf("instances placed in the DEF", gates(), ({ instance }) => files.placements.get(instance)),
    );
  }
  if (has(({ layout }) => layout?.routes.length))
    shares.push(shareOf("nets routed in the DEF", nets(), ({ route }) => route));
  if (has(({ parasitics }) => parasitics))
    shares.push(shareOf("nets found in SPEF", nets(), ({ parasitics }) => parasitics));
  if (design.paths.length > 0 && has(({ pathColumns }) => pathColumns)) {
    const finder = new PathFinder(design.paths, sources);
    const rows = sources.flatMap(({ pathColumns = [], recipe }) =>
      pathColumns.map((row) => [referenceName(row), finder.find(row, recipe?.join)] as const),
    );
    shares.push(shareOf("rows of your own columns joined to a path", new Map(rows), ({ path }) => path));
  }

  const warnings = unitConflicts(sources);
  for (const { what, joined, total, missing } of shares) {
    if (joined === total) continue;
    warnings.push({
      code: "design.partial-join",
      message: `Only ${joined} of ${total} ${what}. Missing, for example: ${listOf(missing, EXAMPLES)}.`,
      hint: "Check that all files are of the same design and hierarchy, and that none is missing.",
    });
  }
  const changed = [...gates().values()].filter(
    ({ instance, cell }) => (files.placements.get(instance)?.cell ?? cell) !== cell,
  );
  if (changed.length > 0) {
    warnings.push({
      code: "design.stale-layout",
      message: `The DEF and the report disagree on the cell of ${countOf(changed.length, "instance")}, such as ${changed[0].instance}.`,
      hint: "They are probably from different revisions of the design.",
    });
  }
  return { shares: shares.filter(({ total }) => total > 0), warnings };
}
