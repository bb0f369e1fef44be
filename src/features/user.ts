import { subjectOf, type PathFamily } from "./family.ts";

export const user: PathFamily = {
  id: "user",
  title: "Your own columns",
  needs: "a table of paths with columns such as switching activity, droop or temperature",
  level: "path",
  valuesOf: ({ columns = {} }) =>
    Object.fromEntries(Object.entries(columns).map(([name, value]) => [`user:${name}`, value])),
  describe: (id) => `Your column ${subjectOf(id)}`,
};
