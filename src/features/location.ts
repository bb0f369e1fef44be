import type { PathFamily } from "./family.ts";

export const location: PathFamily = {
  id: "location",
  title: "Location on the die",
  needs: "a placed DEF, or locations in the report",
  level: "path",
  joint: true,
  valuesOf: ({ xUm, yUm }): Record<string, number> =>
    xUm === undefined || yUm === undefined ? {} : { "location:x": xUm, "location:y": yUm },
  describe: () => "Location on the die",
};

/** The diagonal of a path's bounding box, in µm. */
export const span: PathFamily = {
  id: "span",
  title: "Span of the path",
  needs: location.needs,
  level: "path",
  valuesOf({ stages }): Record<string, number> {
    const xs = stages.flatMap(({ xUm }) => xUm ?? []);
    const ys = stages.flatMap(({ yUm }) => yUm ?? []);
    if (xs.length === 0) return {};
    return { span: Math.hypot(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys)) };
  },
  describe: () => "Span of the path (bounding-box diagonal)",
};
