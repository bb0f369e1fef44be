import type { Circuit } from "../../circuit/logic/circuit.ts";
import { linkCircuit } from "../../circuit/logic/link.ts";
import { bindPatterns } from "../../circuit/logic/pattern-inputs.ts";
import { sensitizedPaths } from "../../circuit/logic/sensitized-paths.ts";
import type { Design, Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { PatternFile } from "../../model/patterns.ts";
import type { Test } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { countOf, listOf } from "../../model/words.ts";
import { PathFinder } from "../join.ts";

/** The setup paths that have a prediction, once each: in `corner`, else as first imported. */
export function comparablePaths({ paths }: Design, corner?: string): Path[] {
  const comparable = paths.filter(
    (path) => !path.exclusion && (corner === undefined || path.corner === corner),
  );
  return Array.from(Map.groupBy(comparable, ({ name }) => name).values(), ([first]) => first);
}

/** Which paths each pattern sensitizes: as a `pattern,path` table says, else by simulating its vectors. */
export class Sensitization {
  private readonly design: Design;
  private readonly sources: Source[];
  private readonly corner?: string;
  private readonly finder: PathFinder;
  private readonly vectors = new Map<string, { source: Source; position: number }>();
  private readonly simulated = new Map<Source, number[][]>();
  private readonly linked?: { circuit: Circuit; warnings: Diagnostic[] };
  private readonly incomplete = new Set<string>();
  private unfollowed: { path: number; reason: string }[] = [];

  constructor(design: Design, sources: Source[], corner?: string) {
    this.design = design;
    this.sources = sources;
    this.corner = corner;
    this.finder = new PathFinder(design.paths, sources, corner);
    const files = sources.filter(({ patterns }) => patterns);
    if (files.length > 0 && sources.some(({ netlist }) => netlist)) this.linked = linkCircuit(sources);
    for (const source of files) this.index(source, source.patterns!);
  }

  /** Undefined where neither a table nor a pattern file knows the test. */
  pathsOf(test: Test): Path[] | undefined {
    const joins = this.finder.mapped(test);
    if (joins.length === 0) return this.simulate(test.label);
    if (joins.some(({ path }) => !path || (path.exclusion && path.exclusion !== "hold")))
      this.incomplete.add(test.label);
    return [...new Set(joins.flatMap(({ path }) => (path && !path.exclusion ? path : [])))];
  }

  /** Whether the test is a pattern, and not a test of one path. */
  isPattern(test: Test, paths: Path[]): boolean {
    return Boolean(test.isPattern) || paths.length > 1 || this.vectors.has(test.label);
  }

  /** About the tests that have been asked for. */
  warnings(): Diagnostic[] {
    const warnings = [...(this.simulated.size > 0 ? this.linked!.warnings : []), ...this.reusedNames()];
    if (this.incomplete.size > 0) {
      warnings.push({
        code: "speedpaths.unknown-paths",
        message: `The table gives ${countOf(this.incomplete.size, "pattern")} a path that has no prediction in the reports: ${listOf([...this.incomplete])}. Their delay is put down to their other paths.`,
        hint: "Import the report that the table was made from.",
      });
    }
    if (this.unfollowed.length > 0) {
      const [{ path, reason }] = this.unfollowed;
      warnings.push({
        code: "speedpaths.not-in-netlist",
        message: `${countOf(this.unfollowed.length, "path")} cannot be followed through the netlist, so simulation gives them no pattern. Path ${path}: ${reason}`,
        hint: "Import the netlist and Liberty files that the report was written for.",
      });
    }
    return warnings;
  }

  private index(source: Source, set: PatternFile): void {
    if (this.linked) bindPatterns(this.linked.circuit, set, source.name);
    set.patterns.forEach(({ name, first, second }, position) => {
      const earlier = this.vectors.get(name);
      const twin = earlier?.source.patterns!.patterns[earlier.position];
      if (!twin) this.vectors.set(name, { source, position });
      else if (twin.first !== first || twin.second !== second) {
        throw new InputError({
          code: "patterns.duplicate",
          file: source.name,
          message: `${earlier.source.name} has another pattern called ${name}, so its results could mean either.`,
          hint: "Give each round's patterns their own names, or remove one of the two imports.",
        });
      }
    });
  }

  private simulate(name: string): Path[] | undefined {
    const { source, position = 0 } = this.vectors.get(name) ?? {};
    if (!source) return undefined;
    if (!this.simulated.has(source)) {
      // Without a netlist, linking says what to import.
      const { circuit } = this.linked ?? linkCircuit(this.sources);
      const set = source.patterns!;
      const { byPattern, unmatched } = sensitizedPaths(
        circuit,
        comparablePaths(this.design, this.corner),
        set,
        set.hold,
      );
      this.simulated.set(source, byPattern);
      this.unfollowed = unmatched;
    }
    return this.simulated.get(source)![position].map((number) => this.design.paths[number - 1]);
  }

  /** ATPG tools count their patterns from the start in every run. */
  private reusedNames(): Diagnostic[] {
    const names = this.sources.flatMap(({ mapping = [] }) => [...new Set(mapping.map(({ test }) => test))]);
    const reused = [...Map.groupBy(names, (name) => name)].flatMap(([name, uses]) =>
      uses.length > 1 ? name : [],
    );
    if (reused.length === 0) return [];
    return [
      {
        code: "speedpaths.reused-names",
        message: `Several tables give paths for ${listOf(reused)}. Each is taken to be one pattern with all of those paths.`,
        hint: "If they are different patterns, the ranking is wrong: give each round's patterns their own names.",
      },
    ];
  }
}
