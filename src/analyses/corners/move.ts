import { medianOr } from "../../circuit/delay/printed.ts";
import { evenSample } from "../../learn/statistics.ts";
import { windowPs, type DesignStage, type Path, type Sensitivity } from "../../model/design.ts";
import type { ClockEdge } from "../../model/timing.ts";
import { gainOf, type Reason } from "../retime/time-path.ts";
import { checkKey, type CornerCheck, type CornerStage, type CornerTimer } from "./corner-timer.ts";
import { blend, heaviest, type Weights } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";

/** A path at another corner. */
export interface MovedPath {
  path: Path;
  /** The parts that could not be timed, and were scaled as the typical gate was. */
  scaled: ("clock" | "setup")[];
  /** How much of the change is theirs. */
  scaledPs: number;
}

const TYPICAL_SAMPLE = 200;

const delayPs = ({ cellPs, wirePs = 0 }: DesignStage): number => cellPs + wirePs;
const totalPs = (stages: DesignStage[] = []): number => stages.reduce((sum, one) => sum + delayPs(one), 0);
const times = (value: number | undefined, factor: number): number | undefined => value && value * factor;
const ratioOf = (after: number, before: number): number => (before > 0 && after > 0 ? after / before : 1);

/** The report's residual carries across, so a delay that the tables leave alone stays exactly as printed. */
function carried(printedPs: number, beforePs: number, afterPs: number): number {
  return printedPs + gainOf(printedPs, beforePs) * (afterPs - beforePs);
}

/**
 * What the report gives back for the clock gates that launch and capture share. It is not stored, but it is
 * all that the parts of a path leave of its prediction.
 */
function pessimismPs(path: Path): number {
  const { launch, capture, stages, inputDelayPs = 0, setupPs = 0, uncertaintyPs = 0, predictedPs } = path;
  const [launchPs, capturePs] = [launch?.latencyPs ?? 0, capture?.latencyPs ?? 0];
  const partsPs = launchPs + inputDelayPs + totalPs(stages) + setupPs + uncertaintyPs - capturePs;
  return Math.max(Math.min(partsPs - predictedPs!, launchPs, capturePs), 0);
}

/** What a move does to the clock gates that launch and capture share, else to the whole capture clock. */
function sharedClockFactor({ launch, capture }: Path, moved?: ClockEdge<DesignStage>): number {
  const shared =
    capture?.stages?.filter((stage, i) => stage.instance === launch?.stages?.[i]?.instance) ?? [];
  if (shared.length === 0) return ratioOf(moved?.latencyPs ?? 0, capture?.latencyPs ?? 0);
  return ratioOf(totalPs(moved!.stages!.slice(0, shared.length)), totalPs(shared));
}

/**
 * Moves one report's paths to the corner that some weights stand for. Gates, wires, the clock tree and setup
 * are timed again. Derates stay the same share, and pessimism the same share of the shared clock path.
 * Uncertainty and the delays outside ports are constraints, and stay as they are.
 */
export class Move {
  readonly #timer: CornerTimer;
  readonly #corners: Corner[];
  readonly #weights: number[];
  /** The corner that sensitivities are worked out at, where they are wanted. */
  readonly #nearest?: Corner;
  readonly #stages = new Map<DesignStage, DesignStage | Reason>();
  readonly #scaled = new Map<DesignStage, DesignStage>();
  readonly #setupSensitivities = new Map<string, Sensitivity>();
  #typical?: number;

  constructor(timer: CornerTimer, weights: Weights, withSensitivities = false) {
    this.#timer = timer;
    this.#corners = [...weights.keys()];
    this.#weights = [...weights.values()];
    if (withSensitivities) this.#nearest = heaviest(weights);
  }

  /** For a path with a prediction. At the report's own corner, even one that cannot be timed is where it should be. */
  path(path: Path): MovedPath | Reason {
    const stays = this.#corners.length === 1 && this.#corners[0] === this.#timer.origin;
    if (!stays && path.stages.length === 0 && path.inputDelayPs === undefined) return "without stages";
    const stages: DesignStage[] = [];
    for (const stage of path.stages) {
      const moved = this.#stage(stage);
      if (typeof moved === "string" && !stays) return moved;
      stages.push(typeof moved === "string" ? stage : moved);
    }

    const check = this.#check(path);
    const launchScale = ratioOf(stages[0]?.inputSlewPs ?? 0, path.stages[0]?.inputSlewPs ?? 0);
    const launch = this.#clock(path.launch, launchScale);
    const capture = this.#clock(path.capture, check?.clockScale);
    const isPort = path.endPin === undefined;
    const scaledSetupPs = check || isPort ? 0 : (path.setupPs ?? 0) * (this.#typicalFactor() - 1);
    const setupChangePs = check?.changePs ?? scaledSetupPs;
    const arrivalChangePs = launch.changePs + totalPs(stages) - totalPs(path.stages);
    const pessimismChangePs = pessimismPs(path) * (sharedClockFactor(path, capture.clock) - 1);
    const changePs = arrivalChangePs + setupChangePs - capture.changePs - pessimismChangePs;
    const plus = (value: number | undefined, ps: number): number | undefined =>
      value === undefined ? undefined : value + ps;
    const slackPs = plus(path.slackPs, -changePs);
    return {
      path: {
        ...path,
        stages,
        launch: launch.clock,
        capture: capture.clock,
        endSlewPs: times(path.endSlewPs, check?.dataScale ?? 1),
        arrivalPs: plus(path.arrivalPs, arrivalChangePs),
        setupPs: plus(path.setupPs, setupChangePs),
        setupSensitivity: check && this.#setupSensitivity(path),
        slackPs,
        violated: stays || slackPs === undefined ? path.violated : slackPs < 0,
        predictedPs: path.predictedPs! + changePs,
      },
      scaled: [
        ...(launch.scaledPs !== 0 || capture.scaledPs !== 0 ? (["clock"] as const) : []),
        ...(scaledSetupPs === 0 ? [] : (["setup"] as const)),
      ],
      scaledPs: Math.abs(launch.scaledPs - capture.scaledPs) + Math.abs(scaledSetupPs),
    };
  }

  #blend<Field extends string>(values: Record<Field, number>[], field: Field): number {
    return blend(
      values.map((value) => value[field]),
      this.#weights,
    );
  }

