import { evenSample } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Process } from "../../model/library.ts";
import type { Condition } from "../../model/silicon.ts";
import type { DesignMover } from "./design-mover.ts";
import { atCorner, candidatesAt, type Candidate } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";
import { outOfReach, tooUncertain, whichProcess } from "./refusals.ts";
import { speedRatio, type MeanResult } from "./silicon.ts";

/** The libraries to time the paths with. */
export interface Choice extends Candidate {
  condition: Condition;
  /** The others that fit the condition. */
  rivals: Candidate[];
  /** Why it was preferred to them. */
  by: "user" | "only" | "silicon" | "exact";
}

/** A prediction that may be further out than this says less than the measurements do. */
export const LARGEST_ERROR = 0.1;
/** Enough paths for a mean error or a median speed. */
export const SAMPLE = 150;

export function choiceOf(corner: Corner): Choice {
  const { process, voltageV, temperatureC } = corner;
  const condition = { voltageV, temperatureC };
  return { ...atCorner(corner), process, exact: corner, condition, rivals: [], by: "user" };
}

/** The candidate whose speed is nearest to silicon's. */
export function nearestTo<One extends Candidate>(
  mover: DesignMover,
  candidates: One[],
  results: MeanResult[],
): { candidate: One; ratio: number } | undefined {
  const sample = evenSample(results, SAMPLE);
  const rated = candidates.map((candidate) => {
    const move = mover.to(candidate.weights);
    const ratio = speedRatio(sample, (path) => {
      const outcome = move(path);
      return typeof outcome === "string" ? undefined : outcome.path;
    });
    return { candidate, ratio };
  });
  const apart = ({ ratio }: { ratio: number }): number => Math.abs(Math.log(ratio));
  return rated.filter(({ ratio }) => ratio > 0).sort((a, b) => apart(a) - apart(b))[0];
}

/**
 * Chooses among the processes whose libraries reach a condition, or says why none will do. Silicon decides where
 * there is some. Without it, only a library for that very condition has a better claim than the others.
 */
export function chooseAt(
  mover: DesignMover,
  condition: Required<Condition>,
  { process, paths, results }: { process?: Process; paths: Path[]; results?: MeanResult[] },
): Choice | Diagnostic {
  const { corners } = mover.corners.libraries;
  // Of two libraries for one corner, the one that a report was made with is the one to keep to.
  const origins = mover.known.map((report) => mover.corners.libraryOf(report)!);
  const candidates = candidatesAt([...new Set([...origins, ...corners])], condition).filter(
    (candidate) => process === undefined || candidate.process === process,
  );
  if (candidates.length === 0) return outOfReach(condition, corners, process);

  const errorOf = (candidate: Candidate): number =>
    candidate.exact ? 0 : mover.errorOf(candidate, evenSample(paths, SAMPLE));
  const chosen = (candidate: Candidate, by: Choice["by"]): Choice | Diagnostic => {
    const error = errorOf(candidate);
    if (error > LARGEST_ERROR)
      return tooUncertain(
        condition,
        corners.find((one) => one.process === candidate.process),
        error,
      );
    return { ...candidate, condition, rivals: candidates.filter((one) => one !== candidate), by };
  };
  if (candidates.length === 1) return chosen(candidates[0], "only");
  const nearest = results && nearestTo(mover, candidates, results);
  if (nearest) return chosen(nearest.candidate, "silicon");
  const exact = candidates.filter((candidate) => candidate.exact);
  return exact.length === 1 ? chosen(exact[0], "exact") : whichProcess(condition, candidates);
}
