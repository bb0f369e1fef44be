/**
 * Maximum weighted coverage: choose a given number of sets to maximise Σₑ weightₑ · min(needₑ, setsₑ),
 * where setsₑ counts the chosen sets that hold element e.
 */
export interface CoverProblem {
  /** The elements of each set, none twice. Among equals, an earlier set is preferred. */
  sets: Int32Array[];
  weights: Float64Array;
  needs: Int32Array;
}

/** For each element, the sets that hold it, in order. */
export function holdersOf({ sets, weights }: Pick<CoverProblem, "sets" | "weights">): number[][] {
  const holders = Array.from(weights, (): number[] => []);
  sets.forEach((elements, set) => {
    for (const element of elements) holders[element].push(set);
  });
  return holders;
}

/** For each element, how many of the given sets hold it. */
export function countsIn(sets: Int32Array[], elementCount: number): Int32Array {
  const counts = new Int32Array(elementCount);
  for (const elements of sets) for (const element of elements) counts[element]++;
  return counts;
}

export function valueOf({ sets, weights, needs }: CoverProblem, chosen: number[]): number {
  const counts = countsIn(
    chosen.map((set) => sets[set]),
    weights.length,
  );
  return weights.reduce(
    (sum, weight, element) => sum + weight * Math.min(needs[element], counts[element]),
    0,
  );
}

/** What is left to cover once some sets, from this problem or elsewhere, are taken for granted. */
export function without(problem: CoverProblem, granted: Int32Array[]): CoverProblem {
  const counts = countsIn(granted, problem.weights.length);
  return { ...problem, needs: problem.needs.map((need, element) => Math.max(0, need - counts[element])) };
}

/** Values closer than this differ by rounding only. */
export function toleranceOf({ weights }: CoverProblem): number {
  return 1e-11 * weights.reduce((sum, weight) => sum + weight, 0);
}

/**
 * A smaller problem with the same optimum, and the original index of each of its sets. A set is removed if it is a
 * subset of as many other sets as any element needs, because one of those can always replace it.
 */
export function presolve(problem: CoverProblem): { core: CoverProblem; origins: number[] } {
  const { weights, needs } = problem;
  const sets = problem.sets.map((elements) => elements.filter((e) => needs[e] > 0 && weights[e] > 0));
  const mostNeeded = needs.reduce((most, need) => Math.max(most, need), 0);
  const keptHolders = Array.from(weights, (): number[] => []);
  const marks = new Int32Array(weights.length).fill(-1);
  const origins: number[] = [];

  const isRedundant = (set: number): boolean => {
    const elements = sets[set];
    for (const element of elements) marks[element] = set;
    const rarest = elements.reduce((a, b) => (keptHolders[b].length < keptHolders[a].length ? b : a));
    let supersets = 0;
    return keptHolders[rarest].some((other) => {
      let shared = 0;
      for (const element of sets[other]) if (marks[element] === set) shared++;
      return shared === elements.length && ++supersets >= mostNeeded;
    });
  };
  for (const set of [...sets.keys()].sort((a, b) => sets[b].length - sets[a].length)) {
    if (sets[set].length === 0 || isRedundant(set)) continue;
    origins.push(set);
    for (const element of sets[set]) keptHolders[element].push(set);
  }
  origins.sort((a, b) => a - b);
  return { core: { sets: origins.map((set) => sets[set]), weights, needs }, origins };
}
