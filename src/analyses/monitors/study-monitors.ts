import { elbowOf } from "../../learn/clustering/elbow.ts";
import { KernelSpace } from "../../learn/clustering/kernel-space.ts";
import { greedyCover } from "../../learn/cover/greedy.ts";
import { valueOf } from "../../learn/cover/problem.ts";
import { Random } from "../../learn/random.ts";
import { mean } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import {
  METHODS,
  type InjectionResult,
  type Method,
  type Monitor,
  type MonitorSelection,
  type MonitorSettings,
  type MonitorStudy,
} from "../../model/monitors.ts";
import type { Progress } from "../../model/progress.ts";
import type { Candidates } from "./candidates.ts";
import { coverageOf } from "./effects.ts";
import { ERRORS, injectErrors, TRIALS } from "./injection.ts";
import { Selector } from "./selector.ts";

/** The paper's curves end here. */
const LARGEST_COUNT = 500;
const RUNGS = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1];
const RANDOM_DRAWS = 30;
const EXAMPLE_RISK = { share: 0.1, weight: 10 };

type Chosen = Record<Exclude<Method, "random">, number[]>;

function candidatesOf(all: Path[], { clusters, monitors }: MonitorSelection): Candidates {
  const inRole = (role: Monitor["role"]): number[] =>
    monitors.flatMap((monitor) => (monitor.role === role ? clusters.path.indexOf(monitor.path) : []));
  return {
    paths: clusters.path.map((path) => all[path - 1]),
    existing: inRole("existing"),
    required: inRole("required"),
  };
}

/** Counts from a few up to the paper's largest, or up to `count` if that is larger. */
function ladderFor(count: number, { paths, existing, required }: Candidates): number[] {
  const available = paths.length - existing.length - required.length;
  const largest = Math.max(count - required.length, Math.min(LARGEST_COUNT, Math.ceil(available / 2)));
  const counts = RUNGS.map((share) => required.length + Math.ceil(share * largest));
  return [...new Set(counts)];
}

/** Every method's paths at one count. `cover` is left to the caller, who knows how much effort it deserves. */
async function chooseByAll(
  selector: Selector,
  count: number,
  cover: number[],
): Promise<{ chosen: Chosen; spread?: number }> {
  const by = async (method: Method): Promise<number[]> => (await selector.choose(method, count)).chosen;
  const { chosen: fcm, spread } = await selector.choose("fcm", count);
  return {
    chosen: {
      cover,
      fcm,
      diagnosis: await by("diagnosis"),
      kmeans: await by("kmeans"),
      critical: await by("critical"),
    },
    spread,
  };
}

function inject(selector: Selector, count: number, chosen: Chosen, seed: number): InjectionResult {
  const chooser = (method: Method) => (random: Random) =>
    method === "random" ? selector.atRandom(count, random) : chosen[method];
  return injectErrors(
    selector.space,
    METHODS.map((method) => [method, chooser(method)]),
    seed,
  );
}

/** The experiment with the weights that the selection was not made with: none, or an example of some. */
async function injectOtherwise(
  candidates: Candidates,
  settings: MonitorSettings,
  count: number,
): Promise<{ result: InjectionResult; exampleCells?: string[] }> {
  const cells = [...new Set(candidates.paths.flatMap(({ stages }) => stages.map(({ cell }) => cell)))].sort();
  const draw = new Random(settings.seed)
    .permutation(cells.length)
    .slice(0, Math.ceil(EXAMPLE_RISK.share * cells.length));
  const exampleCells = settings.weights.length > 0 ? undefined : Array.from(draw, (i) => cells[i]);
  const weights = exampleCells?.map((cell): [string, number] => [cell, EXAMPLE_RISK.weight]) ?? [];
  const selector = new Selector(candidates, { ...settings, weights, timeLimitS: undefined });
  const { chosen } = await chooseByAll(selector, count, (await selector.choose("cover", count)).chosen);
  return { result: inject(selector, count, chosen, settings.seed), exampleCells };
}

/** The length of the greedy choice that first covers everything, which the best choice can only beat. */
function countForAll(selector: Selector): number {
  const { problem } = selector.coverProblem();
  const all = valueOf(problem, [...problem.sets.keys()]);
  const order = greedyCover(
    problem,
    problem.needs.reduce((sum, need) => sum + need, 0),
  );
  let [low, high] = [0, order.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (valueOf(problem, order.slice(0, middle)) < all) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sets a selection beside every other method and count, on the same candidates and effects. */
export async function studyMonitors(
  all: Path[],
  settings: MonitorSettings,
  selection: MonitorSelection,
  progress: Progress = () => {},
): Promise<MonitorStudy> {
  const candidates = candidatesOf(all, selection);
  const selector = new Selector(candidates, { ...settings, timeLimitS: undefined });
  const count = selection.monitors.length - candidates.existing.length;
  const own = selection.monitors.map(({ path }) => selection.clusters.path.indexOf(path));
  const ladder = ladderFor(count, candidates);
  const counts = [...new Set([...ladder, count])].sort((a, b) => a - b);

  const rungs: { chosen: Chosen; spread?: number }[] = [];
  for (const one of counts) {
    progress("Comparing the methods", rungs.length / counts.length);
    const isOwn = one === count && settings.method === "cover";
    rungs.push(await chooseByAll(selector, one, isOwn ? own : selector.coverQuickly(one)));
  }
  const random = new Random(settings.seed);
  const coverageAt = (method: Method, rung: number): number =>
    method === "random"
      ? mean(
          Array.from({ length: RANDOM_DRAWS }, () =>
            coverageOf(selector.space, selector.atRandom(counts[rung], random)),
          ),
        )
      : coverageOf(selector.space, rungs[rung].chosen[method]);
  const { objective: whole } = await selector.kernelSpace.kMeans(1);
  const elbow = rungs.map(({ spread = whole }) => (whole > 0 ? spread / whole : 0));

  progress("Injecting errors");
  const asSelected = inject(selector, count, rungs[counts.indexOf(count)].chosen, settings.seed);
  const { result: otherwise, exampleCells } = await injectOtherwise(candidates, settings, count);
  const [plain, weighted] = exampleCells ? [asSelected, otherwise] : [otherwise, asSelected];
  return {
    counts,
    curves: METHODS.map((method) => ({
      method,
      coverage: counts.map((_, rung) => coverageAt(method, rung)),
    })),
    elbow,
    // Over the ladder alone, or the suggestion would tend to echo the count that was asked for.
    suggestedCount: elbowOf(
      ladder,
      ladder.map((one) => elbow[counts.indexOf(one)]),
    ),
    countForAll: candidates.required.length + countForAll(selector),
    injection: { errors: ERRORS, trials: TRIALS, plain, weighted, exampleCells },
    map: mapOf(selector, candidates, own, settings.seed),
  };
}

function mapOf(
  selector: Selector,
  { paths }: Candidates,
  monitors: number[],
  seed: number,
): MonitorStudy["map"] {
  const usual = selector.kernelSpace;
  const { sample, coordinates } =
    usual.sample.length === paths.length ? usual : new KernelSpace(selector.kernel, seed, monitors);
  const [x, y] = [0, 1].map((axis) => coordinates.map((point) => Number(point[axis].toPrecision(4))));
  return { path: Array.from(sample, (index) => paths[index].number), x, y };
}
