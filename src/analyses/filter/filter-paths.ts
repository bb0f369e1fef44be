import type { Circuit } from "../../circuit/logic/circuit.ts";
import { Clocks } from "../../circuit/logic/clocks.ts";
import { Constants } from "../../circuit/logic/constants.ts";
import type { Literal } from "../../circuit/logic/aig.ts";
import type { Value } from "../../circuit/logic/logic-function.ts";
import { routesOf, type Route } from "../../circuit/logic/route.ts";
import { TimeFrames } from "../../circuit/sat/time-frames.ts";
import { Random } from "../../learn/random.ts";
import type { Path } from "../../model/design.ts";
import type { FilterResult, FilterSettings, Witness } from "../../model/filter.ts";
import type { Progress } from "../../model/progress.ts";
import { countOf } from "../../model/words.ts";
import { ClockPeriods } from "../dataset/periods.ts";
import { decide } from "./decide.ts";
import { Requirements } from "./requirements.ts";
import { countVerdicts, summarise, type Verdict } from "./summary.ts";

interface Candidate {
  path: number;
  route: Route;
  domain?: string;
  launchesLast: boolean;
}

/** Gives a test of whether a path is captured no later than its domain's next edge, so that the last one launched it. */
function launchTest(
  circuit: Circuit,
  clocks: Clocks,
  periods: ClockPeriods,
  found: { path: Path; route: Route }[],
): (path: Path, route: Route) => boolean {
  // A clock gate can divide a clock, and one cycle of the report's clock is then several of the domain's.
  const undivided = new Set<string>();
  for (const { path, route } of found) {
    for (const end of ["launch", "capture"] as const) {
      const [clocking, clock] = [clocks.of(route[end]), path[end]?.clock ?? ""];
      if (clocking && (clocking.enables.length === 0 || circuit.findInput(clock) === clocking.root))
        undivided.add(`${clocking.root} ${clock}`);
    }
  }
  return (path, route) =>
    !path.exclusion &&
    path.launch?.clock === path.capture?.clock &&
    periods.cyclesOf(path) <= 1 &&
    undivided.has(`${clocks.of(route.launch)?.root} ${path.launch?.clock}`);
}

function witnessOf(
  path: number,
  cycles: TimeFrames,
  frames: number,
  literals: Literal[],
  valueOf: (node: number) => Value,
): Witness {
  const chosen = Array.from(cycles.aig.cone(literals)).flatMap((node) => {
    const freedom = cycles.freedoms.get(node);
    return freedom ? { ...freedom, value: valueOf(node) } : [];
  });
  return {
    path,
    cycles: Array.from({ length: frames + 1 }, (_, cycle) => {
      const own = chosen.filter(({ age }) => age === frames - cycle);
      return {
        values: Object.fromEntries(
          own.filter(({ isPulse }) => !isPulse).map(({ name, value }) => [name, value]),
        ),
        resets: own.filter(({ isPulse, value }) => isPulse && value === 1).map(({ name }) => name),
      };
    }),
  };
}

/** Time-frame expansion: which paths can be launched and propagated after some earlier cycles from any state. */
export class PathFilter {
  readonly #circuit: Circuit;
  readonly #settings: FilterSettings;
  readonly #constants: Constants;
  readonly #clocks: Clocks;
  readonly #candidates: Candidate[];
  readonly #unmatched = new Map<number, Verdict>();

