import { evenSample } from "../../learn/statistics.ts";
import { AS_REPORTED, type PredictionBasis } from "../../model/corners.ts";
import type { Scope } from "../../model/dataset.ts";
import type { Design, Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { Process } from "../../model/library.ts";
import type { Condition } from "../../model/silicon.ts";
import { chooseAt, choiceOf, SAMPLE, type Choice } from "./choose.ts";
import type { Corners, Report } from "./corners.ts";
import { DesignMover, LEAST_ERROR, type MoveOptions } from "./design-mover.ts";
import { heaviest, isAt, isWhole } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";
import { NO_CONDITION, tooFewMoved, tooUncertain, unknownOrigin } from "./refusals.ts";
import { gapOf, type MeanResult, type Predicted, type Silicon } from "./silicon.ts";
import { speedWarning } from "./speed-warning.ts";
import * as say from "./wording.ts";

/** The delays to expect at some condition, and how they were come by. */
export interface Prediction {
  design: Design;
  basis: PredictionBasis;
  /** `basis.otherCorner` comes first. */
  warnings: Diagnostic[];
  /** Where the paths have moved: the library that counts for most there. */
  library?: Corner;
  process?: Process;
}

/** Gives the prediction that some measurements are to be compared with. */
export type Predict = (silicon: Silicon) => Prediction;

export const asReported =
  (design: Design): Predict =>
  () => ({ design, basis: AS_REPORTED, warnings: [] });

/** Where to move the paths to: a library, else a condition. */
export interface Target extends Condition {
  library?: string;
  process?: Process;
}

interface Request extends MoveOptions {
  /** The paths that matter: the measured ones, else all that have a prediction. */
  paths: Path[];
  /** Theirs. */
  reports: Report[];
  results?: MeanResult[];
  withoutMargin?: boolean;
}

/** A prediction with a larger mean error than this is off by as much, on single cells, as a cause would be. */
const ROUGH_PERCENT = 3;

const isRefusal = (outcome: Choice | Prediction | Diagnostic): outcome is Diagnostic => "code" in outcome;

const inDesign =
  ({ paths }: Design): Predicted =>
  ({ number }) =>
    paths[number - 1];

function withOtherCorner(prediction: Prediction, otherCorner?: Diagnostic): Prediction {
  if (!otherCorner) return prediction;
  const { basis, warnings } = prediction;
  return { ...prediction, basis: { ...basis, otherCorner }, warnings: [otherCorner, ...warnings] };
}

function methodOf({ extrapolates, weights }: Choice): PredictionBasis["method"] {
  return extrapolates ? "extrapolated" : weights.size > 1 ? "interpolated" : "library";
}

/** Predicts a design's delays at the tester's condition, or at any other that its libraries reach. */
export class Predictor {
  readonly #design: Design;
  readonly #corners: Corners;
  readonly #mover: DesignMover;
  #withSensitivities?: Design;

  constructor(design: Design, corners: Corners) {
    this.#design = design;
    this.#corners = corners;
    this.#mover = new DesignMover(design, corners);
  }

  /** Throws where the libraries do not reach. `results` are those of any silicon that was measured there. */
  at(target: Target, results?: MeanResult[]): Prediction {
    const outcome = this.#bridge(target, { ...this.#subjectOf([]), results });
    if (isRefusal(outcome)) throw new InputError(outcome);
    return outcome;
  }

  /** What to compare silicon with. Where nothing bridges the gap, that is the report, and the basis says so. */
  forSilicon(silicon: Silicon, scope: Scope, withSensitivities = false): Prediction {
    const { condition, results } = silicon;
    const request = {
      ...this.#subjectOf(results),
      results,
      withSensitivities,
      withoutMargin: scope.withoutMargin,
      withoutOtherReports: scope.corner !== undefined,
    };
    const hasTarget =
      (condition.voltageV ?? condition.temperatureC ?? scope.library ?? scope.process) !== undefined;
    if (!hasTarget && !scope.asReported) return this.#checked(this.#unmoved(request), silicon);
    const origin = request.reports.length > 0 ? this.#corners.originOf(request.reports[0]) : undefined;
    const timedAt = origin?.isKnown ? origin.library : undefined;
    const differs =
      timedAt && !isAt(timedAt, condition) ? say.conditionDiffers(condition, timedAt) : undefined;
    if (scope.asReported || request.reports.length === 0) {
      const warnings = differs ? [say.keptAsReported(differs)] : [];
      return { ...this.#unmoved(request, { ...AS_REPORTED, sentence: say.AS_ASKED }), warnings };
    }

    const outcome = this.#atCondition(condition, timedAt, scope, request);
    if (!isRefusal(outcome)) return this.#checked(outcome, silicon);
    if (scope.library !== undefined) throw new InputError(outcome);
    const unmoved = this.#unmoved(request);
    if (differs) return withOtherCorner(unmoved, { ...outcome, message: `${differs} ${outcome.message}` });
    if (scope.process !== undefined) return withOtherCorner(unmoved, outcome);
    const checked = this.#checked(unmoved, silicon);
    // A stated condition may differ from that of a report whose library is not known, and speed need not show it.
    if (origin?.fit && !timedAt && !checked.basis.otherCorner) checked.warnings.push(outcome);
    return checked;
  }

  #subjectOf(results: MeanResult[]): Pick<Request, "paths" | "reports"> {
    const measured = new Set(results.flatMap(({ paths }) => paths.map(({ path }) => path)));
    const paths = (measured.size > 0 ? [...measured] : this.#design.paths).filter(
      ({ exclusion }) => !exclusion,
    );
    return { paths, reports: [...new Set(paths.map((path) => this.#corners.reportOf(path)))] };
  }

  /** What the tester's data leaves out of its condition stays as the report has it. */
  #atCondition(
    stated: Condition,
    timedAt: Corner | undefined,
    { library, process }: Scope,
    request: Request,
  ): Prediction | Diagnostic {
    const { voltageV = timedAt?.voltageV, temperatureC = timedAt?.temperatureC } = stated;
    const outcome = this.#bridge({ voltageV, temperatureC, library, process }, request);
    if (isRefusal(outcome)) return outcome;
    if (library !== undefined) {
      const forced = this.#corners.libraries.find(library);
      if (!isAt(forced, stated)) outcome.warnings.push(say.forcedElsewhere(stated, forced));
    } else if (!isWhole(stated)) {
      outcome.basis.sentence += ` ${say.keptFromReport(stated)}`;
    }
    return outcome;
  }

  #checked(prediction: Prediction, silicon: Silicon): Prediction {
    const { design, basis, library } = prediction;
    const isRough =
      (basis.method === "interpolated" || basis.method === "extrapolated") &&
      basis.errorPercent! > ROUGH_PERCENT;
    return withOtherCorner(
      prediction,
      isRough
        ? tooUncertain(silicon.condition, library, basis.errorPercent! / 100)
        : speedWarning(this.#mover, silicon, inDesign(design), library !== undefined),
    );
  }

  #unmoved({ withSensitivities }: Request, basis = AS_REPORTED): Prediction {
    if (!withSensitivities) return { design: this.#design, basis, warnings: [] };
    this.#withSensitivities ??= this.#mover.withSensitivities();
    return { design: this.#withSensitivities, basis, warnings: [] };
  }

  #unknown({ reports: [report] }: Request): Diagnostic {
    return unknownOrigin(report, this.#corners.originOf(report));
  }

  #bridge({ library, process, ...condition }: Target, request: Request): Prediction | Diagnostic {
    const forced = library === undefined ? undefined : choiceOf(this.#corners.libraries.find(library));
    if (this.#mover.known.length === 0) return this.#unknown(request);
    const choice =
      forced ??
      (isWhole(condition) ? chooseAt(this.#mover, condition, { ...request, process }) : NO_CONDITION);
    if (isRefusal(choice)) return choice;
    const stays = this.#mover.movesNothing(choice.weights, request);
    const outcome = stays ? this.#alreadyAt(choice, request) : this.#moved(choice, request);
    if (!isRefusal(outcome) && choice.by === "exact") outcome.warnings.push(say.otherProcesses(choice));
    return outcome;
  }

  #errorPercent(choice: Choice, request: Request): number {
    return 100 * this.#mover.errorOf(choice, evenSample(request.paths, SAMPLE), request);
  }

  #alreadyAt(choice: Choice, request: Request): Prediction | Diagnostic {
    const reports = request.reports.filter((report) => this.#corners.originOf(report)?.isKnown);
    if (reports.length === 0) return this.#unknown(request);
    const basis = {
      method: "report" as const,
      libraries: [heaviest(choice.weights).name],
      errorPercent: choice.exact ? 100 * LEAST_ERROR : this.#errorPercent(choice, request),
    };
    const sentence = say.basisSentence(basis, choice, { origins: [], taken: reports });
    return { ...this.#unmoved(request, { ...basis, sentence }), process: choice.process };
  }

  #moved(choice: Choice, request: Request): Prediction | Diagnostic {
    const { paths, reports, results, withoutMargin = false } = request;
    const { design, outcomes } = this.#mover.moved(choice.weights, request);
    const own = paths.map(({ number }) => outcomes[number - 1]!);
    const moved = own.filter((outcome) => typeof outcome !== "string");
    if (moved.length < paths.length / 2) return tooFewMoved(say.reasonsOf(own), paths.length);

    const taken = moved.flatMap(({ from }) => from ?? []);
    const isChanged = paths.some((path) => design.paths[path.number - 1].predictedPs !== path.predictedPs);
    const basis = {
      method: taken.length === moved.length ? "report" : methodOf(choice),
      libraries: Array.from(choice.weights.keys(), ({ name }) => name).sort(),
      errorPercent: this.#errorPercent(choice, request),
      gap: results?.length && isChanged ? gapOf(results, inDesign(design), withoutMargin) : undefined,
    };
    const origins = reports
      .filter((report) => this.#corners.originOf(report)?.isKnown && !taken.includes(report))
      .map((report) => this.#corners.libraryOf(report)!);
    return {
      design,
      basis: { ...basis, sentence: say.basisSentence(basis, choice, { origins, taken }) },
      warnings: say.moveWarnings(outcomes),
      library: heaviest(choice.weights),
      process: choice.process,
    };
  }
}
