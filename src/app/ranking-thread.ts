import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Ranking } from "../analyses/ranking/ranking.ts";
import type { Dataset } from "../model/dataset.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import type { RankingSettings } from "../model/ranking-settings.ts";

export interface RankingRequest {
  dataset: Dataset;
  settings: RankingSettings;
}

/** The ranking, or why data that is too thin for the SVR has none. */
export interface Ranked {
  svr?: Ranking;
  unranked: Diagnostic[];
}

export type RankingReply = { progress: Parameters<Progress> } | { ranked: Ranked } | { error: Diagnostic };

const WORKER_FILE = new URL(`./ranking-worker${extname(import.meta.filename)}`, import.meta.url);

/** Runs the SVR on a second core, beside the search for causes. Make it early, so that it loads meanwhile. */
export class RankingThread {
  private readonly worker = new Worker(WORKER_FILE);

  /** Progress is heard only while the caller waits for the result. */
  rank(dataset: Dataset, settings: RankingSettings, progress: Progress): Promise<Ranked> {
    // The SVR looks only at measured paths, and the rest would be costly to copy.
    const request = { dataset: { ...dataset, design: { paths: [] } }, settings };
    this.worker.postMessage(request satisfies RankingRequest);
    return new Promise((resolve, reject) => {
      this.worker.on("error", reject);
      this.worker.on("message", (reply: RankingReply) => {
        if ("progress" in reply) progress(...reply.progress);
        else if ("ranked" in reply) resolve(reply.ranked);
        else reject(new InputError(reply.error));
      });
    });
  }

  close(): void {
    this.worker.removeAllListeners("message");
    void this.worker.terminate();
  }
}
