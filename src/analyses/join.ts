import type { Path } from "../model/design.ts";
import { InputError } from "../model/diagnostic.ts";
import { NameIndex, PATH_NAME, pathName } from "../model/names.ts";
import type { JoinRule } from "../model/recipe.ts";
import type { PathReference, Test } from "../model/silicon.ts";
import type { Source } from "../model/source.ts";

export type JoinMethod = Exclude<JoinRule["by"], "auto" | "none"> | "mapping" | "number-in-name";

export type Miss = "unknown" | "ambiguous" | "conflict" | "several" | "other-corner";

export type Join = { path: Path; by: JoinMethod; miss?: never } | { path?: never; by?: never; miss: Miss };

const UNKNOWN: Join = { miss: "unknown" };
const NUMBER_IN_NAME = /(?:^|[^a-z])(?:path|p)[ _#:.-]*(\d{1,7})(?![a-z\d])/i;
const isNumber = (text: string): boolean => /^\d+(\.0*)?$/.test(text);

/** An instance as one tool prints it is a pin of that instance in another. */
function spellings(point: string): string[] {
  const slash = point.lastIndexOf("/");
  return slash > 0 ? [point, point.slice(0, slash)] : [point];
}

function isReprint(path: Path, first: Path): boolean {
  return (
    path.corner === first.corner &&
    path.predictedPs === first.predictedPs &&
    pathName(path) === pathName(first)
  );
}

function groupBy(paths: Path[], keysOf: (path: Path) => string[]): Map<string, Path[]> {
  const groups = new Map<string, Path[]>();
  for (const path of paths) {
    for (const key of keysOf(path)) {
      if (groups.has(key)) groups.get(key)!.push(path);
      else groups.set(key, [path]);
    }
  }
  return groups;
}

function compile(pattern = ""): RegExp {
  try {
    return new RegExp(pattern);
  } catch (error) {
    throw new InputError({
      code: "join.bad-pattern",
      message: `${(error as Error).message}.`,
      hint: "Give a regular expression whose first group is the path's name or number.",
    });
  }
}

/** Resolves the ways in which tests and tables refer to paths. It never picks one of several. */
export class PathFinder {
  private readonly paths: Path[];
  private readonly corner?: string;
  private readonly byName: Map<string, Path[]>;
  private readonly byLabel: Map<string, Path[]>;
  private readonly mapping = new Map<string, PathReference[]>();
  private ends?: Record<"startpoint" | "endpoint", NameIndex<Path[]>>;

  /** With a `corner`, every reference leads to that corner's copy of its path. */
  constructor(paths: Path[], sources: Source[], corner?: string) {
    this.paths = paths;
    this.corner = corner;
    this.byName = groupBy(paths, ({ name }) => [name.toLowerCase()]);
    this.byLabel = groupBy(paths, ({ label }) => (label ? [label.toLowerCase()] : []));
    for (const { test, path } of sources.flatMap(({ mapping }) => mapping ?? [])) {
      this.mapping.set(test, [...(this.mapping.get(test) ?? []), path]);
    }
  }

  inEveryCorner(path: Path): Path[] {
    return this.byName.get(path.name.toLowerCase())!;
  }

  /** Every path that a mapping table lists for a test or pattern. */
  mapped({ label, testNumber }: PathReference): Join[] {
    const references = this.mapping.get(label) ?? this.mapping.get(`${testNumber}`) ?? [];
    return references.map((reference) => this.direct(reference));
  }

  find(test: PathReference & Pick<Test, "isPattern">, rule: JoinRule = { by: "auto" }): Join {
    switch (rule.by) {
      case "none":
        return UNKNOWN;
      case "name":
        return this.named(test.label);
      case "number":
        return this.numbered(test.label, "number");
      case "test-number":
        return this.numbered(`${test.testNumber}`, "test-number");
      case "endpoints":
        return this.between(test);
      case "pattern": {
        const match = compile(rule.pattern).exec(test.label);
        const join = match ? this.direct({ label: match[1] ?? match[0] }) : UNKNOWN;
        return join.path ? { ...join, by: "pattern" } : join;
      }
      case "auto": {
        const [first, ...others] = this.mapped(test);
        if (!first) return test.isPattern ? UNKNOWN : this.direct(test);
        if (others.some(({ path }) => path !== first.path)) return { miss: "several" };
        return first.path ? { ...first, by: "mapping" } : first;
      }
    }
  }

  private direct(reference: PathReference): Join {
    const { label, startpoint, endpoint } = reference;
    const named = this.named(label);
    if (named.miss !== "unknown") return named;
    const numbered = isNumber(label)
      ? this.numbered(label, "number")
      : this.numbered(NUMBER_IN_NAME.exec(label)?.[1] ?? "", "number-in-name");
    if (!startpoint || !endpoint) return numbered;
    if (!numbered.path) return this.between(reference);
    // Numbers shift when the timing tool is run again, so ends that are given must agree.
    return this.withEnds(startpoint, endpoint).includes(numbered.path) ? numbered : { miss: "conflict" };
  }

  private named(label: string): Join {
    const key = label.toLowerCase();
    const name = PATH_NAME.exec(key)?.[0] ?? "";
    return this.only(this.byLabel.get(key) ?? this.byName.get(name) ?? this.labelledWithin(key), "name");
  }

  /** The paths whose label is the longest run of whole words in a test's name. */
  private labelledWithin(testName: string): Path[] {
    const words = this.byLabel.size === 0 ? [] : testName.split(/(?=[^a-z\d])|(?<=[^a-z\d])/).slice(0, 64);
    for (let length = words.length - 1; length > 0; length--) {
      const runs = words.slice(length - 1).map((_, start) => words.slice(start, start + length).join(""));
      const found = runs.flatMap((run) => (isNumber(run) ? [] : (this.byLabel.get(run) ?? [])));
      if (found.length > 0) return found;
    }
    return [];
  }

  private numbered(text: string, by: JoinMethod): Join {
    if (!isNumber(text)) return UNKNOWN;
    // Where a table numbers its own paths, those numbers count and positions do not.
    const labelled = this.byLabel.get(`${Number(text)}`);
    if (labelled) return this.only(labelled, by);
    const path: Path | undefined = this.paths[Number(text) - 1];
    if (!path || isNumber(path.label ?? "")) return UNKNOWN;
    const elsewhere = this.corner !== undefined && path.corner !== this.corner;
    return elsewhere ? this.only(this.inEveryCorner(path), by) : { path, by };
  }

  private between({ startpoint, endpoint }: PathReference): Join {
    if (!startpoint || !endpoint) return UNKNOWN;
    const paths = this.withEnds(startpoint, endpoint);
    const comparable = paths.filter((path, i) => !path.exclusion && !(i > 0 && isReprint(path, paths[0])));
    return this.only(comparable.length > 0 ? comparable : paths, "endpoints");
  }

  private withEnds(startpoint: string, endpoint: string): Path[] {
    const index = (end: "startpoint" | "endpoint"): NameIndex<Path[]> =>
      new NameIndex(groupBy(this.paths, (path) => spellings(path[end])));
    const ends = (this.ends ??= { startpoint: index("startpoint"), endpoint: index("endpoint") });
    const at = (end: "startpoint" | "endpoint", point: string): Path[] => {
      const [whole, instance] = spellings(point);
      // The instance alone must be what the report printed, or `core/a/Q` would match all of `core`.
      const exact = (path: Path): boolean => new NameIndex([[path[end], true]]).get(instance) === true;
      return ends[end].get(whole) ?? (instance ? (ends[end].get(instance)?.filter(exact) ?? []) : []);
    };
    const starting = new Set(at("startpoint", startpoint));
    return at("endpoint", endpoint).filter((path) => starting.has(path));
  }

  /** Copies of one path, from other corners or checks, are not an ambiguity. */
  private only(candidates: Path[], by: JoinMethod): Join {
    if (candidates.length === 0) return UNKNOWN;
    if (candidates.some(({ name }) => name !== candidates[0].name)) return { miss: "ambiguous" };
    const inCorner = candidates.filter(({ corner }) => this.corner === undefined || corner === this.corner);
    const path = inCorner.find(({ exclusion }) => !exclusion) ?? inCorner[0];
    return path ? { path, by } : { miss: "other-corner" };
  }
}
