import { subjectOf, type StageFamily } from "./family.ts";

export const vt: StageFamily = {
  id: "vt",
  title: "Threshold flavour",
  needs: "Liberty that names threshold flavours",
  level: "stage",
  classOf: (stage) => stage.vt && `vt:${stage.vt}`,
  describe: (id) => `${subjectOf(id)} cells`,
};
