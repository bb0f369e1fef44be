import { Random } from "../random.ts";
import { fillEvenly, greedyCover } from "./greedy.ts";
import { solveProgram, solveRelaxation, type Limits } from "./integer-program.ts";
import { lagrangianBound } from "./lagrangian.ts";
import { anneal, preferEarlier } from "./local-search.ts";
import { presolve, toleranceOf, valueOf, without, type CoverProblem } from "./problem.ts";

export interface CoverSolution {
  chosen: number[];
  value: number;
  /** No choice of as many sets is worth more. It equals `value` where that is proven best. */
  bound: number;
  /** The clock ended the search, so another run may differ. */
  timedOut: boolean;
}

const ANNEALING_STEPS_PER_SET = 1000;
const MOST_ANNEALING_STEPS = 600_000;
/** A fixed effort, with the clock only as a backstop. */
const DEFAULT_LIMITS = { nodes: 20, seconds: 60 };
/** Beyond this many sets, branch and cut takes seconds before its first node. */
const SMALL_PROGRAM = 80;
/** Beyond this many entries, even the relaxation can take minutes. */
const LARGEST_RELAXATION = 150_000;
/** The solver's own tolerance, relative to the objective. */
const SOLVER_SLACK = 1e-7;

const stepsFor = (count: number): number => Math.min(ANNEALING_STEPS_PER_SET * count, MOST_ANNEALING_STEPS);

function search(core: CoverProblem, count: number, seed: number): number[] {
  return anneal(core, greedyCover(core, count), stepsFor(count), new Random(seed));
}

/** Swaps in the preferred sets, and uses the rest of the count to cover the rarest elements once more. */
function finish(problem: CoverProblem, chosen: number[], count: number): number[] {
  return fillEvenly(problem, preferEarlier(problem, chosen), count);
}

/** Greedy choice and annealing alone: quick, close to the optimum, and without a bound. */
export function quickCover(problem: CoverProblem, count: number, seed: number): number[] {
  const { core, origins } = presolve(problem);
  const chosen = search(core, count, seed).map((set) => origins[set]);
  return finish(problem, chosen, count);
}

/** The best choice so far and the best bound, which each step can only improve. */
class Incumbent {
  chosen: number[];
  value: number;
  bound: number;
  timedOut = false;
  private readonly core: CoverProblem;
  private readonly count: number;

  constructor(core: CoverProblem, count: number, chosen: number[]) {
    this.core = core;
    this.count = count;
    this.chosen = chosen;
    this.value = valueOf(core, chosen);
    this.bound = valueOf(core, [...core.sets.keys()]);
  }

  get isBest(): boolean {
    return this.value >= this.bound * (1 - 2 * SOLVER_SLACK);
  }

  tighten(bound: number): void {
    const isWhole = this.core.weights.every(Number.isInteger);
    this.bound = Math.min(this.bound, isWhole ? Math.floor(bound * (1 + SOLVER_SLACK)) : bound);
  }

  /** Searches the `free` sets, keeping the rest of the choice. Only a search of all of them proves a bound. */
  async branchOver(free: number[], limits: Limits): Promise<void> {
    const kept = this.chosen.filter((set) => !free.includes(set));
    const part = {
      ...without(
        this.core,
        kept.map((set) => this.core.sets[set]),
      ),
      sets: free.map((set) => this.core.sets[set]),
    };
    const start = free.flatMap((set, i) => (this.chosen.includes(set) ? i : []));
    const { shares, bound, timedOut } = await solveProgram(part, this.count - kept.length, start, limits);
    this.timedOut ||= timedOut;
    if (free.length === this.core.sets.length) this.tighten(bound);
    this.offer([...kept, ...free.filter((_, i) => shares![i] > 0.5)]);
  }

  /** Searches again among only the sets that the relaxation uses, which hold most of an optimum. */
  searchWithin(shares: Float64Array, seed: number): void {
    const used = [...shares.keys()].filter((set) => shares[set] > 1e-6).sort((a, b) => shares[b] - shares[a]);
    const part = { ...this.core, sets: used.map((set) => this.core.sets[set]) };
    const rounded = [...used.keys()].slice(0, this.count);
    this.offer(anneal(part, rounded, stepsFor(this.count), new Random(seed)).map((set) => used[set]));
  }

  private offer(found: number[]): void {
    const value = valueOf(this.core, found);
    if (found.length <= this.count && value > this.value + toleranceOf(this.core)) {
      [this.chosen, this.value] = [found, value];
    }
  }

  /**
   * The sets on which the relaxation differs most from the choice. See Danna, Rothberg and Le Pape, "Exploring
   * Relaxation Induced Neighborhoods to Improve MIP Solutions", 2005.
   */
  disputedBy(shares: Float64Array): number[] {
    const distances = shares.map((share, set) => (this.chosen.includes(set) ? 1 - share : share));
    const disputed = [...shares.keys()].filter((set) => distances[set] > 1e-6);
    return disputed.sort((a, b) => distances[b] - distances[a]).slice(0, SMALL_PROGRAM);
  }
}

/**
 * Chooses `count` sets, or all where there are fewer. By default the effort is fixed, so that the seed alone
 * decides the result. With `seconds`, HiGHS goes on with the whole program until it has a proof or time is up.
 */
export async function solveCover(
  problem: CoverProblem,
  count: number,
  { seed, seconds }: { seed: number; seconds?: number },
): Promise<CoverSolution> {
  const { core, origins } = presolve(problem);
  const all = [...core.sets.keys()];
  const best = new Incumbent(core, count, search(core, count, seed));
  const deadline = performance.now() + 1000 * (seconds ?? DEFAULT_LIMITS.seconds);
  const secondsLeft = (): number => Math.max(0.01, (deadline - performance.now()) / 1000);

  const isLarge = core.sets.reduce((sum, { length }) => sum + length, 0) > LARGEST_RELAXATION;
  if (!best.isBest) best.tighten(lagrangianBound(core, count, best.value));
  if (!best.isBest && !isLarge) {
    const { shares, bound, timedOut } = await solveRelaxation(core, count, secondsLeft());
    best.tighten(bound);
    best.timedOut = timedOut;
    if (shares && !best.isBest) best.searchWithin(shares, seed);
    if (shares && !best.isBest) {
      const free = all.length <= SMALL_PROGRAM ? all : best.disputedBy(shares);
      await best.branchOver(free, { ...DEFAULT_LIMITS, seconds: secondsLeft() });
    }
  }
  if (seconds !== undefined && !best.isBest && !best.timedOut) {
    await best.branchOver(all, { seconds: secondsLeft() });
  }

  const chosen = finish(
    problem,
    best.chosen.map((set) => origins[set]),
    count,
  );
  const value = valueOf(problem, chosen);
  return { chosen, value, bound: best.isBest ? value : Math.max(value, best.bound), timedOut: best.timedOut };
}
