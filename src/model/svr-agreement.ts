import { causesAtFirstCondition } from "./calibration.ts";
import type { Cause, CauseAnalysis } from "./causes.ts";
import { countOf } from "./words.ts";

/** The head of the ranking is at least this long, and as long as the list of causes. */
const SHORTEST_HEAD = 5;

/** Where the SVR ranks a cause's feature, from 1. It knows every region only as `location`. */
export function svrRankOf({ id, family, region }: Cause, ranking: { id: string }[]): number | undefined {
  const index = ranking.findIndex((ranked) => ranked.id === (region ? family : id));
  return index < 0 ? undefined : index + 1;
}

function whyNoCause(id: string, { causes }: CauseAnalysis): string {
  if (/^(die|wafer|lot)\b/.test(id))
    return "It describes whole dies. The search for causes takes each die's speed out first.";
  const twin = causes.find(({ significant, confoundedWith }) => significant && confoundedWith.includes(id));
  if (twin) return `The measured paths cannot tell it from the cause “${twin.title}”.`;
  const listed = causes.find((cause) => (cause.region ? cause.family : cause.id) === id);
  if (listed?.doubt) return "It stands out from the noise, but the prediction's own errors could give it.";
  if (listed) return "It is a near miss, which noise alone could have produced.";
  return "It adds nothing significant once overall speed, the causes and the library's small errors are fitted.";
}

function whyRankedLow(cause: Cause, rank: number | undefined, analysis: CauseAnalysis): string {
  if (!causesAtFirstCondition(analysis).includes(cause))
    return `It was found at ${cause.condition}, and the ranking is of ${analysis.conditions![0].name} alone.`;
  if (rank === undefined)
    return "The SVR has no such feature, so it can only credit features that go with it.";
  return `The SVR ranks by share of the whole mismatch, not by size, and this acts on ${countOf(cause.paths, "path")} of ${analysis.paths.toLocaleString("en-US")}.`;
}

export interface Disagreement {
  title: string;
  rank?: number;
  isCause: boolean;
  why: string;
}

/** The features at the head of the SVR's ranking that are no cause, and the causes that are not at its head. */
export function disagreements(
  analysis: CauseAnalysis,
  ranking: { id: string }[],
  titles: Record<string, string>,
): Disagreement[] {
  const found = analysis.causes
    .filter(({ significant }) => significant)
    .map((cause) => ({ cause, rank: svrRankOf(cause, ranking) }));
  const head = Math.max(SHORTEST_HEAD, found.length);
  return [
    ...ranking
      .slice(0, head)
      .map(({ id }, i) => ({ title: titles[id], rank: i + 1, isCause: false, why: whyNoCause(id, analysis) }))
      .filter(({ rank }) => !found.some((one) => one.rank === rank)),
    ...found
      .filter(({ rank = Infinity }) => rank > head)
      .map(({ cause, rank }) => ({
        title: cause.title,
        rank,
        isCause: true,
        why: whyRankedLow(cause, rank, analysis),
      })),
  ];
}
