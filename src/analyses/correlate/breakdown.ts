// Why one path runs as it does on silicon: from the timing report's delay to the measured one, step by step.
import { causesAtFirstCondition } from "../../model/calibration.ts";
import type { Cause, CauseAnalysis } from "../../model/causes.ts";
import type { Path } from "../../model/design.ts";
import { shareIn } from "../retime/learned.ts";

/** A region fades out gradually. A stage counts as inside it where it has this much of the full size. */
const INSIDE = 0.5;

export interface CausePart extends Pick<Cause, "id" | "title"> {
  /** At the prediction's own speed, as the cause's size is. */
  addedPs: number;
  /** Indexes the path's stages. It is empty for a cause that acts on the whole path, or in the clock tree. */
  stages: number[];
}

/** `reportedPs` and the parts add up to `measuredPs`. A part that does not apply is absent. */
export interface Breakdown {
  reportedPs: number;
  /** From moving the prediction to the tester's condition. */
  cornerPs?: number;
  /** From taking clock uncertainty and derates out of the prediction. */
  marginPs?: number;
  /** The largest first. */
  causes: CausePart[];
  /** The silicon's overall speed, which acts on the prediction and the causes alike. */
  speedPs?: number;
  unexplainedPs: number;
  measuredPs: number;
}

/** What each significant cause adds to each measured path, the largest first. */
export function causesByPath(analysis: CauseAnalysis): Map<number, { cause: Cause; addedPs: number }[]> {
  const parts = causesAtFirstCondition(analysis).flatMap((cause) =>
    cause.exposure.path.map((path, i) => ({
      path,
      cause,
      addedPs: cause.relative * cause.exposure.exposurePs[i],
    })),
  );
  const largestFirst = parts
    .filter(({ addedPs }) => addedPs !== 0)
    .sort((a, b) => Math.abs(b.addedPs) - Math.abs(a.addedPs));
  return Map.groupBy(largestFirst, ({ path }) => path);
}

/** `path` is `reported` at the tester's condition. `predictedPs` is what silicon was compared with. */
export function breakDown(
  reported: Path,
  path: Path,
  { predictedPs, measuredPs }: { predictedPs: number; measuredPs: number },
  analysis?: CauseAnalysis,
): Breakdown {
  const { number, stages } = path;
  const causes = ((analysis && causesByPath(analysis).get(number)) ?? []).map(({ cause, addedPs }) => ({
    id: cause.id,
    title: cause.title,
    addedPs,
    stages: stages.flatMap((stage, i) => (shareIn(cause, stage, stages[i - 1]) >= INSIDE ? i : [])),
  }));
  const withCausesPs = causes.reduce((sum, { addedPs }) => sum + addedPs, predictedPs);
  const speedPs = analysis?.speed && analysis.speed.relative * withCausesPs;
  return {
    reportedPs: reported.predictedPs!,
    cornerPs: path.predictedPs! - reported.predictedPs! || undefined,
    marginPs: predictedPs - path.predictedPs! || undefined,
    causes,
    speedPs,
    unexplainedPs: measuredPs - withCausesPs - (speedPs ?? 0),
    measuredPs,
  };
}