  #stage(stage: DesignStage): DesignStage | Reason {
    if (!this.#stages.has(stage)) this.#stages.set(stage, this.#retime(stage));
    return this.#stages.get(stage)!;
  }

  #retime(stage: DesignStage): DesignStage | Reason {
    const timings = [this.#timer.origin, ...this.#corners].map((one) => this.#timer.stageAt(one, stage));
    const reason = timings.find((timing) => typeof timing === "string");
    if (reason !== undefined) return reason;
    const [before, ...each] = timings as CornerStage[];
    const after = (field: keyof CornerStage): number => this.#blend(each, field);
    const factorOn = (field: keyof CornerStage): number => ratioOf(after(field), before[field]);
    const moved: DesignStage = {
      ...stage,
      cellPs: carried(stage.cellPs, before.cellPs, after("cellPs")),
      wirePs: stage.wirePs && carried(stage.wirePs, before.wirePs, after("wirePs")),
      inputSlewPs: times(stage.inputSlewPs, factorOn("inputSlewPs")),
      slewPs: times(stage.slewPs, factorOn("slewPs")),
      load: times(stage.load, factorOn("loadFf")),
      loadFf: times(stage.loadFf, factorOn("loadFf")),
    };
    if (this.#nearest) {
      const gain = gainOf(moved.cellPs, each[this.#corners.indexOf(this.#nearest)].cellPs);
      const { slewPs, wireCapacitancePs } = this.#timer.stageSensitivity(this.#nearest, stage);
      moved.sensitivity = { slewPs: gain * slewPs, wireCapacitancePs: gain * wireCapacitancePs };
    }
    return moved;
  }

  /** What the move does to the delay of the median gate. */
  #typicalFactor(): number {
    this.#typical ??= medianOr(
      evenSample(this.#timer.stages, TYPICAL_SAMPLE).flatMap((stage) => {
        const moved = this.#stage(stage);
        return typeof moved === "string" ? [] : ratioOf(moved.cellPs, stage.cellPs);
      }),
      1,
    );
    return this.#typical;
  }

  /** Launch and capture share most of a clock tree, so a gate of it that cannot be timed need not cost the path. */
  #clock(
    clock: ClockEdge<DesignStage> | undefined,
    slewScale = 1,
  ): { clock?: ClockEdge<DesignStage>; changePs: number; scaledPs: number } {
    if (!clock) return { changePs: 0, scaledPs: 0 };
    let scaledPs = clock.stages || !clock.latencyPs ? 0 : clock.latencyPs * (this.#typicalFactor() - 1);
    const stages = clock.stages?.map((stage) => {
      const moved = this.#stage(stage);
      if (typeof moved !== "string") return moved;
      if (!this.#scaled.has(stage))
        this.#scaled.set(stage, { ...stage, cellPs: stage.cellPs * this.#typicalFactor() });
      scaledPs += this.#scaled.get(stage)!.cellPs - stage.cellPs;
      return this.#scaled.get(stage)!;
    });
    const changePs = stages ? totalPs(stages) - totalPs(clock.stages) : scaledPs;
    const latencyPs = clock.latencyPs === undefined ? undefined : clock.latencyPs + changePs;
    return {
      clock: { ...clock, stages, latencyPs, slewPs: times(clock.slewPs, slewScale) },
      changePs,
      scaledPs,
    };
  }

  #check(path: Path): (Omit<CornerCheck, "setupPs"> & { changePs: number }) | undefined {
    const checks = [this.#timer.origin, ...this.#corners].map((one) => this.#timer.checkAt(one, path));
    if (checks.includes(undefined)) return undefined;
    const [before, ...each] = checks as CornerCheck[];
    return {
      changePs: this.#blend(each, "setupPs") - before.setupPs,
      clockScale: this.#blend(each, "clockScale"),
      dataScale: this.#blend(each, "dataScale"),
    };
  }

  #setupSensitivity(path: Path): Sensitivity | undefined {
    if (!this.#nearest) return undefined;
    const [known, key] = [this.#setupSensitivities, checkKey(path)];
    if (!known.has(key)) known.set(key, this.#timer.checkSensitivity(this.#nearest, path));
    return known.get(key);
  }
}

/** A path with the timing that another report gives the same pins. Its number and its clock edges stay. */
export function withTimingOf(path: Path, twin: Path): Path {
  const slackPs = (windowPs(path) ?? path.predictedPs! + (path.slackPs ?? NaN)) - twin.predictedPs!;
  const edge = (end: "launch" | "capture"): Path["launch"] =>
    path[end] && { ...(twin[end] ?? path[end]), edgePs: path[end].edgePs };
  return {
    ...twin,
    number: path.number,
    label: path.label,
    corner: path.corner,
    periodPs: path.periodPs,
    launch: edge("launch"),
    capture: edge("capture"),
    slackPs: Number.isNaN(slackPs) ? undefined : slackPs,
    violated: Number.isNaN(slackPs) ? undefined : slackPs < 0,
  };
}
