import { NO_DERATE_BY_VALUE } from "./advice.ts";
import { subjectOf, type PathFamily } from "./family.ts";

export const user: PathFamily = {
  id: "user",
  title: "Your own columns",
  needs: "a table of paths with columns such as switching activity, droop or temperature",
  level: "path",
  valuesOf: ({ columns = {} }) =>
    Object.fromEntries(Object.entries(columns).map(([name, value]) => [`user:${name}`, value])),
  describe: (id) => `Your column ${subjectOf(id)}`,
  effect: "slope",
  derate: NO_DERATE_BY_VALUE,
  advice: "Find what the paths with a high value of this have in common in the layout.",
};
