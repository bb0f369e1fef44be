import { wordOf, type Aig, type Literal } from "../../circuit/logic/aig.ts";
import type { Value } from "../../circuit/logic/logic-function.ts";
import { Solver } from "../../circuit/sat/solver.ts";
import type { Random } from "../../learn/random.ts";

export type Decision = { verdict: "kept" | "gave-up" } | { verdict: "removed"; core: Literal[] };

export interface Listener {
  progress(fraction: number): void;
  /** Given the variables' values, by node, that meet the question with this index. They do not outlast the call. */
  satisfied?(index: number, valueOf: (node: number) => Value): void;
}

/** A simulation of this many nodes, 32 lanes wide, costs about as much as a call to the solver. */
const NODES_PER_SOLVE = 1_000_000;
const ROUNDS_PER_BATCH = 256;

/** Settles the easy questions by random simulation, for as long as that is cheaper than the solver. */
function simulate(
  aig: Aig,
  questions: Literal[][],
  random: Random,
  listener: Listener,
): (Decision | undefined)[] {
  const decisions: (Decision | undefined)[] = questions.map(() => undefined);
  const words = new Int32Array(aig.size);
  let open = [...questions.keys()];
  for (let solved = Infinity, cost = 0; open.length > 0 && solved * NODES_PER_SOLVE > cost;) {
    const cone = aig.cone(open.flatMap((index) => questions[index]));
    const variables = cone.filter((node) => aig.isVariable(node));
    const before = open.length;
    for (let round = 0; round < ROUNDS_PER_BATCH && open.length > 0; round++) {
      for (const node of variables) words[node] = random.below(2 ** 32);
      aig.simulate(words, cone);
      open = open.filter((index) => {
        const lanes = lanesMeeting(words, questions[index]);
        if (lanes === 0) return true;
        decisions[index] = { verdict: "kept" };
        listener.satisfied?.(index, (node) => (words[node] & lanes & -lanes ? 1 : 0));
        return false;
      });
    }
    solved = before - open.length;
    cost = ROUNDS_PER_BATCH * (cone.length + 10 * open.length);
  }
  return decisions;
}

function lanesMeeting(words: Int32Array, literals: Literal[]): number {
  let lanes = -1;
  for (let i = 0; i < literals.length && lanes !== 0; i++) lanes &= wordOf(words, literals[i]);
  return lanes;
}

/** Drops each literal in turn, and keeps it out if the rest still conflict. */
function minimised(solver: Solver, core: Literal[]): Literal[] {
  for (const literal of core.toReversed()) {
    if (core.length === 1 || !core.includes(literal)) continue;
    const answer = solver.solve(core.filter((other) => other !== literal));
    if (answer.verdict === "conflict") core = answer.core;
  }
  return core;
}

/** For each list of literals, whether they can all be true. Neighbours in `questions` should share their cones. */
export async function decide(
  aig: Aig,
  questions: Literal[][],
  conflictLimit: number,
  random: Random,
  listener: Listener,
): Promise<Decision[]> {
  const simulated = simulate(aig, questions, random, listener);
  if (simulated.every((decision) => decision !== undefined)) return simulated;

  // False paths come in families, so one conflict usually removes many. Each is filed under its last literal.
  const cores = new Map<Literal, Literal[][]>();
  const solver = await Solver.start(aig, conflictLimit);
  const solve = (literals: Literal[], index: number): Decision => {
    listener.progress(index / questions.length);
    const known = literals
      .flatMap((literal) => cores.get(literal) ?? [])
      .find((core) => core.every((literal) => literals.includes(literal)));
    if (known) return { verdict: "removed", core: known };
    const answer = solver.solve(literals);
    if (answer.verdict === "gave-up") return answer;
    if (answer.verdict === "satisfied") {
      const values = listener.satisfied && answer.values();
      listener.satisfied?.(index, (node) => values!.get(node)!);
      return { verdict: "kept" };
    }
    const core = minimised(solver, answer.core);
    cores.set(core.at(-1)!, [...(cores.get(core.at(-1)!) ?? []), core]);
    return { verdict: "removed", core };
  };
  try {
    return questions.map((literals, index) => simulated[index] ?? solve(literals, index));
  } finally {
    solver.close();
  }
}
