import { UNTIL_THEN_DERATE } from "./advice.ts";
import { cellEdgeOf, describeCellEdge, subjectOf, type StageFamily } from "./family.ts";

/** By output edge, which tells a cell's pull-up from its pull-down. */
export const cell: StageFamily = {
  id: "cell",
  title: "Cell and edge",
  needs: "a timing report with stages",
  level: "stage",
  classOf: (stage) => (stage.cell ? `cell:${cellEdgeOf(stage)}` : undefined),
  describe: (id) => describeCellEdge(subjectOf(id)),
  beginsWithName: true,
  withinCell: true,
  derate: { on: "cell" },
  advice: `Simulate the cell from its extracted layout, and compare with its Liberty tables. ${UNTIL_THEN_DERATE}`,
};
