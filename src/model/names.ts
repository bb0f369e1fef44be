import type { ReportedPath } from "./timing.ts";

/** A design name without the escapes that each file format adds in its own way. */
export function unescaped(name: string): string {
  return name.includes("\\") || name.includes(" ") ? name.replace(/[\\ ]/g, "") : name;
}

/** A name as it survives flattening, which rewrites hierarchy separators and bus brackets. */
function flattened(name: string): string {
  return unescaped(name).replace(/[/.|[\]<>]/g, "_");
}

/** Finds things by a design name, however another file spells it. A loose match must be the only one. */
export class NameIndex<T> {
  private readonly exact = new Map<string, T>();
  private loose?: Map<string, T | undefined>;

  constructor(entries: Iterable<readonly [string, T]>) {
    for (const [name, value] of entries) this.exact.set(unescaped(name), value);
  }

  get(name: string): T | undefined {
    if (this.exact.size === 0) return undefined;
    return this.exact.get(unescaped(name)) ?? this.looseIndex().get(flattened(name));
  }

  private looseIndex(): Map<string, T | undefined> {
    if (!this.loose) {
      this.loose = new Map();
      for (const [name, value] of this.exact) {
        const key = flattened(name);
        this.loose.set(key, this.loose.has(key) && this.loose.get(key) !== value ? undefined : value);
      }
    }
    return this.loose;
  }
}

/** 48 bits keep the chance of a collision among 40,000 paths below one in 300,000. */
function hash48(text: string): string {
  let [high, low] = [0x811c9dc5, 0x2545f491];
  for (let i = 0; i < text.length; i++) {
    high = Math.imul(high ^ text.charCodeAt(i), 0x9e3779b1);
    low = Math.imul(low ^ text.charCodeAt(i), 0x85ebca77);
    high = ((high << 13) | (high >>> 19)) + low;
    low ^= low >>> 15;
  }
  const hex = (lane: number): string => (Math.imul(lane, 0xc2b2ae3d) >>> 8).toString(16).padStart(6, "0");
  return hex(high) + hex(low);
}

export const PATH_NAME = /P[0-9a-f]{12}/i;

/** `P` and a hash of a path's pins and edges. Test programs carry these names, so they can never change. */
export function pathName({ label, startpoint, endpoint, endPin, endEdge, stages }: ReportedPath): string {
  if (stages.length === 0 && label?.match(PATH_NAME)?.[0] === label && label) return label;
  // Tools disagree on whether the launch register's clock pin is part of a path, so it is left out.
  const pins = stages.map(
    ({ instance, inputPin, outputPin, edge }, i) =>
      `${instance} ${(i && inputPin) || ""} ${outputPin ?? ""} ${edge}`,
  );
  const parts = [stages.length === 0 ? label : "", startpoint, ...pins, endpoint, endPin, endEdge];
  return `P${hash48(parts.join("\n").replaceAll("\\", ""))}`;
}

/**
 * The names of one report's paths. A tool prints the same pins and edges again for another clock or
 * another conditional arc, so within a corner and check each later copy has its count hashed in.
 */
export function pathNames(paths: ReportedPath[]): string[] {
  const copies = new Map<string, number>();
  return paths.map((path) => {
    const name = pathName(path);
    const key = `${name} ${path.type} ${path.corner}`;
    const earlier = copies.get(key) ?? 0;
    copies.set(key, earlier + 1);
    return earlier === 0 ? name : `P${hash48(`${name} ${earlier}`)}`;
  });
}
