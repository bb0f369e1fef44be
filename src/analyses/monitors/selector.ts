import { assignToPoints, KernelSpace, type Assignment } from "../../learn/clustering/kernel-space.ts";
import { valueOf, without, type CoverProblem } from "../../learn/cover/problem.ts";
import { quickCover, solveCover } from "../../learn/cover/solve.ts";
import type { KernelTerm } from "../../learn/kernels/kernel.ts";
import { Random } from "../../learn/random.ts";
import { ranks } from "../../learn/statistics.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { CoverProof, Method, MonitorSettings, Resolution } from "../../model/monitors.ts";
import { FUZZINESS, fuzzyClustering, representatives } from "./by-clusters.ts";
import { openPlaces, type Candidates } from "./candidates.ts";
import { crossings, effectSpace, type EffectSpace } from "./effects.ts";
import { chooseForDiagnosis } from "./for-diagnosis.ts";
import { pathKernel } from "./path-kernel.ts";

/** Which of the chosen paths each candidate belongs with, and how firmly. */
export interface Grouping {
  monitor: Int32Array;
  membership: Float64Array;
  fuzziness: number;
}

export interface Choice {
  /** Indexes the candidates, and begins with those that were settled beforehand. */
  chosen: number[];
  proof?: CoverProof;
  resolution?: Resolution;
  /** From a method that clusters. */
  grouping?: Grouping;
  /** The objective of that clustering. */
  spread?: number;
  warnings?: Diagnostic[];
}

/** Chooses among one set of candidates, by any method and for any count. */
export class Selector {
  readonly space: EffectSpace;
  /** The paths that are on the tester or must be taken. */
  readonly settled: number[];
  private readonly candidates: Candidates;
  private readonly settings: MonitorSettings;
  /** The other candidates, the most critical first. */
  private readonly free: number[];
  private terms?: KernelTerm[];
  private clusterable?: KernelSpace;

  constructor(candidates: Candidates, settings: MonitorSettings) {
    this.candidates = candidates;
    this.settings = settings;
    this.space = effectSpace(candidates.paths, settings);
    this.settled = [...candidates.existing, ...candidates.required];
    this.free = [...new Set(candidates.paths.keys()).difference(new Set(this.settled))];
  }

  get kernel(): KernelTerm[] {
    return (this.terms ??= pathKernel(this.candidates.paths, this.space, this.settings));
  }

  get kernelSpace(): KernelSpace {
    return (this.clusterable ??= new KernelSpace(this.kernel, this.settings.seed));
  }

  async choose(method: Method, count: number): Promise<Choice> {
    const open = openPlaces(this.candidates, count);
    if (open === 0 && method !== "diagnosis") return { chosen: this.settled };
    switch (method) {
      case "cover":
        return this.byCover(open);
      case "diagnosis":
        return chooseForDiagnosis(
          this.candidates.paths,
          this.space,
          this.settings.features,
          this.settled,
          open,
        );
      case "fcm":
      case "kmeans":
        return this.byClusters(method, open);
      case "random":
        return { chosen: this.atRandom(count, new Random(this.settings.seed)) };
      case "critical":
        return { chosen: [...this.settled, ...this.free.slice(0, open)] };
    }
  }

  atRandom(count: number, random: Random): number[] {
    const draw = random.permutation(this.free.length).slice(0, openPlaces(this.candidates, count));
    return [...this.settled, ...Array.from(draw, (i) => this.free[i])];
  }

  /** As `choose` by cover, without the integer program. */
  coverQuickly(count: number): number[] {
    const { problem, order } = this.coverProblem();
    const chosen = quickCover(problem, openPlaces(this.candidates, count), this.settings.seed);
    return [...this.settled, ...chosen.map((set) => order[set])];
  }

  /** Puts every candidate with the chosen path that it is most like. */
  groupAround(chosen: number[]): Grouping {
    const { fuzziness = FUZZINESS[0] } = this.settings;
    const assignment = assignToPoints(this.kernel, chosen, fuzziness);
    return groupingOf(assignment, (cluster) => chosen[cluster], chosen, fuzziness);
  }

  /** What the settled paths leave to cover, with the typical and critical paths first. */
  coverProblem(): { problem: CoverProblem; order: number[] } {
    const { sets } = this.space;
    const frequencies = crossings(this.space, this.free);
    const rarity = ranks(
      this.free.map(
        (path) => -sets[path].reduce((sum, e) => sum + frequencies[e], 0) / (sets[path].length || 1),
      ),
    );
    const order = [...this.free.keys()]
      .sort((a, b) => a + rarity[a] - (b + rarity[b]))
      .map((i) => this.free[i]);
    const left = without(
      this.space,
      this.settled.map((path) => sets[path]),
    );
    return {
      problem: { sets: order.map((path) => sets[path]), weights: left.weights, needs: left.needs },
      order,
    };
  }

  private async byCover(open: number): Promise<Choice> {
    const { problem, order } = this.coverProblem();
    const { seed, timeLimitS: seconds } = this.settings;
    const { chosen, value, bound, timedOut } = await solveCover(problem, open, { seed, seconds });
    const granted = valueOf(this.space, this.settled);
    const whole = valueOf(this.space, [...this.space.sets.keys()]);
    const message = "The time limit ended the search, so another run may choose other paths.";
    return {
      chosen: [...this.settled, ...chosen.map((set) => order[set])],
      proof: { bound: (granted + bound) / whole, gap: (bound - value) / (granted + bound), timedOut },
      warnings: timedOut ? [{ code: "monitors.timed-out", message }] : [],
    };
  }

  private async byClusters(method: "fcm" | "kmeans", open: number): Promise<Choice> {
    const { fit, fuzziness, warnings } =
      method === "fcm"
        ? await fuzzyClustering(this.kernelSpace, open, this.settings.fuzziness)
        : { fit: await this.kernelSpace.kMeans(open), fuzziness: 1, warnings: [] };
    const assignment = this.kernelSpace.assign(fit, fuzziness);
    const byCluster = representatives(
      assignment,
      method === "fcm" ? "membership" : "distance",
      this.space,
      this.settled,
    );
    // Where clusters are empty or too few, the paths that they describe worst make up the count.
    const outliers = this.free.toSorted((a, b) => assignment.distance[b] - assignment.distance[a]);
    const chosen = [...new Set([...this.settled, ...byCluster.values(), ...outliers])].slice(
      0,
      this.settled.length + open,
    );
    return {
      chosen,
      grouping: groupingOf(assignment, (cluster) => byCluster.get(cluster)!, chosen, fuzziness),
      spread: fit.objective,
      warnings,
    };
  }
}

/** A chosen path always stands for itself, even beside one that is just like it. */
function groupingOf(
  { cluster, membership }: Assignment,
  monitorOf: (cluster: number) => number,
  chosen: number[],
  fuzziness: number,
): Grouping {
  const monitor = cluster.map(monitorOf);
  for (const path of chosen) monitor[path] = path;
  return { monitor, membership, fuzziness };
}
