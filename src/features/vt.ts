import { slowOrFast } from "../model/words.ts";
import { UNTIL_THEN_DERATE } from "./advice.ts";
import { subjectOf, type StageFamily } from "./family.ts";

export const vt: StageFamily = {
  id: "vt",
  title: "Threshold flavour",
  needs: "Liberty that names threshold flavours",
  level: "stage",
  classOf: (stage) => stage.vt && `vt:${stage.vt}`,
  describe: (id) => `${subjectOf(id)} cells`,
  claim: ({ relative }) => `are ${slowOrFast(relative)}`,
  beginsWithName: true,
  derate: { on: "cell" },
  advice: `Compare this flavour's transistors in the lot's process monitors with the corner that was timed. ${UNTIL_THEN_DERATE}`,
};
