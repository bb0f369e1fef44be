import { LinearPrior, type Family } from "../../learn/maxima/linear-prior.ts";
import { RowsByKey } from "../../learn/regression/matrix.ts";
import { mean } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";

/** A path on the tester's scale, where a half-cycle path needs twice its delay. */
export interface TimedPath {
  path: Path;
  /** Clock periods from launch to capture. */
  cycles: number;
  /** The clock period that the timing report says it needs. */
  reportPs: number;
}

const [SPEED, OFFSET, CELL, GATE, OWN] = [0, 1, 2, 3, 4];
/** Each effect is a share of the delay that it applies to. The last three are only first guesses. */
const FAMILIES: Family[] = [
  { deviation: 0.1, fixed: true },
  { deviation: 0.1, fixed: true },
  { deviation: 0.1 },
  { deviation: 0.05 },
  { deviation: 0.01 },
];
/** Multiplications in one solve, of which a fit takes a few dozen. */
const MOST_WORK = 2e9;

/** What silicon may do to the timing report: change overall speed, each cell type, each gate and each path. */
export class DelayPrior {
  readonly linear: LinearPrior;
  /** False where the paths overlap so much that gates had to be left out. */
  readonly hasGates: boolean;
  private readonly speed: number;
  private readonly typicalPs: number;
  private effectOf = new Map<string, number>();

  /** `speed` is a rough ratio of silicon to the report. */
  constructor(paths: TimedPath[], speed: number) {
    this.speed = speed;
    this.typicalPs = mean(paths.map(({ reportPs }) => Math.abs(reportPs))) || 1;
    const withGates = this.build(paths, true);
    this.hasGates = withGates !== undefined;
    this.linear = withGates ?? this.build(paths, false)!;
  }

  /** The period that a path would need, given the effects that were learned on others. */
  predict(timed: TimedPath, effects: Float64Array): number {
    let periodPs = this.speed * timed.reportPs;
    this.visit(timed, this.hasGates, (_, key, ps) => {
      const effect = this.effectOf.get(key);
      if (effect !== undefined) periodPs += ps * effects[effect];
    });
    return periodPs;
  }

  /** The learned deviations of cell types and of single gates, as shares of their delay. */
  spreads(deviations: number[]): { cellSigma?: number; gateSigma?: number } {
    const hasStages = this.effectOf.keys().some((key) => key.startsWith("cell "));
    if (!hasStages) return {};
    return { cellSigma: deviations[CELL], gateSigma: this.hasGates ? deviations[GATE] : undefined };
  }

  private build(paths: TimedPath[], withGates: boolean): LinearPrior | undefined {
    const columns = new RowsByKey<string>();
    const familyOf: number[] = [];
    paths.forEach((timed, i) =>
      this.visit(timed, withGates, (family, key, ps) => columns.add(key, i, ps) && familyOf.push(family)),
    );
    this.effectOf = columns.rowOf;
    const base = Float64Array.from(paths, ({ reportPs }) => this.speed * reportPs);
    const mostWork = withGates ? MOST_WORK : Infinity;
    return LinearPrior.within(mostWork, base, columns.matrix(paths.length), familyOf, FAMILIES);
  }

  private visit(
    { path, cycles, reportPs }: TimedPath,
    withGates: boolean,
    onEffect: (family: number, key: string, ps: number) => unknown,
  ): void {
    const { speed, typicalPs } = this;
    onEffect(SPEED, "speed", speed * reportPs);
    onEffect(OFFSET, "offset", speed * typicalPs);
    onEffect(OWN, `path ${path.number}`, speed * typicalPs);
    for (const { cell, instance, edge, cellPs } of path.stages) {
      onEffect(CELL, `cell ${cell} ${edge}`, (speed * cellPs) / cycles);
      if (withGates) onEffect(GATE, `gate ${instance} ${edge}`, (speed * cellPs) / cycles);
    }
  }
}
