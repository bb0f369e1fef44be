import type { Highs, ModelData } from "highs";
import { countsIn, type CoverProblem } from "./problem.ts";

export interface Limits {
  seconds: number;
  /** The limit on branch-and-bound nodes. Unlike a time limit, it gives the same result on every machine. */
  nodes?: number;
}

export interface ProgramResult {
  /** Each set's share in the best solution found; absent where there is none. */
  shares?: Float64Array;
  /** No solution is worth more. Infinite where the solver stopped before it knew. */
  bound: number;
  timedOut: boolean;
}

const MOST_SIMPLEX_ITERATIONS = 10_000;

let loading: Promise<Highs> | undefined;

/**
 * Maximise Σₑ weightₑ yₑ subject to yₑ ≤ Σ xₛ over the sets that hold e, 0 ≤ yₑ ≤ needₑ, Σₛ xₛ ≤ count and
 * 0 ≤ xₛ ≤ 1. With whole x the best y is whole too.
 */
function programOf(highs: Highs, { sets, weights, needs }: CoverProblem, count: number): ModelData {
  const budgetRow = weights.length;
  const [starts, indices, values]: number[][] = [[0], [], []];
  const addColumn = (drawnFrom: Iterable<number>, addedTo: number): void => {
    indices.push(...drawnFrom, addedTo);
    while (values.length < indices.length - 1) values.push(-1);
    starts.push(values.push(1));
  };
  for (const elements of sets) addColumn(elements, budgetRow);
  for (const element of weights.keys()) addColumn([], element);
  const size = { numCols: starts.length - 1, numRows: budgetRow + 1 };
  return {
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    colCost: [...sets.map(() => 0), ...weights],
    colLower: new Float64Array(size.numCols),
    colUpper: [...sets.map(() => 1), ...needs],
    rowLower: new Float64Array(size.numRows).fill(-highs.infinity),
    rowUpper: [...weights.map(() => 0), count],
    matrix: { format: "csc", ...size, starts, indices, values },
  };
}

async function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, and not the module that an import gets.
  const load = (await import("highs")).default as unknown as () => Promise<Highs>;
  return (loading ??= load());
}

/** The program with fractions of sets allowed, whose optimum bounds the true one. */
export async function solveRelaxation(
  problem: CoverProblem,
  count: number,
  seconds: number,
): Promise<ProgramResult> {
  const highs = await loadHighs();
  const { optimal, timeLimit } = highs.constants.modelStatus;
  return highs.withModel(programOf(highs, problem, count), (model) => {
    model.options.set({
      output_flag: false,
      time_limit: seconds,
      simplex_iteration_limit: MOST_SIMPLEX_ITERATIONS,
    });
    model.run();
    const status = model.getModelStatus();
    if (status !== optimal) return { bound: Infinity, timedOut: status === timeLimit };
    const shares = model.getSolution().colValue.slice(0, problem.sets.length);
    return { shares, bound: model.getObjectiveValue(), timedOut: false };
  });
}

/** Branch and cut, from a known solution. */
export async function solveProgram(
  problem: CoverProblem,
  count: number,
  start: number[],
  { seconds, nodes }: Limits,
): Promise<ProgramResult> {
  const highs = await loadHighs();
  const { sets, weights, needs } = problem;
  const { integer, continuous } = highs.constants.variableType;
  const integrality = [...sets.map(() => integer), ...Array.from(weights, () => continuous)];
  const taken = new Float64Array(sets.length);
  for (const set of start) taken[set] = 1;
  const held = countsIn(
    start.map((set) => sets[set]),
    weights.length,
  );
  return highs.withModel({ ...programOf(highs, problem, count), integrality }, (model) => {
    model.options.set({ output_flag: false, time_limit: seconds, mip_rel_gap: 0 });
    if (nodes !== undefined) model.options.set({ mip_max_nodes: nodes, mip_allow_restart: false });
    model.setSolution({ colValue: [...taken, ...held.map((times, e) => Math.min(times, needs[e]))] });
    model.run();
    const bound = Number(model.info.get("mip_dual_bound"));
    const { timeLimit } = highs.constants.modelStatus;
    return {
      shares: model.getSolution().colValue.slice(0, sets.length),
      bound: Number.isFinite(bound) ? bound : Infinity,
      timedOut: model.getModelStatus() === timeLimit,
    };
  });
}
