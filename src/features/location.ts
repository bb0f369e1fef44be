import { CHECK_EXTRACTION, NO_DERATE_BY_VALUE } from "./advice.ts";
import type { PathFamily } from "./family.ts";

export const location: PathFamily = {
  id: "location",
  title: "Location on the die",
  needs: "a placed DEF, or locations in the report",
  level: "path",
  unit: "µm",
  effect: "place",
  valuesOf: ({ xUm, yUm }): Record<string, number> =>
    xUm === undefined || yUm === undefined ? {} : { "location:x": xUm, "location:y": yUm },
  describe: () => "Location on the die",
  compare: (id, isAbove, limit) =>
    id === "location:x"
      ? `lie ${isAbove ? "right" : "left"} of x = ${limit}`
      : `lie ${isAbove ? "above" : "below"} y = ${limit}`,
  derate: { whyNot: "A derate cannot depend on position. Look at supply drop and temperature there." },
  advice: "Lay this place over the supply-drop, temperature and metal-density maps of the die.",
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
  unit: "µm",
  effect: "slope",
  derate: NO_DERATE_BY_VALUE,
  advice: `${CHECK_EXTRACTION} for long wires.`,
};
