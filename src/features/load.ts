import { describeCellEdge, subjectOf, type StageFamily } from "./family.ts";

// Shares of the pin's maximum load beyond which a library's tables are extrapolated.
const LIGHT = 0.02;
const HEAVY = 1;

export const load: StageFamily = {
  id: "load",
  title: "Light or heavy load",
  needs: "Liberty, and loads in the report",
  level: "stage",
  classOf({ cell, edge, loadFf, maxLoadFf }) {
    if (loadFf === undefined || !maxLoadFf) return undefined;
    if (loadFf <= LIGHT * maxLoadFf) return `load:${cell}:${edge}:light`;
    return loadFf >= HEAVY * maxLoadFf ? `load:${cell}:${edge}:heavy` : undefined;
  },
  describe(id) {
    const split = id.lastIndexOf(":");
    return `${describeCellEdge(subjectOf(id.slice(0, split)))} into a ${id.slice(split + 1)} load`;
  },
};
