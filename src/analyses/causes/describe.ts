import { cell } from "../../features/cell.ts";
import type { Estimate } from "../../learn/regression/gls.ts";
import { sparseDot } from "../../learn/regression/sparse.ts";
import type { Cause, CauseInstance, DetectionLimit, Interval } from "../../model/causes.ts";
import { extent } from "../../model/points.ts";
import type { CauseCandidate } from "./candidate.ts";
import type { ConditionFit } from "./condition-fit.ts";
import type { CauseConsistency } from "./consistency.ts";
import { doubtAbout, leastSize } from "./doubts.ts";
import type { Finding } from "./findings.ts";
import { footprintOf, type Footprint } from "./footprint.ts";
import { causeSentence, titleOf } from "./sentences.ts";
import { SPEED_COLUMNS } from "./speed.ts";

const MOST_INSTANCES = 200;
/** How far above its threshold a cause must lie to pass it four times out of five. */
const Z_FOR_POWER = 0.84;

/** What is known of a finding from beyond its own fit. */
export interface Context extends CauseConsistency {
  id: string;
  /** One list for each of the finding's rivals. */
  separatingPaths: number[][];
}

/** A finding in an engineer's terms. */
export function describeCause(
  finding: Finding,
  fit: ConditionFit,
  { separatingPaths, ...context }: Context,
): Cause {
  const { trial, isChosen, rivals } = finding;
  const { candidate } = trial;
  const { sizer, study } = fit;
  const footprint = footprintOf(candidate, study);
  const { rows, exposurePs, occurrence, occurrencePs, inClockTree, slewShare } = footprint;
  const estimate = isChosen ? fit.estimateOf(candidate) : trial;
  const { relative, relativeInterval } = sizer.sizeOf(estimate);
  const doubt = isChosen ? doubtAbout(candidate, fit) : undefined;
  const alternatives = rivals.map(({ candidate: { id, region }, coefficient }, r) => ({
    id,
    title: titleOf(id, region),
    relative: coefficient / sizer.speed,
    separatingPaths: separatingPaths[r],
  }));
  const cause = {
    ...context,
    family: candidate.family.id,
    title: titleOf(context.id, candidate.region, inClockTree),
    significant: isChosen && !doubt,
    doubt,
    z: trial.z,
    relative,
    relativeInterval: overForms(relativeInterval, finding, sizer.speed),
    occurrence,
    psPerOccurrence: relative * occurrencePs,
    intervalPs: extent(relativeInterval.map((end) => end * occurrencePs)),
    paths: rows.length,
    confoundedWith: alternatives.map(({ id }) => id),
    alternatives,
    exposure: { path: rows.map((row) => study.paths[row].number), exposurePs },
    instances: instancesOf(finding, estimate, footprint, fit),
    instanceCount: footprint.instances.length,
    otherEdge: candidate.family === cell ? otherEdgeOf(candidate, fit) : undefined,
    flat: candidate.form === "flat" || undefined,
    slewShare,
    inClockTree,
    region: candidate.region,
  };
  return { ...cause, sentence: causeSentence(cause) };
}

/** Forms that fit alike add the same picoseconds, but as different shares. The interval holds them all. */
function overForms([low, high]: Interval, { trial, otherForms }: Finding, speed: number): Interval {
  const [down, up] = extent([
    0,
    ...otherForms.map(({ coefficient }) => (coefficient - trial.coefficient) / speed),
  ]);
  return [low + down, high + up];
}

/** An instance gets a size of its own where the data could tell it from one that is not affected. */
function instancesOf(
  { trial: { candidate }, isChosen }: Finding,
  whole: Estimate,
  { instances }: Footprint,
  { sizer, search: { selection } }: ConditionFit,
): CauseInstance[] {
  const listed = instances.slice(0, MOST_INSTANCES);
  const isSized = isChosen && !candidate.region && instances.length > 1;
  const extras = isSized ? selection.screen(listed.map(({ column }) => column)) : [];
  const estimator = isSized && selection.fit.estimator(SPEED_COLUMNS + selection.chosen.indexOf(candidate));
  return listed.map(({ stage, column }, k) => {
    const { instance, xUm, yUm } = stage;
    const place = { instance, cell: stage.cell, paths: column.index.length, xUm, yUm };
    if (instances.length === 1) return { ...place, ...sizer.sizeOf(whole) };
    if (!estimator) return place;
    // The extra is over the other instances, whose own size is the cause's less this one's part in it.
    const part = sparseDot(column, estimator);
    const own = {
      coefficient: whole.coefficient + (1 - part) * extras[k].coefficient,
      information: 1 / (1 / whole.information + (1 - part) ** 2 / extras[k].information),
    };
    const isTold = 2 * sizer.standardError(own) < Math.abs(whole.coefficient) / sizer.speed;
    return isTold && own.coefficient >= candidate.least! ? { ...place, ...sizer.sizeOf(own) } : place;
  });
}

function otherEdgeOf({ id }: CauseCandidate, fit: ConditionFit): Cause["otherEdge"] {
  const otherId = id.replace(/(rise|fall)$/, (edge) => (edge === "rise" ? "fall" : "rise"));
  const { candidates } = fit.search.selection;
  const other = [...fit.terms, ...candidates].find((candidate) => candidate.id === otherId);
  if (otherId === id || !other) return undefined;
  const estimate = fit.terms.includes(other) ? fit.estimateOf(other) : fit.fit.tryColumn(other.column);
  if (!(estimate.information > 0 && estimate.coefficient >= other.least!)) return undefined;
  const significant = fit.findings.some(({ trial }) => trial.candidate === other) && !doubtAbout(other, fit);
  return { id: otherId, significant, ...fit.sizer.sizeOf(estimate) };
}

export function detectionLimits(fit: ConditionFit): DetectionLimit[] {
  const { sizer, study, search } = fit;
  const { chosen } = search.selection;
  const { information } = search.selection.standing();
  const plain = search.selection.candidates.flatMap((candidate, j) => {
    const error = sizer.standardError({ coefficient: 0, information: information[j] });
    const least = leastSize(candidate, fit, error, candidate.threshold + Z_FOR_POWER);
    return candidate.form ? [] : { candidate, least };
  });
  return [...Map.groupBy(plain, ({ candidate }) => candidate.family)].flatMap(([{ id, title }, group]) => {
    // Beyond a hundredfold, the column is rounding error left over from one that is fitted.
    const open = group.filter(({ candidate, least }) => least < 100 && !chosen.includes(candidate));
    if (open.length === 0) return [];
    const { candidate, least } = open.sort((a, b) => a.least - b.least)[open.length >> 1];
    return {
      family: id,
      title,
      candidates: group.length,
      relative: least,
      psPerOccurrence: least * Math.abs(footprintOf(candidate, study).occurrencePs),
      bestRelative: open[0].least,
    };
  });
}
