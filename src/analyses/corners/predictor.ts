import { evenSample } from "../../learn/statistics.ts";
import { AS_REPORTED, couldBeCorner, describeCorner, type PredictionBasis } from "../../model/corners.ts";
import type { Scope } from "../../model/dataset.ts";
import type { Design, Path } from "../../model/design.ts";
import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { Process } from "../../model/library.ts";
import { conditionName, type Condition } from "../../model/silicon.ts";
import { percent } from "../../model/words.ts";
import { chooseAt, choiceOf, nearestTo, SAMPLE, type Choice } from "./choose.ts";
import type { Corners, Report } from "./corners.ts";
import { DesignMover, LEAST_ERROR } from "./design-mover.ts";
import { isAt } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";
import { heaviest } from "./move.ts";
import { tooFewMoved, tooUncertain, unknownOrigin } from "./refusals.ts";
import { gapOf, otherSpeed, type MeanResult, type Silicon } from "./silicon.ts";
import {
  conditionDiffers,
  movedSentence,
  moveWarnings,
  reasonsOf,
  speedWords,
  unstatedPart,
} from "./wording.ts";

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

interface Request extends Pick<Scope, "corner" | "withoutMargin"> {
  results?: MeanResult[];
  withSensitivities?: boolean;
}

/** A prediction with a larger mean error than this is off by as much, on single cells, as a cause would be. */
const ROUGH_ERROR = 0.03;

