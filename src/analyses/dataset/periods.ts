import { windowPs, type Path } from "../../model/design.ts";

export interface ClockPeriod {
  clock: string;
  periodPs: number;
  /** `half-cycle` means that only opposite edges were seen, so an even duty cycle is assumed. */
  from: "option" | "report" | "edges" | "half-cycle" | "other-clock";
  /** How many paths have more or less than one period from launch to capture. */
  scaledPaths: number;
}

/** Reports round their edges, so a half cycle can come to 0.49999. */
const ROUNDING = 0.004;

function periodOf(paths: Path[]): Pick<ClockPeriod, "periodPs" | "from"> {
  const stated = paths.find(({ periodPs }) => periodPs)?.periodPs;
  if (stated) return { periodPs: stated, from: "report" };
  const shortest = (some: Path[]): number =>
    some.reduce((least, path) => Math.min(least, windowPs(path)!), Infinity);
  const ownClock = paths.filter(({ launch, capture }) => launch!.clock === capture!.clock);
  const whole = shortest(ownClock.filter(({ launch, capture }) => launch!.edge === capture!.edge));
  if (whole < Infinity) return { periodPs: whole, from: "edges" };
  if (ownClock.length > 0) return { periodPs: 2 * shortest(ownClock), from: "half-cycle" };
  return { periodPs: shortest(paths), from: "other-clock" };
}

/**
 * Clock periods, which most reports do not state. A period is taken to be the shortest time between
 * like edges of a clock, which is wrong only where every reported path of it is multicycle.
 */
export class ClockPeriods {
  readonly clocks: ClockPeriod[] = [];
  private readonly cycles = new Map<Path, number>();

  constructor(paths: Path[], givenPs: Record<string, number> = {}) {
    const timed = paths.filter((path) => !path.exclusion && (windowPs(path) ?? 0) > 0);
    // Each corner may run a clock at its own period.
    for (const group of Map.groupBy(timed, (path) => `${path.corner} ${path.capture!.clock}`).values()) {
      const { clock } = group[0].capture!;
      const { periodPs, from } = Object.hasOwn(givenPs, clock)
        ? { periodPs: givenPs[clock], from: "option" as const }
        : periodOf(group);
      for (const path of group) {
        const exact = windowPs(path)! / periodPs;
        const quarters = Math.round(exact * 4) / 4;
        this.cycles.set(path, Math.abs(exact - quarters) < ROUNDING * exact ? quarters : exact);
      }
      const scaledPaths = group.filter((path) => this.cyclesOf(path) !== 1).length;
      this.clocks.push({ clock, periodPs, from, scaledPaths });
    }
  }

  /** Clock periods from launch to capture: what a measured period is multiplied by. */
  cyclesOf(path: Path): number {
    return this.cycles.get(path) ?? 1;
  }
}
