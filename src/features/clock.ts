import { skewPs } from "../model/design.ts";
import type { PathFamily } from "./family.ts";

export const clock: PathFamily = {
  id: "clock",
  title: "Clock skew",
  needs: "a report with propagated clocks",
  level: "path",
  valuesOf(path): Record<string, number> {
    const skew = skewPs(path);
    return skew === undefined ? {} : { "clock:skew": skew };
  },
  describe: () => "Clock skew",
  unit: "ps",
  effect: "share",
  sign: -1,
  derate: { whyNot: "Skew belongs to the clock tree as a whole, which these derates leave alone." },
  advice: "Compare the clock tree's delays to the launch and capture flops of these paths with a simulation.",
};
