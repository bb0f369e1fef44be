import type { Cause, CauseAnalysis } from "./causes.ts";

export interface CausePair {
  title: string;
  /** Each is absent where that run did not list it, and may be a near miss. */
  first?: Cause;
  second?: Cause;
  verdict: "same size" | "size differs" | "first only" | "second only";
}

/** Two regions share an id by their order alone, so they must also lie at the same place. */
export function isSameCause(a: Pick<Cause, "id" | "region">, b: Pick<Cause, "id" | "region">): boolean {
  if (a.region && b.region) {
    const apartUm = Math.hypot(a.region.xUm - b.region.xUm, a.region.yUm - b.region.yUm);
    const isNear = a.region.shape === "surface" || apartUm < Math.max(a.region.radiusUm, b.region.radiusUm);
    return a.region.shape === b.region.shape && isNear;
  }
  return a.id === b.id;
}

const halfWidth = ({ relativeInterval: [low, high] }: Cause): number => (high - low) / 2;

function verdictOf(first?: Cause, second?: Cause): CausePair["verdict"] {
  if (!first || !second) return first ? "first only" : "second only";
  const differs =
    Math.abs(first.relative - second.relative) > Math.hypot(halfWidth(first), halfWidth(second));
  return differs ? "size differs" : "same size";
}

/** Lines up every cause that is significant in either of two runs. Sizes are compared as if independent. */
export function compareCauses(a: CauseAnalysis, b: CauseAnalysis): CausePair[] {
  const unpaired = new Set(b.causes);
  const take = (matches: (cause: Cause) => boolean): Cause | undefined => {
    const found = unpaired.values().find(matches);
    if (found) unpaired.delete(found);
    return found;
  };
  const pairs: [Cause?, Cause?][] = a.causes
    .map((first) => [first, take((second) => isSameCause(first, second))] as const)
    .map(([first, second]) => [
      first,
      second ??
        take(
          ({ id, confoundedWith }) => first.confoundedWith.includes(id) || confoundedWith.includes(first.id),
        ),
    ]);
  for (const second of unpaired) pairs.push([undefined, second]);
  return pairs
    .filter((pair) => pair.some((cause) => cause?.significant))
    .map(([first, second]) => ({
      title: (first ?? second)!.title,
      first,
      second,
      verdict: verdictOf(first, second),
    }));
}
