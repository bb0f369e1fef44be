import { marginPs } from "../model/design.ts";
import type { PathFamily } from "./family.ts";

export const margin: PathFamily = {
  id: "margin",
  title: "Margin",
  needs: "a report whose derates or clock uncertainty differ between paths",
  level: "path",
  valuesOf: (path) => ({ margin: marginPs(path) }),
  describe: () => "Margin (derates and clock uncertainty)",
  unit: "ps",
  effect: "share",
  derate: { whyNot: "Change the clock uncertainty or the existing derates themselves." },
  advice: "Review the clock uncertainty and the derates of the timing run against this size.",
};
