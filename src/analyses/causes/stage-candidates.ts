import { cell } from "../../features/cell.ts";
import { Crossings, delayWithSlewPs, meanOver, type Crossing } from "../../features/crossings.ts";
import type { StageFamily } from "../../features/family.ts";
import { LEAST_SUPPORT, type CauseCandidate, type ColumnBuilder } from "./candidate.ts";
import type { PathSet } from "./path-means.ts";

/** What each other form of a cell's error must add to its z, so that it is chosen only where it fits better. */
const FLAT_HANDICAP = 0.8;
const SLEW_HANDICAP = 0.1;

/** A candidate for each class, which acts on `delayPs` wherever a path crosses one of its gates. */
export function stageCandidates(
  family: StageFamily,
  { paths }: PathSet,
  delayPs = ({ stage }: Crossing): number => stage.cellPs + (family.includesWire ? (stage.wirePs ?? 0) : 0),
): CauseCandidate[] {
  const signedPs = (crossing: Crossing): number => crossing.sign * delayPs(crossing);
  const columnsOn: ColumnBuilder = (candidates, others) => {
    const columns = Crossings.of(others.paths).columns(family, signedPs);
    return candidates.map(({ id }) => columns.get(id));
  };
  const crossings = Crossings.of(paths);
  return Array.from(crossings.columns(family, signedPs, LEAST_SUPPORT), ([id, column]) => ({
    id,
    key: id,
    family,
    column,
    threshold: 0,
    columnsOn,
    gates: { crossings: crossings.classesOf(family).get(id)!, delayPs },
  }));
}

/**
 * A weak cell has a slow output slew too, which slows the next stage. A cell may also be off by so many
 * picoseconds whatever its load. Forcing a plain share on either would leave a misfit at every instance, which
 * would be blamed on other gates. The forms of a cell share its key, so that one at most is chosen.
 */
export function otherFormsOf(cells: CauseCandidate[], study: PathSet): CauseCandidate[] {
  if (cells.length === 0) return [];
  const plain = new Map(cells.map((candidate) => [candidate.id, candidate]));
  const inForm = (
    form: CauseCandidate["form"],
    handicap: number,
    delayPs: (crossing: Crossing) => number,
  ): CauseCandidate[] =>
    stageCandidates(cell, study, delayPs).flatMap((candidate) => {
      if (!plain.has(candidate.id)) return [];
      const { threshold, kind, least } = plain.get(candidate.id)!;
      return { ...candidate, form, threshold: threshold + handicap, kind, least };
    });

  const meansPs = new Map(
    cells.map(({ id, gates }) => [id, meanOver(gates!.crossings, ({ stage }) => stage.cellPs)]),
  );
  const hasSlews = Crossings.of(study.paths).all.some(({ drivenSlewPs }) => drivenSlewPs !== 0);
  return [
    ...inForm("flat", FLAT_HANDICAP, ({ stage }) => meansPs.get(cell.classOf(stage, undefined)!) ?? 0),
    ...(hasSlews ? inForm("with-slew", SLEW_HANDICAP, delayWithSlewPs) : []),
  ];
}
