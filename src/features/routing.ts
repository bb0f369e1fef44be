import { countOf } from "../model/words.ts";
import { subjectOf, type StageFamily } from "./family.ts";

/** Nets with more vias than this are too few to tell apart, so they share a class. */
const MOST_VIAS = 25;

export const metal: StageFamily = {
  id: "metal",
  title: "Metal layers per stage",
  needs: "a routed DEF",
  level: "stage",
  classOf: ({ route }) => route && `metal:${Object.keys(route.lengthUmByLayer).length}`,
  describe: (id) => `Stages routed on ${countOf(Number(subjectOf(id)), "metal layer")}`,
};

export const via: StageFamily = {
  id: "via",
  title: "Vias per stage",
  needs: "a routed DEF",
  level: "stage",
  classOf: ({ route }) => route && `via:${route.vias < MOST_VIAS ? route.vias : `${MOST_VIAS}+`}`,
  describe: (id) => `Stages with ${subjectOf(id)} ${id === "via:1" ? "via" : "vias"}`,
};