const isRefusal = (outcome: Choice | Prediction | Diagnostic): outcome is Diagnostic => "code" in outcome;
const isWhole = (condition: Condition): condition is Required<Condition> =>
  condition.voltageV !== undefined && condition.temperatureC !== undefined;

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
    const outcome = this.#bridge(target, { results });
    if (isRefusal(outcome)) throw new InputError(outcome);
    return outcome;
  }

  /** What to compare silicon with. Where nothing bridges the gap, that is the report, and the basis says so. */
  forSilicon({ condition, results }: Silicon, scope: Scope, withSensitivities = false): Prediction {
    const { library, process, corner, withoutMargin } = scope;
    const request = { results, corner, withoutMargin, withSensitivities };
    const origin = this.#corners.originOf(this.#reportsOf(request)[0]);
    const timedAt = origin?.isKnown ? origin.library : undefined;
    const differs = timedAt && !isAt(timedAt, condition) ? conditionDiffers(condition, timedAt) : undefined;
    if (scope.asReported) return this.#asAsked(request, differs);

    const filled = {
      voltageV: condition.voltageV ?? timedAt?.voltageV,
      temperatureC: condition.temperatureC ?? timedAt?.temperatureC,
    };
    const isStated = condition.voltageV !== undefined || condition.temperatureC !== undefined;
    const isForced = library !== undefined || (process !== undefined && !isStated);
    if (!isForced && !(isStated && isWhole(filled)))
      return this.#checked(this.#unmoved(request), condition, request);

    const outcome = this.#bridge({ ...filled, library, process }, request);
    if (!isRefusal(outcome)) {
      if (outcome.library && library === undefined && isStated && !isWhole(condition))
        outcome.basis.sentence += ` ${unstatedPart(filled, condition)}`;
      if (library !== undefined) outcome.warnings.push(...this.#forcedElsewhere(library, condition));
      return this.#checked(outcome, condition, request);
    }
    if (isForced || (process !== undefined && !differs && timedAt)) throw new InputError(outcome);
    const unmoved = this.#unmoved(request);
    if (!differs) return this.#checked(unmoved, condition, request);
    return withOtherCorner(unmoved, { ...outcome, message: `${differs} ${outcome.message}` });
  }

  /** The measured paths, else all that have a prediction. */
  #pathsOf({ results }: Request): Path[] {
    if (results?.length) return [...new Set(results.flatMap(({ paths }) => paths.map(({ path }) => path)))];
    return this.#design.paths.filter(({ exclusion }) => !exclusion);
  }

  #reportsOf(request: Request): Report[] {
    return [...new Set(this.#pathsOf(request).map((path) => this.#corners.reportOf(path)))];
  }

  #unmoved({ withSensitivities }: Request, basis = AS_REPORTED): Prediction {
    const design = withSensitivities
      ? (this.#withSensitivities ??= this.#mover.withSensitivities())
      : this.#design;
    return { design, basis, warnings: [] };
  }

  #asAsked(request: Request, differs?: string): Prediction {
    const sentence = "The prediction is the timing report's, as asked, whatever the tester's condition.";
    const hint =
      "The mismatch includes the difference between the corners. Leave out --as-reported to remove it.";
    return {
      ...this.#unmoved(request, { ...AS_REPORTED, sentence }),
      warnings: differs ? [{ code: "corner.as-reported", message: differs, hint }] : [],
    };
  }

  #forcedElsewhere(name: string, condition: Condition): Diagnostic[] {
    const library = this.#corners.libraries.find(name);
    if (isAt(library, condition)) return [];
    const message = `Silicon was tested at ${conditionName(condition)}, but is compared with ${describeCorner(library)}, as asked.`;
    return [{ code: "corner.forced", message, hint: "To choose only the process, use --process." }];
  }

  #bridge({ library, process, ...condition }: Target, request: Request): Prediction | Diagnostic {
    const forced = library === undefined ? undefined : choiceOf(this.#corners.libraries.find(library));
    if (this.#mover.known.length === 0) {
      const [report] = this.#reportsOf(request);
      return unknownOrigin(report, this.#corners.originOf(report));
    }
    if (forced) return this.#moved(forced, request);
    if (!isWhole(condition)) {
      const message = "Neither the tester's data nor the report's library gives a voltage and a temperature.";
      return { code: "corner.unstated", message, hint: "Name a library (--library)." };
    }
    const { results } = request;
    const choice = chooseAt(this.#mover, condition, { process, results, paths: this.#pathsOf(request) });
    return isRefusal(choice) ? choice : this.#moved(choice, request);
  }

  #moved(choice: Choice, request: Request): Prediction | Diagnostic {
    const { results, withSensitivities, withoutMargin = false } = request;
    const options = { withSensitivities, withoutOtherReports: request.corner !== undefined };
    const [paths, libraries] = [this.#pathsOf(request), [...choice.weights.keys()].map(({ name }) => name)];
    const errorOf = (): number => this.#mover.errorOf(choice, evenSample(paths, SAMPLE), options);
    if (this.#mover.movesNothing(choice.weights, options)) {
      const reports = this.#reportsOf(request);
      if (!reports.some((report) => this.#corners.originOf(report)?.isKnown))
        return unknownOrigin(reports[0], this.#corners.originOf(reports[0]));
      const errorPercent = 100 * (choice.exact ? LEAST_ERROR : errorOf());
      const basis = { method: "report" as const, libraries, errorPercent };
      const sentence = movedSentence(basis, choice, [], { reports, paths: paths.length });
      return { ...this.#unmoved(request, { ...basis, sentence }), process: choice.process };
    }

    const { design, outcomes } = this.#mover.moved(choice.weights, options);
    const own = paths.map(({ number }) => outcomes[number - 1]!);
    const moved = own.filter((outcome) => typeof outcome !== "string");
    if (moved.length < paths.length / 2) return tooFewMoved(reasonsOf(own), paths.length);
    const taken = moved.flatMap(({ from }) => from ?? []);
    const estimated = choice.extrapolates
      ? "extrapolated"
      : libraries.length > 1
        ? "interpolated"
        : "library";
    const isChanged = paths.some((path) => design.paths[path.number - 1].predictedPs !== path.predictedPs);
    const basis = {
      method: taken.length === moved.length ? "report" : estimated,
      libraries: libraries.toSorted(),
      errorPercent: 100 * errorOf(),
      gap: results?.length && isChanged ? gapOf(results, inDesign(design), withoutMargin) : undefined,
    } as const;
    const origins = this.#reportsOf(request).flatMap((report) => {
      const origin = this.#corners.originOf(report);
      return origin?.isKnown && origin.library !== choice.exact ? origin.library : [];
    });
    const sentence = movedSentence(basis, choice, [...new Set(origins)], {
      reports: [...new Set(taken)],
      paths: taken.length,
    });
    const prediction = {
      design,
      basis: { ...basis, sentence },
      warnings: moveWarnings(outcomes),
      library: heaviest(choice.weights),
      process: choice.process,
    };
    const isRough = request.results && !choice.exact && basis.errorPercent > 100 * ROUGH_ERROR;
    return isRough
      ? withOtherCorner(prediction, tooUncertain(choice.condition, choice, basis.errorPercent / 100))
      : prediction;
  }

  /** Adds what silicon's overall speed says against a prediction, and what is not known of the reports. */
  #checked(prediction: Prediction, condition: Condition, request: Request): Prediction {
    const results = request.results!;
    const ratio = otherSpeed(results, inDesign(prediction.design));
    if (ratio === undefined || !couldBeCorner(ratio) || prediction.basis.otherCorner) return prediction;
    const moved = prediction.library !== undefined;
    const unstated = conditionName(condition) === conditionName({});
    return withOtherCorner(prediction, {
      code: "corner.other-speed",
      message: `Silicon is ${speedWords(ratio)} the ${moved ? "moved prediction" : "report"} on nearly every path, so it seems to run at another corner.${unstated ? " The tester's data gives no voltage or temperature." : ""}`,
      hint: this.#speedHint(ratio, condition, request),
    });
  }

  #speedHint(ratio: number, condition: Condition, request: Request): string {
    const [report] = this.#reportsOf(request);
    const origin = this.#corners.originOf(report);
    if (!origin?.isKnown) {
      const { message, hint } = unknownOrigin(report, origin);
      return `${message} ${hint}`;
    }
    const others = this.#corners.libraries.corners.map(choiceOf);
    const nearest = others.length > 1 ? nearestTo(this.#mover, others, request.results!) : undefined;
    if (nearest && Math.abs(Math.log(nearest.ratio)) < Math.abs(Math.log(ratio)) / 2) {
      const { name } = nearest.candidate.exact!;
      return `Of the imported libraries, ${name} is nearest, at ${percent(Math.abs(nearest.ratio - 1))} from silicon. If that is the tester's corner, compare with it (--library ${name}).`;
    }
    const wanted = isWhole(condition)
      ? `for a ${ratio < 1 ? "faster" : "slower"} process at ${conditionName(condition)}`
      : "for the silicon's process at the tester's voltage and temperature, and name it (--library)";
    return `Import the counterpart of ${origin.library.name} ${wanted}. If the report's corner is right, say so (--as-reported).`;
  }
}

const inDesign =
  ({ paths }: Design) =>
  ({ number }: Path): Path =>
    paths[number - 1];

function withOtherCorner(prediction: Prediction, otherCorner: Diagnostic): Prediction {
  return {
    ...prediction,
    basis: { ...prediction.basis, otherCorner },
    warnings: [otherCorner, ...prediction.warnings],
  };
}
