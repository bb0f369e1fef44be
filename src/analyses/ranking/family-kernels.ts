import type { FeatureFamily } from "../../features/family.ts";
import type { Kernel } from "../../learn/kernels/kernel.ts";
import { fixedAt, type Ladder } from "../../learn/svr/tune.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { KernelSettings } from "../../model/ranking-settings.ts";

const polynomial = (degree: number): Kernel => ({ type: "polynomial", degree });
const gaussian = (width: number): Kernel => ({ type: "gaussian", width });

export const LADDERS: Record<Kernel["type"], Ladder<Kernel>> = {
  linear: fixedAt({ type: "linear" }),
  polynomial: { rungs: [1, 2, 3, 4].map(polynomial), start: 1 },
  gaussian: { rungs: [0.06, 0.12, 0.25, 0.5, 1, 2, 4].map(gaussian), start: 4, leap: 2 },
};

/** Delays add up, so stages start linear. A polynomial wins where cells act in combination. */
const STAGE_LADDER: Ladder<Kernel> = { rungs: [{ type: "linear" }, polynomial(2), polynomial(3)], start: 0 };

/** The kernels that cross-validation may choose from for a family, given what the user has fixed. */
export function kernelLadder(
  family: FeatureFamily,
  { type, degree, width }: KernelSettings = {},
): Ladder<Kernel> {
  const fixed = [
    ...(degree === undefined ? [] : [polynomial(degree)]),
    ...(width === undefined ? [] : [gaussian(width)]),
  ];
  const chosenType = type ?? fixed[0]?.type;
  if (fixed.some((kernel) => kernel.type !== chosenType)) {
    throw new InputError({
      code: "ranking.kernel-conflict",
      message: `The kernel settings of "${family.id}" contradict each other.`,
      hint: "Only a polynomial kernel has a degree, and only a Gaussian kernel has a width.",
    });
  }
  if (fixed.length > 0) return fixedAt(fixed[0]);
  if (type !== undefined) return LADDERS[type];
  return family.level === "stage" ? STAGE_LADDER : LADDERS.gaussian;
}
