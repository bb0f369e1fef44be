import { boundsOf, type Bounds } from "../../learn/maxima/maximum.ts";
import { fitMaxima, type MaximaFit } from "../../learn/maxima/propagation.ts";
import { learnWeighted } from "../../learn/maxima/weighted.ts";
import { Random } from "../../learn/random.ts";
import { Z_95 } from "../../learn/regression/distributions.ts";
import { median } from "../../learn/statistics.ts";
import { EXACT } from "../../model/silicon.ts";
import type { SpeedpathSettings } from "../../model/speedpaths.ts";
import { DelayPrior, type TimedPath } from "./delay-prior.ts";
import type { Evidence, PatternReading } from "./evidence.ts";

/** A path is pinned down where it is a pattern's slowest with at least this chance. */
const PINNING_CHANCE = 0.9;
const DRAW_PAIRS = 100;
/**
 * Inputs that switch together and the tester's step only ever add to a path's delay. Noise that is uniform from
 * zero has a mean of √3 deviations, which is taken off again, up to this share.
 */
const MOST_PUSH_OUT = 0.01;

/** What is learned from some patterns. Every time here is a clock period, by index in `Evidence.paths`. */
export class Learning {
  readonly evidence: Evidence;
  readonly bounds: Bounds;
  /** The readings that some listed path can explain. The learners see no others. */
  readonly explained: PatternReading[];
  private fitted?: { prior: DelayPrior; fit: MaximaFit };

  constructor(evidence: Evidence) {
    this.evidence = evidence;
    this.bounds = boundsOf(evidence.readings, evidence.paths.length);
    this.explained = evidence.readings.filter(
      ({ members }, k) => members.length > 0 && !this.bounds.unexplained[k],
    );
  }

  /** Silicon over the timing report, typically. */
  get speed(): number {
    const reportPs = (most: number, i: number): number => Math.max(most, this.evidence.paths[i].reportPs);
    const ratio = median(this.explained.map(({ members, value }) => value / members.reduce(reportPs, 0)));
    return Number.isFinite(ratio) ? ratio : 1;
  }

  get model(): { prior: DelayPrior; fit: MaximaFit } {
    if (!this.fitted) {
      const prior = new DelayPrior(this.evidence.paths, this.speed);
      this.fitted = { prior, fit: fitMaxima(this.explained, prior.linear) };
    }
    return this.fitted;
  }

  periodsPs(method: SpeedpathSettings["method"]): Float64Array {
    if (method === "weighted") return learnWeighted(this.explained, this.evidence.paths.length);
    return this.model.fit.mean.map((ps, i) => this.clipped(this.withoutPushOut(ps), i));
  }

  /** For a path that no pattern sensitizes. */
  predictPs(path: TimedPath): number {
    return this.withoutPushOut(this.model.prior.predict(path, this.model.fit.effects));
  }

  intervalPs(i: number): number[] {
    const { mean, variance } = this.model.fit;
    const centrePs = this.clipped(this.withoutPushOut(mean[i]), i);
    return [-Z_95, Z_95].map((z) => this.clipped(centrePs + z * Math.sqrt(variance[i]), i));
  }

  /** Each path's chance of being among the `top` slowest, from joint draws: paths that share gates move together. */
  chances(top: number, seed: number): Float64Array {
    const { fit } = this.model;
    const centresPs = this.periodsPs("model");
    const random = new Random(seed);
    const counts = new Float64Array(centresPs.length);
    for (let pair = 0; pair < DRAW_PAIRS; pair++) {
      const errorsPs = fit.drawErrors(random);
      for (const sign of [1, -1]) {
        const drawnPs = centresPs.map((ps, i) =>
          Math.min(ps + sign * errorsPs[i], this.bounds.upper[i] * (1 + fit.noise)),
        );
        const cutPs = drawnPs.toSorted().at(-top)!;
        for (let i = 0; i < counts.length; i++) if (drawnPs[i] >= cutPs) counts[i]++;
      }
    }
    return counts.map((count) => count / (2 * DRAW_PAIRS));
  }

  /** For each path, the positions of the readings that have it. */
  readingsOf(): number[][] {
    const positions = this.evidence.paths.map((): number[] => []);
    this.evidence.readings.forEach(({ members }, k) => members.forEach((i) => positions[i].push(k)));
    return positions;
  }

  /** The sets of paths that no pattern tells apart, in the given order of paths. */
  groups(order = [...this.evidence.paths.keys()]): number[][] {
    const positions = this.readingsOf();
    return [...Map.groupBy(order, (i) => positions[i].join()).values()].filter((group) => group.length > 1);
  }

  /** For each reading that has a value, its likeliest slowest path. One in a group is never pinned down. */
  limiters(): Map<PatternReading, { index: number; chance: number; pinned: boolean }> {
    const grouped = new Set(this.groups().flat());
    const entries = this.explained.flatMap((reading, k) => {
      if (reading.side !== EXACT) return [];
      const shares = this.model.fit.shares[k];
      const chance = shares.reduce((most, share) => Math.max(most, share));
      const index = reading.members[shares.indexOf(chance)];
      return [[reading, { index, chance, pinned: chance >= PINNING_CHANCE && !grouped.has(index) }] as const];
    });
    return new Map(entries);
  }

  private withoutPushOut(periodPs: number): number {
    return periodPs * (1 - Math.min(Math.sqrt(3) * this.model.fit.noise, MOST_PUSH_OUT));
  }

  private clipped(periodPs: number, i: number): number {
    return Math.max(this.bounds.lower[i], Math.min(periodPs, this.bounds.upper[i]));
  }
}

/** Indexes of `paths`, slowest first. The timing report breaks ties. */
export function slowestFirst(paths: TimedPath[], periodsPs: ArrayLike<number>): number[] {
  return [...paths.keys()].sort(
    (a, b) =>
      periodsPs[b] - periodsPs[a] ||
      paths[b].reportPs - paths[a].reportPs ||
      paths[a].path.number - paths[b].path.number,
  );
}
