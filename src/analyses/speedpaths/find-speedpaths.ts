import { afterCornerWarning } from "../../model/corners.ts";
import type { Scope } from "../../model/dataset.ts";
import type { Design } from "../../model/design.ts";
import type { Progress } from "../../model/progress.ts";
import { conditionName } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import {
  DIE_STATISTICS,
  missedByReport,
  type PatternResult,
  type RankedPath,
  type Round,
  type SpeedpathAnalysis,
  type SpeedpathSettings,
} from "../../model/speedpaths.ts";
import { countOf, fixed } from "../../model/words.ts";
import type { Predict } from "../corners/predictor.ts";
import { speedFitWarnings } from "../dataset/speeds-warning.ts";
import { advise, changeBetween, type Standing } from "./closure.ts";
import { isUsed } from "./data-warnings.ts";
import type { TimedPath } from "./delay-prior.ts";
import { evidenceOf, firstOf, type Evidence } from "./evidence.ts";
import { learningWarnings } from "./learning-warnings.ts";
import { Learning, slowestFirst } from "./learning.ts";
import { selectPatterns, type PatternData } from "./pattern-data.ts";
import { patternResults, rankedPaths } from "./ranking.ts";
import { comparablePaths } from "./sensitization.ts";

/** Learns after each file that brought new patterns. One that brings none adds dies to the round before it. */
function learnByRound(
  data: PatternData,
  evidence: Evidence,
  { method, top }: SpeedpathSettings,
  progress: Progress,
): { learning: Learning; standing: Standing; rounds: Round[]; firstFiles: number[] } {
  const batches = [...Map.groupBy(evidence.readings, ({ pattern }) => data.patterns[pattern].file)];
  const learning = new Learning(evidence);
  let count = 0;
  const standings = batches.map(([, batch], r): Standing => {
    progress("Learning path delays", r / batches.length);
    count += batch.length;
    const soFar = r === batches.length - 1 ? learning : new Learning(firstOf(evidence, count));
    const { paths } = soFar.evidence;
    const periodsPs = paths.length > 0 ? soFar.periodsPs(method) : new Float64Array();
    return { order: slowestFirst(paths, periodsPs), periodsPs };
  });
  const firstFiles = batches.map(([file]) => file);
  const rounds = batches.map(([file, batch], r): Round => {
    const sensitized = new Set(batch.flatMap(({ members }) => members));
    return {
      round: r + 1,
      files: data.files.slice(file, firstFiles[r + 1]).flatMap((one) => (isUsed(one) ? one.source.name : [])),
      newPatterns: batch.length,
      paths: standings[r].order.length,
      change: standings[r - 1]?.order.length
        ? changeBetween(standings[r - 1], standings[r], sensitized, top, learning.model.fit.noise)
        : undefined,
    };
  });
  return { learning, standing: standings.at(-1)!, rounds, firstFiles };
}

function untestedAbove(
  cutPs: number,
  candidates: TimedPath[],
  learning: Learning,
): SpeedpathAnalysis["untested"] {
  const tested = new Set(learning.evidence.paths.map(({ path }) => path.name));
  return candidates
    .filter(({ path }) => !tested.has(path.name))
    .map((timed) => ({ ...timed, periodPs: learning.predictPs(timed) }))
    .filter(({ periodPs }) => periodPs > cutPs)
    .sort((a, b) => b.periodPs - a.periodPs)
    .map(({ path, cycles, periodPs, reportPs }) => ({
      path: path.number,
      name: path.name,
      delayPs: cycles * periodPs,
      predictedPs: cycles * reportPs,
    }));
}

function headlineOf(
  ranking: RankedPath[],
  patterns: PatternResult[],
  top: number,
  { statistic }: SpeedpathSettings,
  isMoved: boolean,
): string {
  const [{ path, periodPs, upperPs }] = ranking;
  const need = `${upperPs === undefined ? "more than the tester's range, about" : "a period of"} ${fixed(periodPs, 0)} ps`;
  const slowest = `Of ${countOf(ranking.length, "tested path")}, path ${path} ranks slowest: it needs ${need} on ${DIE_STATISTICS[statistic]}.`;
  const [slower] = patterns
    .filter((pattern) => pattern.unexplained && pattern.periodPs > periodPs)
    .sort((a, b) => b.periodPs - a.periodPs);
  if (slower)
    return `${slowest} But pattern ${slower.name} needs ${fixed(slower.periodPs, 0)} ps, and no listed path explains it.`;
  if (ranking.length === top) return slowest;
  const missed = missedByReport({ ranking, top }).length;
  return `${slowest} The ${isMoved ? "moved prediction" : "timing report"} misses ${missed || "none"} of silicon's top ${top}.`;
}

/** Ranks the paths that limit silicon from pattern results, and says whether another round is worth it. */
export function findSpeedpaths(
  design: Design,
  sources: Source[],
  scope: Scope,
  settings: SpeedpathSettings,
  progress: Progress = () => {},
  predict?: Predict,
): SpeedpathAnalysis {
  progress("Finding each pattern's paths");
  const data = selectPatterns(design, sources, scope, predict);
  const evidence = evidenceOf(data, settings.statistic);
  const { learning, standing, rounds, firstFiles } = learnByRound(data, evidence, settings, progress);

  progress("Working out chances");
  const top = Math.min(settings.top, evidence.paths.length);
  const { ranking, groups } = rankedPaths(learning, standing, learning.chances(top, settings.seed));
  const expectedRight = ranking.slice(0, top).reduce((sum, { chance }) => sum + chance, 0);
  const patterns = patternResults(learning, data.patterns, (file) => firstFiles.indexOf(file) + 1);
  const isDirect = patterns.every(({ paths }) => paths.length <= 1);
  const { basis } = data.prediction;
  const { prior, fit } = learning.model;
  return {
    headline: afterCornerWarning(
      basis,
      headlineOf(ranking, patterns, top, settings, basis.gap !== undefined),
    ),
    prediction: basis,
    top,
    ranking,
    expectedRight,
    groups,
    untested: untestedAbove(
      ranking[top - 1].periodPs,
      comparablePaths(data.prediction.design, scope.corner).map(data.timed),
      learning,
    ),
    patterns,
    rounds,
    advice: advise(rounds.at(-1)!, settings, expectedRight, isDirect),
    model: { ...prior.spreads(fit.deviations), patternSigma: fit.noise, converged: fit.converged },
    dies: data.dies.length,
    condition: conditionName(data.condition),
    leftOut: evidence.leftOut,
    warnings: [...data.warnings, ...speedFitWarnings(evidence), ...learningWarnings(learning, patterns)],
  };
}
