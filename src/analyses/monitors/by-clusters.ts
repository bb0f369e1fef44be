import type { FuzzyFit } from "../../learn/clustering/fuzzy-c-means.ts";
import type { Assignment, KernelSpace } from "../../learn/clustering/kernel-space.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { crossings, type EffectSpace } from "./effects.ts";

/** Tried in turn until the centres stay apart. At the textbook 2 they fall together on real designs. */
export const FUZZINESS = [1.1, 1.05, 1.02];
/** The centres have collapsed where fewer than this share of them differ. */
const LEAST_DISTINCT = 0.9;
/** Memberships that differ by less than this are a tie. */
const TIE = 0.01;

export interface Clustering {
  fit: FuzzyFit;
  fuzziness: number;
  warnings: Diagnostic[];
}

export async function fuzzyClustering(
  space: KernelSpace,
  count: number,
  asked?: number,
): Promise<Clustering> {
  const hasCollapsed = ({ distinct, centres }: FuzzyFit): boolean =>
    distinct < LEAST_DISTINCT * centres.length;
  let [fuzziness, ...lower] = asked === undefined ? FUZZINESS : [asked];
  let fit = await space.fuzzy(count, fuzziness);
  while (hasCollapsed(fit) && lower.length > 0) {
    [fuzziness, ...lower] = lower;
    fit = await space.fuzzy(count, fuzziness);
  }
  const warnings: Diagnostic[] = [];
  if (hasCollapsed(fit)) {
    warnings.push({
      code: "clusters.collapsed",
      message: `At fuzziness ${fuzziness} the clusters collapsed: only ${fit.distinct} of ${fit.centres.length} centres differ.`,
      hint: "Lower the fuzziness, or choose by coverage.",
    });
  }
  if (!fit.converged) {
    warnings.push({
      code: "clusters.unconverged",
      message: "Fuzzy c-means stopped before its clusters had settled.",
    });
  }
  return { fit, fuzziness, warnings };
}

/**
 * One path from each cluster that has any to spare, by cluster. With `by` membership it is the path of
 * highest membership; near m = 1 several tie, and of those it is the one that adds most to the coverage.
 */
export function representatives(
  { cluster, membership, distance }: Assignment,
  by: "membership" | "distance",
  space: EffectSpace,
  taken: number[],
): Map<number, number> {
  const seen = crossings(space, taken);
  const isTaken = new Set(taken);
  const gainOf = (path: number): number =>
    space.sets[path].reduce((sum, e) => sum + (seen[e] < space.needs[e] ? space.weights[e] : 0), 0);
  const free = [...cluster.keys()]
    .filter((path) => !isTaken.has(path))
    .sort((a, b) => distance[a] - distance[b]);
  const chosen = new Map<number, number>();
  for (const [id, members] of Map.groupBy(free, (path) => cluster[path])) {
    const highest = members.reduce((most, path) => Math.max(most, membership[path]), 0);
    const tied =
      by === "distance" ? [members[0]] : members.filter((path) => membership[path] >= (1 - TIE) * highest);
    const best = tied.reduce((a, b) => (gainOf(b) > gainOf(a) ? b : a));
    for (const effect of space.sets[best]) seen[effect]++;
    chosen.set(id, best);
  }
  return chosen;
}
