import { familyOf } from "../../features/families.ts";
import type { Estimate } from "../../learn/regression/gls.ts";
import { sparseDot } from "../../learn/regression/sparse.ts";
import type { Stepwise } from "../../learn/regression/stepwise.ts";
import type { Cause, CauseInstance, Consistency, DetectionLimit, Interval } from "../../model/causes.ts";
import { columnOf, type Finding } from "./findings.ts";
import { footprintOf, type Footprint } from "./footprint.ts";
import { causeSentence, titleOf } from "./sentences.ts";
import { Sizer } from "./speed.ts";
import type { Study } from "./study.ts";
import type { Suspect } from "./suspect.ts";

const MOST_INSTANCES = 200;
/** How far above its threshold a cause must lie to pass it four times out of five. */
const Z_FOR_POWER = 0.84;

/** Puts the findings of a search in an engineer's terms. */
export class Describer {
  private readonly study: Study;
  private readonly selection: Stepwise<Suspect>;
  private readonly sizer: Sizer;

  constructor(study: Study, selection: Stepwise<Suspect>) {
    this.study = study;
    this.selection = selection;
    this.sizer = new Sizer(selection.fit, selection.scale);
  }

  /** `separatingPaths` has one list for each of the finding's rivals. */
  cause(finding: Finding, separatingPaths: number[][], consistency: Consistency[]): Cause {
    const { id, trial, significant, rivals } = finding;
    const { family, region, flat } = trial.candidate;
    const footprint = footprintOf(trial.candidate, this.study);
    const size = this.sizer.sizeOf(this.estimateOf(finding));
    const alternatives = rivals.map(({ candidate, coefficient }, r) => ({
      id: candidate.id,
      title: titleOf(candidate.id, candidate.region),
      relative: coefficient / this.sizer.speed,
      separatingPaths: separatingPaths[r],
    }));
    const cause = {
      id,
      family,
      title: titleOf(id, region),
      significant,
      z: trial.z,
      ...size,
      occurrence: footprint.occurrence,
      psPerOccurrence: size.relative * footprint.occurrencePs,
      intervalPs: size.relativeInterval
        .map((end) => end * footprint.occurrencePs)
        .sort((a, b) => a - b) as Interval,
      paths: footprint.rows.length,
      confoundedWith: alternatives.map((alternative) => alternative.id),
      alternatives,
      exposure: {
        path: footprint.rows.map((row) => this.study.paths[row].number),
        exposurePs: footprint.exposurePs,
      },
      instances: this.instancesOf(finding, footprint),
      instanceCount: footprint.instances.length,
      otherEdge: family === "cell" ? this.otherEdgeOf(id) : undefined,
      flat,
      region,
      consistency,
    };
    return { ...cause, sentence: causeSentence(cause) };
  }

  limits(): DetectionLimit[] {
    const { candidates, chosen } = this.selection;
    const informations = this.selection.standing().information;
    const open = candidates.flatMap((suspect, j) => {
      const error = this.sizer.standardError({ coefficient: 0, information: informations[j] });
      const least = (suspect.threshold + Z_FOR_POWER) * error;
      // Beyond a hundredfold, the column is rounding error left over from one that is fitted.
      return least < 100 && !suspect.flat && !chosen.includes(suspect) ? { suspect, least } : [];
    });
    return Array.from(
      Map.groupBy(open, ({ suspect }) => suspect.family),
      ([family, group]) => {
        const { suspect, least } = group.sort((a, b) => a.least - b.least)[group.length >> 1];
        return {
          family,
          title: familyOf(family)!.title,
          candidates: candidates.filter((one) => one.family === family && !one.flat).length,
          relative: least,
          psPerOccurrence: least * Math.abs(footprintOf(suspect, this.study).occurrencePs),
          bestRelative: group[0].least,
        };
      },
    );
  }

  /** A region's size is less certain for its place and extent having been fitted too. */
  private estimateOf(finding: Finding): Estimate {
    const { trial, significant } = finding;
    if (!significant || !trial.candidate.tangents) return trial;
    const { fit } = this.selection;
    const free = fit.refit([...fit.columns, ...trial.candidate.tangents()]);
    return { ...trial, information: free.estimate(columnOf(finding, this.selection)).information };
  }

  /** An instance gets a size of its own where the data could tell it from one that is not affected. */
  private instancesOf(finding: Finding, { instances }: Footprint): CauseInstance[] {
    const { trial, significant } = finding;
    const listed = instances.slice(0, MOST_INSTANCES);
    const isSized = significant && !trial.candidate.region && instances.length > 1;
    const extras = isSized ? this.selection.screen(listed.map(({ column }) => column)) : [];
    const estimator = isSized ? this.selection.fit.estimator(columnOf(finding, this.selection)) : undefined;
    return listed.map(({ stage: { instance, cell, xUm, yUm }, column }, k) => {
      const place = { instance, cell, paths: column.index.length, xUm, yUm };
      if (instances.length === 1) return { ...place, ...this.sizer.sizeOf(trial) };
      if (!estimator) return place;
      // The extra is over the other instances, whose own size is the cause's less this one's part in it.
      const part = sparseDot(column, estimator);
      const own = {
        coefficient: trial.coefficient + (1 - part) * extras[k].coefficient,
        information: 1 / (1 / trial.information + (1 - part) ** 2 / extras[k].information),
      };
      const isTold = 2 * this.sizer.standardError(own) < Math.abs(trial.coefficient) / this.sizer.speed;
      return isTold ? { ...place, ...this.sizer.sizeOf(own) } : place;
    });
  }

  private otherEdgeOf(id: string): Cause["otherEdge"] {
    const otherId = id.replace(/(rise|fall)$/, (edge) => (edge === "rise" ? "fall" : "rise"));
    if (otherId === id) return undefined;
    const { candidates, chosen, fit } = this.selection;
    const other = [...chosen, ...candidates].find((suspect) => suspect.id === otherId);
    if (!other) return undefined;
    const k = chosen.indexOf(other);
    const estimate = k >= 0 ? this.selection.trialOf(k) : fit.tryColumn(other.column);
    return estimate.information > 0
      ? { id: otherId, significant: k >= 0, ...this.sizer.sizeOf(estimate) }
      : undefined;
  }
}
