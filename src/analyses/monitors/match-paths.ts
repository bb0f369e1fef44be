import type { Path } from "../../model/design.ts";
import type { PathList } from "../../model/monitors.ts";
import { NameIndex, PATH_NAME, unescaped } from "../../model/names.ts";
import { pinsOf, type ListedPath, type PathPin } from "../../model/path-pins.ts";
import type { Source } from "../../model/source.ts";
import { PathFinder } from "../join.ts";

/** The instances that some pins cross, as one name. */
function chainOf(pins: PathPin[]): string {
  const instances = pins.map(({ name }) => unescaped(name).replace(/\/[^/]*$/, ""));
  return instances.filter((instance, i) => instance !== instances[i - 1]).join("\n");
}

/** Whether a path has the pins that are listed, in their order and with their edges, where it tells. */
function agrees(path: Path, listed: PathPin[]): boolean {
  const own = pinsOf(path);
  const index = new NameIndex(own.map((pin) => [pin.name, pin] as const));
  const hasEveryPin = path.stages.slice(1).every(({ inputPin }) => inputPin !== undefined);
  return listed.every(({ name, edge }, i) => {
    const pin = index.get(name);
    // The first may be the launch register's clock pin.
    if (!pin) return !hasEveryPin || (i === 0 && chainOf([{ name }]) === chainOf([own[0]]));
    return !edge || !pin.edge || edge === pin.edge;
  });
}

/** Finds paths by their pins. A definition without edges means both the rising and the falling path. */
function pinFinder(paths: Path[]): (pins: PathPin[]) => Path[] {
  const byChain = new Map<string, Path[]>();
  for (const path of paths) {
    const pins = pinsOf(path);
    // TestMAX leaves the launch register out.
    for (const chain of new Set([chainOf(pins), chainOf(pins.slice(1))])) {
      if (byChain.has(chain)) byChain.get(chain)!.push(path);
      else byChain.set(chain, [path]);
    }
  }
  const index = new NameIndex(byChain);
  return (pins) => index.get(chainOf(pins))?.filter((path) => agrees(path, pins)) ?? [];
}

/** Joins a user's list to the paths. Another tool's `path_7` is not our path 7, so pins outrank such names. */
export function matchPaths(
  source: string,
  entries: ListedPath[],
  paths: Path[],
  sources: Source[],
): PathList {
  const finder = new PathFinder(paths, sources);
  let byPins: ReturnType<typeof pinFinder> | undefined;
  const pathsFor = ({ pins, ...reference }: ListedPath): Path[] => {
    const { path } = !pins || PATH_NAME.test(reference.label) ? finder.find(reference) : {};
    if (path) return [path];
    return pins ? (byPins ??= pinFinder(paths))(pins) : [];
  };
  const found = entries.map(pathsFor);
  return {
    source,
    names: [...new Set(found.flat().map(({ name }) => name))],
    entries: entries.length,
    unmatched: entries.flatMap(({ label }, i) => (found[i].length > 0 ? [] : label)),
  };
}
