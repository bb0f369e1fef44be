import type { TwoWayFit } from "../../learn/regression/two-way.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";

/** For every analysis that averages over dies of different speeds. */
export function speedFitWarnings({ converged }: Pick<TwoWayFit, "converged">): Diagnostic[] {
  if (converged) return [];
  return [
    {
      code: "data.speeds-not-converged",
      message: "The fit of the dies' speeds did not settle, so the means over dies are approximate.",
      hint: "Dies that share few tests, or that mostly ran off the tester's range, can cause this. Try leaving them out.",
    },
  ];
}
