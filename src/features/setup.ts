import { picoseconds } from "../model/words.ts";
import { subjectOf, type PathFamily } from "./family.ts";

/** By the capture register's cell and the data's edge, as Liberty's setup tables are. */
export const setup: PathFamily = {
  id: "setup",
  title: "Setup time",
  needs: "a report that gives setup times and the capture registers' cells",
  level: "path",
  valuesOf: ({ endCell, endEdge, setupPs }) =>
    endCell && setupPs !== undefined ? { [`setup:${endCell}${endEdge ? `:${endEdge}` : ""}`]: setupPs } : {},
  describe: (id) =>
    `Setup of ${subjectOf(id)
      .replace(/:rise$/, " for rising data")
      .replace(/:fall$/, " for falling data")}`,
  claim: ({ psPerOccurrence: ps }) =>
    `is ${picoseconds(Math.abs(ps))} ${ps < 0 ? "shorter" : "longer"} than predicted`,
  unit: "ps",
  effect: "flat",
  derate: { whyNot: "A delay derate does not change a setup time. Correct the flop's setup tables." },
  advice:
    "Simulate the flop's setup time at the tester's condition, with the clock and data slews of these endpoints.",
};
