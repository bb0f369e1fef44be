import { mean } from "../../learn/statistics.ts";
import type { Design, DesignStage, Path } from "../../model/design.ts";
import { pathNames } from "../../model/names.ts";
import type { PathColumnsRow } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { mapStages, type Stage } from "../../model/timing.ts";
import { Corners } from "../corners/corners.ts";
import { PathFinder } from "../join.ts";
import { CellLibrary, DesignFiles } from "./annotate.ts";

function centreOf(stages: DesignStage[]): { xUm?: number; yUm?: number } {
  const placed = stages.filter(({ xUm, yUm }) => xUm !== undefined && yUm !== undefined);
  if (placed.length === 0) return {};
  return { xUm: mean(placed.map(({ xUm }) => xUm!)), yUm: mean(placed.map(({ yUm }) => yUm!)) };
}

/** Reports that time the same paths and name no corner are corners all the same, named after their files. */
function nameCornersByFile(reports: { file: string; paths: Path[] }[]): void {
  const firstFile = new Map<string, number>();
  const overlap = reports.some(({ paths }, index) =>
    paths.some(({ name, corner, type }) => {
      if (corner !== undefined || type === "min") return false;
      if (!firstFile.has(name)) firstFile.set(name, index);
      return firstFile.get(name) !== index;
    }),
  );
  if (!overlap) return;
  reports.forEach(({ file, paths }, index) => {
    const shared = reports.some((other, i) => i < index && other.file === file);
    for (const path of paths) path.corner ??= shared ? `${file} (${index + 1})` : file;
  });
}

export function addColumns(path: Path, { values, xUm, yUm }: PathColumnsRow): void {
  path.columns = { ...path.columns, ...values };
  if (xUm !== undefined && yUm !== undefined) Object.assign(path, { xUm, yUm });
}

/** Numbers and names the reported paths, and joins every other design file to them. */
export function assembleDesign(sources: Source[], corners = new Corners(sources)): Design {
  const files = new DesignFiles(sources);
  const libraries = new Map(
    corners.reports.map((report) => [report, new CellLibrary(corners.sourcesFor(report))]),
  );
  let number = 0;
  const reports = sources.flatMap(({ name, report }) => {
    const names = pathNames(report?.paths ?? []);
    const paths = report?.paths.map((reported, i): Path => {
      const library = libraries.get(corners.reportOf({ number: ++number }))!;
      const annotated = mapStages(reported, (stage: Stage) =>
        files.annotate(stage, library, report.ffPerLoadUnit),
      );
      return { ...annotated, number, name: names[i], ...centreOf(annotated.stages) };
    });
    return paths ? { file: name, paths } : [];
  });
  nameCornersByFile(reports);

  const paths = reports.flatMap((report) => report.paths);
  const finder = new PathFinder(paths, sources);
  for (const { pathColumns = [], recipe } of sources) {
    for (const row of pathColumns) {
      const { path } = finder.find(row, recipe?.join);
      for (const twin of path ? finder.inEveryCorner(path) : []) addColumns(twin, row);
    }
  }
  const dieArea = sources.findLast(({ layout }) => layout?.dieArea)?.layout?.dieArea;
  return { paths, dieArea, cornerRange: corners.range() };
}
