import { Random } from "../../learn/random.ts";
import type { Path } from "../../model/design.ts";
import type { HeldPins, LaunchStyle, Pattern, PatternSet } from "../../model/patterns.ts";
import type { Progress } from "../../model/progress.ts";
import { wordOf, type Aig, type Literal } from "../logic/aig.ts";
import type { Circuit } from "../logic/circuit.ts";
import type { Rails } from "../logic/robust.ts";
import { routesOf } from "../logic/route.ts";
import { ScanTest } from "./scan-test.ts";
import { Solver } from "./solver.ts";

export interface GenerationSettings {
  /** How many patterns each path is to get. */
  count: number;
  launch: LaunchStyle;
  hold?: HeldPins;
  seed: number;
}

export interface Target {
  path: number;
  /** Positions in the set. Fewer than asked for where few distinct patterns exist. */
  patterns: number[];
  /** Why there are none, as a sentence. */
  reason?: string;
}

export interface GeneratedPatterns {
  /** Its inputs are all input ports and flops. A pattern is named `PATHNAME_n`, counted from 1. */
  set: PatternSet;
  targets: Target[];
}

const CONFLICT_LIMIT = 50_000;
const LANES = 32;
const SWEEPS = 3;
/** Batches of 32 beyond those that `count` needs, for where a batch repeats itself. */
const SPARE_BATCHES = 2;

const REASONS = {
  conflict: "No pattern sensitizes this path robustly.",
  "gave-up": "The solver gave up before it found a pattern.",
};

const randomWord = (random: Random): number => random.below(2 ** 32) | 0;

/**
 * Spreads 32 solutions apart by a random walk: each input in turn gets new values in both vectors, which a
 * lane keeps if `goal` is still true in it.
 */
function scatter(aig: Aig, goal: Literal, groups: number[][], words: Int32Array, random: Random): void {
  const cone = aig.cone([goal]);
  const inCone = new Set(cone);
  const relevant = groups.filter((group) => group.some((node) => inCone.has(node)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const index of random.permutation(relevant.length)) {
      const flips = relevant[index].map((node) => ({ node, lanes: randomWord(random) }));
      for (const { node, lanes } of flips) words[node] ^= lanes;
      aig.simulate(words, cone);
      const broken = ~wordOf(words, goal);
      for (const { node, lanes } of flips) words[node] ^= lanes & broken;
    }
  }
}

function vectorIn(words: Int32Array, columns: Rails[], lane: number): string {
  const isSet = (literal: Literal): number => (wordOf(words, literal) >> lane) & 1;
  return columns.map(([low, high]) => (isSet(high) ? "1" : isSet(low) ? "0" : "X")).join("");
}

/** Up to `count` distinct pairs of vectors that make all of `literals` true, or why there are none. */
function sample(
  test: ScanTest,
  solver: Solver,
  literals: Literal[],
  columns: Rails[][],
  count: number,
  random: Random,
): Omit<Pattern, "name">[] | string {
  const { aig, variables } = test;
  const answer = solver.solve(literals);
  if (answer.verdict !== "satisfied") return REASONS[answer.verdict];
  const values = answer.values();
  const goal = aig.all(literals);
  const words = new Int32Array(aig.size);
  const shown = aig.cone(columns.flat(2));
  const found = new Map<string, Omit<Pattern, "name">>();
  for (const [node, value] of values) words[node] = -value;
  for (let batch = 0; found.size < count && batch < count / LANES + SPARE_BATCHES; batch++) {
    for (const node of variables.flat()) if (!values.has(node)) words[node] = randomWord(random);
    scatter(aig, goal, variables, words, random);
    aig.simulate(words, shown);
    for (let lane = 0; lane < LANES && found.size < count; lane++) {
      const [first, second] = columns.map((vector) => vectorIn(words, vector, lane));
      found.set(first + second, { first, second });
    }
  }
  return [...found.values()];
}

/**
 * Two-vector patterns that sensitize each path robustly, as `sensitizedPaths` judges it with the same held
 * pins. The solver finds one; the others are drawn at random from those that can be reached from it.
 */
export async function generatePatterns(
  circuit: Circuit,
  paths: Path[],
  { count, launch, hold = {}, seed }: GenerationSettings,
  progress: Progress = () => {},
): Promise<GeneratedPatterns> {
  const test = new ScanTest(circuit, hold, launch);
  const random = new Random(seed);
  const patterns: Pattern[] = [];
  const solver = await Solver.start(test.aig, CONFLICT_LIMIT);
  try {
    const targets = routesOf(circuit, paths).map((route, i): Target => {
      progress("Generating patterns", i / paths.length);
      const { number: path, name } = paths[i];
      if ("reason" in route) return { path, patterns: [], reason: route.reason };
      const { literals, columns } = test.conditions(route);
      const found = sample(test, solver, literals, columns, count, random);
      if (typeof found === "string") return { path, patterns: [], reason: found };
      return {
        path,
        patterns: found.map((pair, n) => patterns.push({ name: `${name}_${n + 1}`, ...pair }) - 1),
      };
    });
    return { set: { inputs: test.inputs.map(({ name }) => name), patterns }, targets };
  } finally {
    solver.close();
  }
}
