import { parentPort } from "node:worker_threads";
import { rankFeatures } from "../analyses/ranking/rank-features.ts";
import { FAMILIES, familyOf } from "../features/families.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import type { Ranked, RankingReply, RankingRequest } from "./ranking-thread.ts";

/** Data that is too thin for the SVR still gets its causes, which say what it can tell. */
async function rankedBySvr({ dataset, settings }: RankingRequest, progress: Progress): Promise<Ranked> {
  const isSizedOnly = (id: string): boolean =>
    familyOf(id) !== undefined && !FAMILIES.includes(familyOf(id)!);
  const features = settings.features?.filter((id) => !isSizedOnly(id));
  if (features?.length === 0) return { unranked: [] };
  try {
    return { svr: await rankFeatures(dataset, { ...settings, features }, progress), unranked: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { code } = error.diagnostic;
    const nothingElseAsked = features !== undefined && !settings.features?.some(isSizedOnly);
    if (code === "ranking.too-few-paths" || (code === "ranking.no-features" && !nothingElseAsked)) {
      return { unranked: [error.diagnostic] };
    }
    throw error;
  }
}

const send = (reply: RankingReply): void => parentPort!.postMessage(reply);

parentPort!.once("message", async (request: RankingRequest) => {
  try {
    send({ ranked: await rankedBySvr(request, (...progress) => send({ progress })) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ error: error.diagnostic });
  }
});
