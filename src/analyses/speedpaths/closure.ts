import type { Advice, Round, SpeedpathSettings } from "../../model/speedpaths.ts";
import { countOf, fixed, percent } from "../../model/words.ts";

/** The ranking after one round. Paths are indexes, which mean the same in every round. */
export interface Standing {
  /** Slowest first. */
  order: number[];
  periodsPs: Float64Array;
}

/** A path is level with the cut-off where it lies within this many deviations of pattern noise. */
const LEVEL_DEVIATIONS = 2;
/** A round that sensitized a smaller share of the top paths had little chance of changing them. */
const LEAST_RETESTED = 0.5;
/** Where more of the top paths than this changed, the noise is too large to settle for. */
const MOST_SETTLED_SHARE = 0.05;

/** `sensitized` holds the paths of the round's new patterns, and `noise` is a share of a pattern's delay. */
export function changeBetween(
  before: Standing,
  now: Standing,
  sensitized: Set<number>,
  top: number,
  noise: number,
): Round["change"] {
  const [earlier, later] = [before, now].map(
    ({ order }) => new Map(order.slice(0, top).map((i, rank) => [i, rank])),
  );
  const entered = [...later.keys()].filter((i) => !earlier.has(i));
  const left = [...earlier.keys()].filter((i) => !later.has(i));
  const cutPs = now.periodsPs[now.order[later.size - 1]];
  const isClear = (i: number): boolean =>
    Math.abs(now.periodsPs[i] - cutPs) > LEVEL_DEVIATIONS * noise * cutPs;
  return {
    entered: entered.length,
    beyondNoise: [...entered, ...left].filter(isClear).length,
    rankingError:
      entered.length > 0
        ? undefined
        : later.entries().reduce((sum, [i, rank]) => sum + Math.abs(rank - earlier.get(i)!), 0),
    retested: [...earlier.keys()].filter((i) => sensitized.has(i)).length / earlier.size,
  };
}

/** Whether to go back to the tester. `isDirect` means that every pattern has a single path. */
export function advise(
  { round, paths, change }: Round,
  { top, rankingTolerance }: SpeedpathSettings,
  expectedRight: number,
  isDirect: boolean,
): Advice {
  const stop = (verdict: Advice["verdict"], sentence: string): Advice => ({
    verdict,
    anotherRound: false,
    sentence,
  });
  const goOn = (verdict: Advice["verdict"], why: string): Advice => ({
    verdict,
    anotherRound: true,
    sentence: `Run another round: ${why}`,
  });
  if (isDirect)
    return stop(
      "measured",
      "Each of these paths was measured on its own, so another round on them would add little.",
    );
  if (paths <= top)
    return goOn(
      "too-few",
      `all ${countOf(paths, "tested path")} fit in the top ${top}, so closure would mean nothing. Test more paths, or ask for fewer.`,
    );
  if (!change)
    return goOn(
      "first-round",
      `it takes two to show closure, and about ${fixed(Math.max(top - expectedRight, 1), 0)} of the top ${top} may still change.`,
    );
  const { entered, beyondNoise, rankingError, retested } = change;
  if (retested < LEAST_RETESTED)
    return goOn(
      "untargeted",
      `round ${round} sensitized only ${percent(retested)} of the top ${top}, too few to confirm them.`,
    );
  if (rankingError !== undefined) {
    return rankingError <= rankingTolerance
      ? stop(
          "ranking-closure",
          `Stop: round ${round} left the top ${top} and their order as they were (ranking error ${rankingError}).`,
        )
      : stop(
          "set-closure",
          `Stop: round ${round} left the top ${top} the same. Only their order still moves (ranking error ${rankingError}).`,
        );
  }
  const changed = `round ${round} changed ${entered} of the top ${top}`;
  return beyondNoise === 0 && entered <= Math.ceil(MOST_SETTLED_SHARE * top)
    ? stop("settled", `You can stop: ${changed}, but only among paths that are level within the noise.`)
    : goOn("open", `${changed}.`);
}
