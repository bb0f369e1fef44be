import type { FileContent, ReadNotes } from "../model/file-content.ts";
import { conditionName } from "../model/silicon.ts";
import type { Source } from "../model/source.ts";
import { countOf } from "../model/words.ts";

/** A file as the Data screen and the command line show it. */
export interface ContentDescription extends ReadNotes {
  name: string;
  kind: string;
  format: string;
  /** "4,108 paths in ps (opensta)". */
  holds: string;
  simulated: boolean;
}

export type SourceDescription = ContentDescription & Pick<Source, "sha256">;

function holdings({
  report,
  library,
  layout,
  parasitics,
  netlist,
  tester,
  shmoos,
  pathColumns,
  mapping,
  patterns,
}: FileContent): string[] {
  const parts: string[] = [];
  if (report) parts.push(`${countOf(report.paths.length, "path")} in ${report.timeUnit} (${report.dialect})`);
  if (library) parts.push(`${countOf(library.cells.length, "cell")} of ${library.name}`);
  if (layout) {
    parts.push(countOf(layout.placements.length, "placed instance"));
    parts.push(layout.routes.length > 0 ? countOf(layout.routes.length, "routed net") : "no routing");
  }
  if (parasitics) parts.push(`parasitics of ${countOf(parasitics.nets.length, "net")}`);
  if (netlist) {
    const instances = netlist.modules.reduce((sum, module) => sum + module.instances.length, 0);
    parts.push(`${countOf(instances, "instance")} in ${countOf(netlist.modules.length, "module")}`);
  }
  if (shmoos) parts.push(countOf(shmoos.length, "shmoo"));
  if (tester) {
    const { results, tests, dies, conditions } = tester;
    const what = countOf(tests.length, tests.some(({ isPattern }) => isPattern) ? "pattern" : "test");
    const stated = conditions.map(conditionName).filter((name) => name !== conditionName({}));
    const at =
      stated.length === 0
        ? ""
        : ` at ${conditions.length === 1 ? stated[0] : countOf(conditions.length, "condition")}`;
    parts.push(`${countOf(results.test.length, "result")} of ${what} on ${countOf(dies.length, "die")}${at}`);
  }
  if (pathColumns) {
    const columns = new Set(
      pathColumns.flatMap(({ values, xUm }) => [
        ...Object.keys(values),
        ...(xUm === undefined ? [] : ["location"]),
      ]),
    );
    parts.push(`${[...columns].join(", ")} for ${countOf(pathColumns.length, "path")}`);
  }
  if (mapping) parts.push(`${countOf(mapping.length, "link")} from tests or patterns to paths`);
  if (patterns)
    parts.push(
      `${countOf(patterns.patterns.length, "two-vector pattern")} on ${countOf(patterns.inputs.length, "input")}`,
    );
  return parts;
}

export function describeContent(source: Omit<Source, "sha256">): ContentDescription {
  const { name, kind, format, notes, simulated = false } = source;
  return {
    name,
    kind,
    format,
    holds: holdings(source).join("; ") || "nothing that can be used",
    simulated,
    ...notes,
  };
}

export function describeSource(source: Source): SourceDescription {
  return { ...describeContent(source), sha256: source.sha256 };
}
