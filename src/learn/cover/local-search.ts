import type { Random } from "../random.ts";
import { holdersOf, toleranceOf, type CoverProblem } from "./problem.ts";

/** Temperatures, in units of a typical element's weight. */
const [HOT, COLD] = [0.35, 0.08];

/** A choice of sets that knows its value, and what each member's removal would cost. */
class Choice {
  readonly members: number[] = [];
  readonly holders: number[][];
  readonly isMember: Uint8Array;
  readonly counts: Int32Array;
  value = 0;
  private readonly problem: CoverProblem;
  private readonly losses: Float64Array;

  constructor(problem: CoverProblem, members: number[]) {
    this.problem = problem;
    this.holders = holdersOf(problem);
    this.isMember = new Uint8Array(problem.sets.length);
    this.counts = new Int32Array(problem.weights.length);
    this.losses = new Float64Array(problem.sets.length);
    for (const set of members) this.add(set);
  }

  add(set: number): void {
    const { sets, weights, needs } = this.problem;
    let gain = 0;
    for (const element of sets[set]) {
      const surplus = ++this.counts[element] - needs[element];
      if (surplus <= 0) gain += weights[element];
      else if (surplus === 1) this.shiftLosses(element, -weights[element]);
    }
    this.value += this.losses[set] = gain;
    this.isMember[set] = 1;
    this.members.push(set);
  }

  remove(set: number): void {
    const { sets, weights, needs } = this.problem;
    this.members[this.members.lastIndexOf(set)] = this.members.at(-1)!;
    this.members.pop();
    this.isMember[set] = 0;
    this.value -= this.losses[set];
    for (const element of sets[set]) {
      if (--this.counts[element] === needs[element]) this.shiftLosses(element, weights[element]);
    }
  }

  /** The member that costs least to remove, other than the newest. Ties go to the first from `offset` on. */
  cheapest(offset: number): number {
    const { members, losses } = this;
    const older = members.length - 1;
    let best = members[offset];
    for (let i = offset; i < older; i++) if (losses[members[i]] < losses[best]) best = members[i];
    for (let i = 0; i < offset; i++) if (losses[members[i]] < losses[best]) best = members[i];
    return best;
  }

  lossOf(set: number): number {
    return this.losses[set];
  }

  /** Exactly as many members hold the element as it needs. */
  private shiftLosses(element: number, change: number): void {
    const holders = this.holders[element];
    for (let i = 0, left = this.problem.needs[element]; left > 0; i++) {
      if (!this.isMember[holders[i]]) continue;
      this.losses[holders[i]] += change;
      left--;
    }
  }
}

/** Simulated annealing: a set that holds a missing element comes in, and the cheapest member goes. */
export function anneal(problem: CoverProblem, start: number[], steps: number, random: Random): number[] {
  const { weights, needs } = problem;
  const choice = new Choice(problem, start);
  const { holders, counts, isMember } = choice;
  const wanted = [...weights.keys()].filter((element) => holders[element].length > 0);
  const isMissing = (element: number): boolean =>
    counts[element] < Math.min(needs[element], holders[element].length);
  const tolerance = toleranceOf(problem);
  const missingAtFirst = wanted.filter(isMissing).map((element) => weights[element]);
  const unit = missingAtFirst.sort((a, b) => a - b)[missingAtFirst.length >> 1];
  let [best, bestValue] = [start, choice.value];

  // Listing the missing elements takes a pass over all of them, so a stale list serves for a while.
  const stepsPerListing = 64 + (wanted.length >> 5);
  let missing: number[] = [];
  for (let step = 0; step < steps && start.length > 0; step++) {
    if (step % stepsPerListing === 0) missing = wanted.filter(isMissing);
    if (missing.length === 0) break;
    const offers = holders[missing[random.below(missing.length)]];
    const entering = offers[random.below(offers.length)];
    if (isMember[entering]) continue;
    const before = choice.value;
    choice.add(entering);
    const leaving = choice.cheapest(random.below(start.length));
    const change = choice.value - choice.lossOf(leaving) - before;
    const temperature = unit * HOT * (COLD / HOT) ** (step / steps);
    choice.remove(random.uniform() < Math.exp(change / temperature) ? leaving : entering);
    if (choice.value > bestValue + tolerance) [best, bestValue] = [[...choice.members], choice.value];
  }
  return best;
}

/** Drops the sets that add nothing, and swaps each of the rest for the earliest set that does as well. */
export function preferEarlier(problem: CoverProblem, chosen: number[]): number[] {
  const { sets, weights, needs } = problem;
  const choice = new Choice(problem, chosen);
  const { holders, counts, isMember } = choice;
  const tolerance = toleranceOf(problem);
  const isShort = (element: number): boolean => counts[element] < needs[element] && weights[element] > 0;
  const gainOf = (set: number): number =>
    sets[set].reduce((sum, e) => sum + (isShort(e) ? weights[e] : 0), 0);

  for (const set of chosen.toSorted((a, b) => b - a)) {
    choice.remove(set);
    const lost = sets[set].filter(isShort);
    if (lost.length === 0) continue;
    const rarest = lost.reduce((a, b) => (holders[b].length < holders[a].length ? b : a));
    const loss = gainOf(set);
    choice.add(holders[rarest].find((other) => !isMember[other] && gainOf(other) >= loss - tolerance)!);
  }
  return choice.members;
}
