import { mean } from "../../learn/statistics.ts";
import type { Design, Path } from "../../model/design.ts";
import type { ByEdge } from "../../model/library.ts";
import { hasStages } from "../../model/timing.ts";
import type { Reason } from "../retime/time-path.ts";
import { CornerTimer } from "./corner-timer.ts";
import type { Corners, Report } from "./corners.ts";
import { atCorner, heaviest, type Estimate, type Weights } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";
import { Move, withTimingOf, type MovedPath } from "./move.ts";
import { isDerated } from "./report-fit.ts";

export interface MoveOptions {
  /** Fills in how each delay responds to slew and to wire capacitance. */
  withSensitivities?: boolean;
  /** Times every path again, even where another report has it at that corner. */
  withoutOtherReports?: boolean;
}

/** A path at another corner, and the report that it was taken from if it was not timed again. */
export type Outcome = (MovedPath & { from?: Report }) | Reason;

/** A design at another corner. */
export interface MovedDesign {
  design: Design;
  /** By path number less one. Absent for a path that never had a prediction, which stays as it was reported. */
  outcomes: (Outcome | undefined)[];
}

/** Timing tools round what they print, and agree no more closely than this. */
export const LEAST_ERROR = 5e-4;
/** The error of re-timing as a share of the change, where the files show every net whole and where they show none. */
const ERROR_OF_CHANGE = { seen: 0.003, unseen: 0.015 };
/** The same for a clock tree or a setup time that is only scaled. */
const ERROR_OF_SCALING = 0.5;

const soleCorner = (weights: Weights): Corner | undefined =>
  weights.size === 1 ? [...weights.keys()][0] : undefined;

/** Moves the paths of all of a project's reports, each from the library that it was made with. */
export class DesignMover {
  readonly design: Design;
  readonly corners: Corners;
  readonly #timers = new Map<Report, CornerTimer>();
  readonly #predicted: Map<Report, Path[]>;

