import { correlate } from "../correlate.ts";
import { answerer } from "./answer.ts";
import { scopeOf, scopeOptions } from "./scope.ts";

export const answerCorrelate = answerer(scopeOptions, async (options) => {
  const { scope, unread } = await scopeOf(options);
  const result = await correlate.run({ project: options.project, scope });
  return {
    json: {
      ...result.figures,
      unmatched: result.unmatched,
      headline: result.headline,
      prediction: result.prediction,
      condition: result.condition,
      conditions: result.conditions,
      outlierDies: result.byDie.flatMap(({ name, outlier }) => (outlier ? { die: name, why: outlier } : [])),
      speedComparisons: result.speedComparisons,
      leftOut: result.leftOut,
      simulated: result.simulated,
      warnings: result.warnings,
    },
    warnings: [unread, ...result.warnings],
  };
});
