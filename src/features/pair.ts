import { subjectOf, type StageFamily } from "./family.ts";

/** A cell after a particular driver: `pair:DRIVER>CELL`. The delay is that of the driven cell. */
export const pair: StageFamily = {
  id: "pair",
  title: "Ordered cell pair",
  needs: "a timing report with stages",
  level: "stage",
  classOf: (stage, driver) => (driver?.cell && stage.cell ? `pair:${driver.cell}>${stage.cell}` : undefined),
  describe: (id) => subjectOf(id).replace(/^(.*?)>(.*)$/s, "$2 after $1"),
  beginsWithName: true,
  derate: { whyNot: "A derate cannot depend on the cell that drives a stage." },
  advice:
    "Simulate the two cells together, with the real waveform and wire between them. A derate cannot express this.",
};