  constructor(circuit: Circuit, paths: Path[], settings: FilterSettings) {
    this.#circuit = circuit;
    this.#settings = settings;
    this.#constants = new Constants(circuit, settings.hold);
    this.#clocks = new Clocks(circuit, this.#constants);
    const loops = new Set(this.#constants.loops);
    const found = routesOf(circuit, paths).flatMap((route, i) => {
      const looped = "steps" in route ? route.steps.find(({ net }) => loops.has(net)) : undefined;
      if ("steps" in route && !looped) return { path: paths[i], route };
      const reason =
        "reason" in route
          ? route.reason
          : `The path runs through a combinational loop at ${looped!.driver.gate.name}.`;
      this.#unmatched.set(paths[i].number, { kind: "undecided", reason });
      return [];
    });
    const launchesLast = launchTest(
      circuit,
      this.#clocks,
      new ClockPeriods(paths, settings.periodsPs),
      found,
    );
    this.#candidates = found.map(({ path, route }) => ({
      path: path.number,
      route,
      domain: this.#clocks.domainOf(route),
      launchesLast: launchesLast(path, route),
    }));
    // Paths to one endpoint share their cone, and what the solver has learnt about it.
    const endOf = ({ route }: Candidate): number => (route.steps.at(-1) ?? route.start).net;
    this.#candidates.sort((a, b) => endOf(a) - endOf(b));
  }

  /** A path that some number of frames removes is not asked about again, so more frames never bring it back. */
  async run(progress: Progress = () => {}): Promise<FilterResult> {
    const verdicts = new Map(this.#unmatched);
    const byFrames: FilterResult["byFrames"] = [];
    for (let frames = 0; frames <= this.#settings.frames; frames++) {
      const open = this.#candidates.filter(({ path }) => verdicts.get(path)?.kind !== "removed");
      for (const [path, verdict] of await this.#check(open, frames, progress)) verdicts.set(path, verdict);
      byFrames.push({ frames, ...countVerdicts(verdicts) });
    }
    return summarise(this.#circuit, this.#constants.loops, verdicts, byFrames);
  }

  /** A witness for each of these paths that is kept, in the order of their numbers. */
  async witnesses(paths: number[], progress: Progress = () => {}): Promise<Witness[]> {
    const wanted = new Set(paths);
    const witnesses: Witness[] = [];
    const candidates = this.#candidates.filter(({ path }) => wanted.has(path));
    await this.#check(candidates, this.#settings.frames, progress, witnesses);
    return witnesses.sort((a, b) => a.path - b.path);
  }

  async #check(
    candidates: Candidate[],
    frames: number,
    progress: Progress,
    witnesses?: Witness[],
  ): Promise<Map<number, Verdict>> {
    const { conflictLimit, seed } = this.#settings;
    const step = `Checking paths after ${countOf(frames, "earlier cycle")}`;
    const verdicts = new Map<number, Verdict>();
    progress(step, 0);
    for (const [domain, group] of Map.groupBy(candidates, (candidate) => candidate.domain)) {
      const cycles = new TimeFrames(this.#circuit, this.#constants, this.#clocks, domain, frames);
      const requirements = new Requirements(this.#circuit, this.#constants, cycles);
      const needs = group.map(({ route, launchesLast }) =>
        requirements.of(route, launchesLast && frames > 0),
      );
      const questions = needs.map((own) => own.map(({ literal }) => literal));
      const decisions = await decide(cycles.aig, questions, conflictLimit, new Random(seed), {
        progress: (fraction) => progress(step, (verdicts.size + fraction * group.length) / candidates.length),
        satisfied:
          witnesses &&
          ((i, valueOf) => witnesses.push(witnessOf(group[i].path, cycles, frames, questions[i], valueOf))),
      });
      decisions.forEach((decision, i) => {
        const wordsFor = (core: Literal[]): string[] =>
          core
            .map((literal) => questions[i].indexOf(literal))
            .sort((a, b) => a - b)
            .map((at) => needs[i][at].words());
        verdicts.set(
          group[i].path,
          decision.verdict === "removed"
            ? { kind: "removed", frames, needs: wordsFor(decision.core) }
            : decision.verdict === "kept"
              ? { kind: "kept" }
              : {
                  kind: "undecided",
                  reason: `The solver gave up after ${countOf(conflictLimit, "conflict")}.`,
                },
        );
      });
    }
    return verdicts;
  }
}
