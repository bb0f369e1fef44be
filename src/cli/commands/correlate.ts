import { correlate } from "../../app/correlate.ts";
import { basisSentences } from "../../model/corners.ts";
import { countOf, fixed, percent, signed } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { leftOutLines, SIMULATED_NOTE } from "../output.ts";
import { scopeOf, withScopeOptions, type ScopeOptions } from "../scope-options.ts";

export const correlateCommand = withScopeOptions(
  command("correlate", "say how far silicon is from the prediction"),
)
  .argument("<project>")
  .action(
    answering<[string], ScopeOptions>(async ([project], options) => {
      const result = await correlate.run({ project, scope: scopeOf(options) });
      const { headline, figures, unmatched, condition, conditions, leftOut, simulated, warnings } = result;
      const outlierDies = result.byDie.flatMap(({ name, outlier }) =>
        outlier ? { die: name, why: outlier } : [],
      );
      const { paths, dies, measurements, bounds, slope, interceptPs, r, locationR2 } = figures;
      return {
        json: {
          ...figures,
          unmatched,
          headline,
          prediction: result.prediction,
          condition,
          conditions,
          outlierDies,
          speedComparisons: result.speedComparisons,
          leftOut,
          simulated,
          warnings,
        },
        lines: () => [
          ...(simulated ? [SIMULATED_NOTE] : []),
          headline,
          ...basisSentences(result.prediction),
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
          ...outlierDies.map(({ die, why }) => `Outlier, still included (--exclude-die): ${die}, ${why}`),
        ],
        warnings,
      };
    }),
  );
