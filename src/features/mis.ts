import type { StageFamily } from "./family.ts";

/** Stages that are faster than their Liberty arc whenever a second input switches at the same time. */
export const mis: StageFamily = {
  id: "mis",
  title: "Multiple-input switching",
  needs: "Liberty with cell functions",
  level: "stage",
  classOf: ({ canSwitchTogether }) => (canSwitchTogether ? "mis" : undefined),
  describe: () => "Logic open to multiple-input switching",
  derate: {
    whyNot: "A derate cannot depend on whether inputs switch together. Check the pattern with cone.",
  },
  advice: "Open the cones of these paths' patterns, and see which gates have inputs that switch together.",
};
