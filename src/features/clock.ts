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
};
