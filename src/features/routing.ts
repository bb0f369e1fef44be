import { countOf, slowOrFast } from "../model/words.ts";
import { CHECK_EXTRACTION, NO_DERATE_BY_ROUTING } from "./advice.ts";
import { subjectOf, type StageFamily } from "./family.ts";

/** Nets with more vias than this are too few to tell apart, so they share a class. */
const MOST_VIAS = 25;

const ROUTING: Pick<StageFamily, "claim" | "includesWire" | "derate"> = {
  claim: ({ relative }) => `are ${slowOrFast(relative)}`,
  includesWire: true,
  derate: NO_DERATE_BY_ROUTING,
};

export const metal: StageFamily = {
  id: "metal",
  title: "Metal layers per stage",
  needs: "a routed DEF",
  level: "stage",
  classOf: ({ route }) => route && `metal:${Object.keys(route.lengthUmByLayer).length}`,
  describe: (id) => `Stages routed on ${countOf(Number(subjectOf(id)), "metal layer")}`,
  ...ROUTING,
  advice: `${CHECK_EXTRACTION} for the layers of these nets.`,
};

export const via: StageFamily = {
  id: "via",
  title: "Vias per stage",
  needs: "a routed DEF",
  level: "stage",
  classOf: ({ route }) => route && `via:${route.vias < MOST_VIAS ? route.vias : `${MOST_VIAS}+`}`,
  describe: (id) => `Stages with ${subjectOf(id)} ${id === "via:1" ? "via" : "vias"}`,
  ...ROUTING,
  advice: "Compare the extraction's via resistance with this lot's via chains.",
};
