import { subjectOf, type StageFamily } from "./family.ts";

export const instance: StageFamily = {
  id: "instance",
  title: "Single instance",
  needs: "a timing report with stages",
  level: "stage",
  classOf: (stage) => `instance:${stage.instance}`,
  describe: (id) => `Instance ${subjectOf(id)}`,
  withinCell: true,
  derate: { on: "instance" },
  advice: "Inspect this gate's layout, supply and output net, then probe it or send it for failure analysis.",
};
