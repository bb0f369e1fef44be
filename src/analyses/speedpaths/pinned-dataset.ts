import type { Observations, Scope } from "../../model/dataset.ts";
import type { Design } from "../../model/design.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Source } from "../../model/source.ts";
import { countOf, fixed } from "../../model/words.ts";
import type { Predict } from "../corners/predictor.ts";
import { combineRepeats, type Readings } from "../dataset/observations.ts";
import { movedTo, type Selection } from "../dataset/select.ts";
import type { TimedPath } from "./delay-prior.ts";
import { evidenceOf } from "./evidence.ts";
import { Learning } from "./learning.ts";
import { selectPatterns } from "./pattern-data.ts";

/** The results of the patterns that pin a path down, as launch-to-capture times of `paths`. */
function resultsOf(
  paths: TimedPath[],
  pinnedBy: Map<number, TimedPath>,
  observations: Observations,
): Readings {
  const positions = new Map(paths.map((timed, position) => [timed, position]));
  const rows = [...observations.path.keys()].filter((row) => pinnedBy.has(observations.path[row]));
  const pathAt = (row: number): TimedPath => pinnedBy.get(observations.path[row])!;
  return {
    path: Int32Array.from(rows, (row) => positions.get(pathAt(row))!),
    die: Int32Array.from(rows, (row) => observations.die[row]),
    measuredPs: Float64Array.from(rows, (row) => pathAt(row).cycles * observations.measuredPs[row]),
    bound: Int8Array.from(rows, (row) => observations.bound[row]),
  };
}

/**
 * Pattern results as path measurements, for the diagnosis. The model's delays are partly its prior, in which
 * the diagnosis would find cell effects that nobody measured. So the model only says which path limits which
 * pattern, and that path gets the tester's own results. The other paths are left out: as upper bounds they
 * outnumber the values, and hide true causes behind false ones.
 */
export function pinnedDataset(design: Design, sources: Source[], scope: Scope, predict?: Predict): Selection {
  const data = selectPatterns(design, sources, scope, predict);
  const evidence = evidenceOf(data, "mean");
  const pinnedBy = new Map<number, TimedPath>();
  for (const [{ pattern }, { index, pinned }] of new Learning(evidence).limiters())
    if (pinned) pinnedBy.set(pattern, evidence.paths[index]);
  const timed = [...new Set(pinnedBy.values())].sort((a, b) => a.path.number - b.path.number);
  if (timed.length === 0) {
    throw new InputError({
      code: "speedpaths.none-pinned",
      message: "No pattern is clearly limited by one path, so there is no path delay to diagnose.",
      hint: "Run another round of patterns.",
    });
  }

  const results = resultsOf(timed, pinnedBy, data.observations);
  const unused = data.observations.path.length - results.path.length;
  const corners = [...new Set(timed.map(({ path }) => path.corner))];
  const note = {
    code: "diagnose.from-speedpaths",
    message: `This diagnosis rests on patterns, which pin down ${fixed(timed.length, 0)} of ${countOf(evidence.paths.length, "tested path")}. It uses their measured periods, and none of the model's estimates.`,
    hint: "These paths are the slow ones, so a cause can be missed or look too small. Confirm it with path-delay tests.",
  };
  return {
    dataset: {
      design: data.prediction.design,
      paths: timed.map(({ path }) => path),
      predictedPs: Float64Array.from(timed, ({ cycles, reportPs }) => cycles * reportPs),
      hasPrediction: true,
      prediction: data.prediction.basis,
      corner: corners.length === 1 ? corners[0] : undefined,
      withoutMargin: scope.withoutMargin ?? false,
      dies: data.dies,
      condition: data.condition,
      observations: combineRepeats(results, timed.length, data.dies.length).observations,
    },
    leftOut: { ...data.leftOut, ...(unused > 0 && { "results of patterns that pin no path down": unused }) },
    unmatched: 0,
    conditions: data.conditions,
    warnings: data.warnings.toSpliced(data.prediction.warnings.length, 0, note),
    moved: movedTo(data.prediction),
  };
}
