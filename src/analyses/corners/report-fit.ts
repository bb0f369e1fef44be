import { median, quantile } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import type { PathTimer } from "../retime/time-path.ts";

/** How well a library's tables give the delays that a report prints. */
export interface ReportFit {
  /** The median relative error of a path's delay. */
  error: number;
  /** The library's delay over the report's, for the median gate. */
  ratio: number;
  /** The deviation of that ratio from gate to gate, less what the report's rounding accounts for. */
  scatter: number;
}

/** Timing tools agree with one another to about this, on a path and on a gate, whatever their delay models. */
const AGREEMENT = 0.03;
/**
 * Another corner moves each gate by a factor of its own, so it comes with a scatter of a seventh of the common
 * factor or more. A derate that the report does not print comes with none. This share lies between the two.
 */
const SCATTER_PER_FACTOR = 0.07;
const LARGEST_DERATE = 0.15;
/** From the first decile of a normal distribution to the last. */
const DECILES_APART = 2.563;

const factorOf = ({ ratio }: ReportFit): number => Math.abs(Math.log(ratio));

/** What libraries are ranked by. The least is the best. */
export const misfitOf = (fit: ReportFit): number => fit.scatter + SCATTER_PER_FACTOR * factorOf(fit);

/** Whether the report is the library's, but for a common factor. */
export const isDerated = (fit: ReportFit): boolean =>
  fit.error > AGREEMENT && fit.scatter <= SCATTER_PER_FACTOR * factorOf(fit);

export const reproduces = (fit: ReportFit): boolean =>
  isDerated(fit) ? factorOf(fit) <= LARGEST_DERATE : fit.error <= AGREEMENT && fit.scatter <= AGREEMENT;

/** The relative deviation that rounding gives to the median of these printed delays. */
function roundingOf(delaysPs: number[]): number {
  const isMultiple = (ps: number, stepPs: number): boolean =>
    Math.abs(ps / stepPs - Math.round(ps / stepPs)) < 1e-6;
  const stepPs = [10, 1].find((step) => delaysPs.every((ps) => isMultiple(ps, step))) ?? 0;
  return stepPs / Math.sqrt(12) / median(delaysPs);
}

/** Nothing where fewer than half of the paths can be timed. */
export function reportFit(timer: PathTimer, paths: Path[]): ReportFit | undefined {
  const [errors, logRatios, gatesPs] = [[] as number[], [] as number[], [] as number[]];
  for (const path of paths) {
    if (typeof timer.hopsOf(path) === "string") continue;
    let [totalTimedPs, totalPrintedPs] = [0, 0];
    timer.time(path).stages.forEach((timed, i) => {
      const { cellPs, wirePs = 0 } = path.stages[i];
      totalTimedPs += timed.cellPs + timed.wirePs;
      totalPrintedPs += cellPs + wirePs;
      if (timed.cellPs <= 0 || cellPs <= 0) return;
      logRatios.push(Math.log(timed.cellPs / cellPs));
      gatesPs.push(cellPs);
    });
    if (totalPrintedPs > 0) errors.push(Math.abs(totalTimedPs / totalPrintedPs - 1));
  }
  if (errors.length < paths.length / 2 || logRatios.length === 0) return undefined;
  // Most gates may be of one cell, and would hide the others from a median.
  const spread = (quantile(logRatios, 0.9) - quantile(logRatios, 0.1)) / DECILES_APART;
  const variance = spread ** 2 - roundingOf(gatesPs) ** 2;
  return {
    error: median(errors),
    ratio: Math.exp(median(logRatios)),
    scatter: Math.sqrt(Math.max(variance, 0)),
  };
}
