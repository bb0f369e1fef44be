import type { CauseAnalysis, PathAtRisk } from "./causes.ts";

export interface PredictionRow {
  path: number;
  predictedPs: number;
  siliconPs: number;
  lowPs: number;
  highPs: number;
  risk?: PathAtRisk;
}

/** One row for each unmeasured path: those at risk first, the worst of them at the top, then the slowest. */
export function predictionRows({ predictions, atRisk }: CauseAnalysis): PredictionRow[] {
  const { path, predictedPs, siliconPs, lowPs, highPs } = predictions;
  const risks = new Map(atRisk.map((risk) => [risk.path, risk]));
  const slackOf = ({ risk }: PredictionRow): number => risk?.siliconSlackPs ?? Number.MAX_VALUE;
  return path
    .map((number, i) => ({
      path: number,
      predictedPs: predictedPs[i],
      siliconPs: siliconPs[i],
      lowPs: lowPs[i],
      highPs: highPs[i],
      risk: risks.get(number),
    }))
    .sort((a, b) => slackOf(a) - slackOf(b) || b.siliconPs - a.siliconPs);
}
