import { dieName, waferName } from "../model/silicon.ts";
import type { DieFamily } from "./family.ts";

export const die: DieFamily = {
  id: "die",
  title: "Die",
  needs: "measurements of two or more dies",
  level: "die",
  categoryOf: dieName,
  describe: () => "Differences between dies",
};

export const wafer: DieFamily = {
  id: "wafer",
  title: "Wafer",
  needs: "measurements of two or more wafers",
  level: "die",
  categoryOf: waferName,
  describe: () => "Differences between wafers",
};

export const lot: DieFamily = {
  id: "lot",
  title: "Lot",
  needs: "measurements of two or more lots",
  level: "die",
  categoryOf: (measured) => measured.lot,
  describe: () => "Differences between lots",
};
