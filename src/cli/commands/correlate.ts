import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerCorrelate } from "../../app/answers/correlate.ts";
import { basisSentences } from "../../model/corners.ts";
import { countOf, fixed, percent, signed } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { leftOutLines, SIMULATED_NOTE } from "../output.ts";
import { withScopeOptions } from "../scope-options.ts";

function correlationLines({ json }: AnswerOf<"correlate">): string[] {
  const { paths, dies, measurements, bounds, slope, interceptPs, r, locationR2, leftOut } = json;
  return [
    ...(json.simulated ? [SIMULATED_NOTE] : []),
    json.headline,
    ...basisSentences(json.prediction),
    `${countOf(measurements, "measurement")} of ${countOf(paths, "path")} on ${countOf(dies, "die")}.`,
    ...(slope === null || r === null
      ? []
      : [`Measured = ${fixed(slope, 3)} × predicted ${signed(interceptPs!)} ps, r = ${fixed(r, 3)}.`]),
    ...(locationR2 === null
      ? []
      : [`A quadratic in x and y explains ${percent(locationR2)} of the differences between paths.`]),
    ...leftOutLines(
      bounds > 0 ? { ...leftOut, "bounds from searches that ran off an end": bounds } : leftOut,
    ),
    ...json.outlierDies.map(({ die, why }) => `Outlier, still included (--exclude-die): ${die}, ${why}`),
  ];
}

export const correlateCommand = withScopeOptions(
  command("correlate", "say how far silicon is from the prediction"),
)
  .argument("<project>")
  .action(answering(answerCorrelate, correlationLines));