  constructor(design: Design, corners: Corners) {
    this.design = design;
    this.corners = corners;
    this.#predicted = Map.groupBy(
      design.paths.filter(({ exclusion }) => !exclusion),
      (path) => corners.reportOf(path),
    );
  }

  /** The reports that have predictions, and whose library is known. */
  get known(): Report[] {
    return [...this.#predicted.keys()].filter((report) => this.corners.originOf(report)?.isKnown);
  }

  /**
   * Whether the reports are at this corner already. One whose library is not known is taken to be there with the
   * others, unless it times the same paths, and so must be of another corner.
   */
  movesNothing(weights: Weights, { withoutOtherReports }: MoveOptions = {}): boolean {
    const { known } = this;
    if (known.some((report) => this.corners.libraryOf(report) !== soleCorner(weights))) return false;
    if (withoutOtherReports || known.length === this.#predicted.size) return true;
    const names = new Set(known.flatMap((report) => this.#predicted.get(report)!.map(({ name }) => name)));
    return [...this.#predicted].every(
      ([report, paths]) => known.includes(report) || !paths.some(({ name }) => names.has(name)),
    );
  }

  /** Gives a function from a path with a prediction to that path at the corner that the weights stand for. */
  to(
    weights: Weights,
    { withSensitivities, withoutOtherReports }: MoveOptions = {},
  ): (path: Path) => Outcome {
    const known = new Set(this.known);
    const there = [...known].filter((report) => this.corners.libraryOf(report) === soleCorner(weights));
    const twins = Map.groupBy(
      withoutOtherReports ? [] : there.flatMap((report) => this.#predicted.get(report)!),
      ({ name }) => name,
    );
    const moves = new Map<Report, Move>();
    const retimed = (path: Path): Outcome => {
      const report = this.corners.reportOf(path);
      if (!known.has(report)) return "of a report whose library is not known";
      if (there.includes(report) && !withSensitivities) return { path, scaled: [], scaledPs: 0 };
      if (!moves.has(report)) moves.set(report, new Move(this.#timerOf(report), weights, withSensitivities));
      return moves.get(report)!.path(path);
    };
    return (path) => {
      const twin = there.includes(this.corners.reportOf(path)) ? path : twins.get(path.name)?.[0];
      const outcome = retimed(twin ?? path);
      if (!twin || typeof outcome === "string") return outcome;
      const moved = twin === path ? outcome.path : withTimingOf(path, outcome.path);
      return { ...outcome, path: moved, from: this.corners.reportOf(twin) };
    };
  }

  /** A path that cannot be moved loses its prediction, so that no analysis mixes two corners. */
  moved(weights: Weights, options?: MoveOptions): MovedDesign {
    const move = this.to(weights, options);
    const outcomes = this.design.paths.map((path) => (path.exclusion ? undefined : move(path)));
    const paths = this.design.paths.map((path, i): Path => {
      const outcome = outcomes[i];
      if (typeof outcome !== "string") return outcome?.path ?? path;
      return { ...path, predictedPs: undefined, slackPs: undefined, exclusion: "other-corner" };
    });
    const withCellsScaled = options?.withSensitivities ? this.#cellScaler(heaviest(weights)) : undefined;
    return { design: { ...this.design, paths, withCellsScaled }, outcomes };
  }

  /** The design as it was reported, with the sensitivities that the nearest library gives. */
  withSensitivities(): Design {
    const moves = new Map<Report, Move>();
    for (const [report, paths] of this.#predicted) {
      const library = paths.some(hasStages) && this.corners.libraryOf(report);
      if (library) moves.set(report, new Move(this.#timerOf(report), atCorner(library).weights, true));
    }
    if (moves.size === 0) return this.design;
    const paths = this.design.paths.map((path) => {
      const outcome = path.exclusion ? undefined : moves.get(this.corners.reportOf(path))?.path(path);
      return typeof outcome === "object" ? outcome.path : path;
    });
    return { ...this.design, paths, withCellsScaled: this.#cellScaler() };
  }

  /** `Design.withCellsScaled` at a corner, or else at each report's own. A path that cannot be timed does not change. */
  #cellScaler(at?: Corner): Design["withCellsScaled"] {
    const delaysPs = (factors?: Map<string, ByEdge<number>>): Float64Array => {
      const result = new Float64Array(this.design.paths.length);
      for (const [report, paths] of this.#predicted) {
        const origin = this.corners.libraryOf(report);
        if (!origin) continue;
        const [timer, corner] = [this.#timerOf(report), at ?? origin];
        const move = new Move(timer, atCorner(factors ? timer.variantOf(corner, factors) : corner).weights);
        for (const path of paths) {
          const moved = move.path(path);
          if (typeof moved !== "string") result[path.number - 1] = moved.path.predictedPs!;
        }
      }
      return result;
    };
    let plainPs: Float64Array | undefined;
    return (factors) => {
      const [beforePs, afterPs] = [(plainPs ??= delaysPs()), delaysPs(factors)];
      return ({ number }) => (afterPs[number - 1] && afterPs[number - 1] / beforePs[number - 1] - 1) || 0;
    };
  }

  /** The mean relative error to expect of these paths: that of the estimate, and that of re-timing itself. */
  errorOf(estimate: Estimate, paths: Path[], options?: MoveOptions): number {
    const outcomesAt = (weights: Weights): Outcome[] => paths.map(this.to(weights, options));
    const distance = (a: Weights, b: Weights): number => {
      const others = outcomesAt(b);
      const apart = outcomesAt(a).flatMap((one, i) => {
        const other = others[i];
        return typeof one === "string" || typeof other === "string" ? [] : logDistance(one.path, other.path);
      });
      return mean(apart.filter(Number.isFinite)) || 0;
    };
    const ofRetiming = outcomesAt(estimate.weights).flatMap((outcome, i) =>
      typeof outcome === "string" ? [] : outcome.from ? 0 : this.#retimingError(paths[i], outcome),
    );
    return LEAST_ERROR + (mean(ofRetiming.filter(Number.isFinite)) || 0) + estimate.error(distance);
  }

  /** What the library misses of the report is carried across on trust, so all but a derate counts. */
  #retimingError(path: Path, { path: moved, scaledPs }: MovedPath): number {
    const report = this.corners.reportOf(path);
    const { seen, unseen } = ERROR_OF_CHANGE;
    const ofChange = seen + (unseen - seen) * this.#timerOf(report).unseenShare;
    const { fit } = this.corners.originOf(report)!;
    const misfit = fit ? (isDerated(fit) ? fit.scatter : fit.error) : 0;
    return (
      misfit +
      ofChange * logDistance(path, moved) +
      (ERROR_OF_SCALING * scaledPs) / Math.abs(moved.predictedPs!)
    );
  }

  #timerOf(report: Report): CornerTimer {
    if (!this.#timers.has(report)) {
      const [paths, origin] = [this.#predicted.get(report)!, this.corners.libraryOf(report)!];
      const graph = this.corners.graphOf(paths, origin);
      const cellsAt = (corner: Corner): ReturnType<Corners["cellsAt"]> => this.corners.cellsAt(corner, true);
      this.#timers.set(report, new CornerTimer(graph, paths, origin, cellsAt));
    }
    return this.#timers.get(report)!;
  }
}

function logDistance(a: Path, b: Path): number {
  return Math.abs(Math.log(a.predictedPs! / b.predictedPs!));
}
