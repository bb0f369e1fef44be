import { rankFeatures } from "../../src/analyses/ranking/rank-features.ts";
import { rankingSettingsSchema } from "../../src/model/ranking-settings.ts";

export const rank = (dataset, settings = {}, progress = () => {}) =>
  rankFeatures(dataset, rankingSettingsSchema.parse(settings), progress);

export const idsOf = (ranking, count) => ranking.slice(0, count).map(({ id }) => id);

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** How many of the true ids are in as many top places. */
export const countAmongTop = (ranking, truth) =>
  idsOf(ranking, truth.length).filter((id) => truth.includes(id)).length;
