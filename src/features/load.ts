import { cellEdgeOf, describeCellEdge, subjectOf, type StageFamily } from "./family.ts";

// Shares of the pin's maximum load beyond which a library's tables are extrapolated.
const LIGHT = 0.02;
const HEAVY = 1;

export const load: StageFamily = {
  id: "load",
  title: "Light or heavy load",
  needs: "Liberty, and loads in the report",
  level: "stage",
  classOf(stage) {
    const { loadFf, maxLoadFf } = stage;
    if (loadFf === undefined || !maxLoadFf) return undefined;
    if (loadFf <= LIGHT * maxLoadFf) return `load:${cellEdgeOf(stage)}:light`;
    return loadFf >= HEAVY * maxLoadFf ? `load:${cellEdgeOf(stage)}:heavy` : undefined;
  },
  describe(id) {
    const split = id.lastIndexOf(":");
    return `${describeCellEdge(subjectOf(id.slice(0, split)))} into a ${id.slice(split + 1)} load`;
  },
  beginsWithName: true,
  withinCell: true,
  derate: { whyNot: "A derate cannot depend on load. Extend the cell's tables, or limit its load." },
  advice:
    "Check that the cell's Liberty tables reach these loads, and simulate it there. Extend the tables, or limit the load.",
};
