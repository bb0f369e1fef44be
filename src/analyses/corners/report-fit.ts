import { median, robustDeviation } from "../../learn/statistics.ts";
import type { Path } from "../../model/design.ts";
import type { PathTimer } from "../retime/time-path.ts";

/** How well a library's tables give the delays that a report prints. */
export interface ReportFit {
  /** The median relative error of a path's gate delay. */
  error: number;
  /** The library's delay over the report's, for the median gate. */
  ratio: number;
  /** What libraries are ranked by. The least is the best. */
  misfit: number;
}

/**
 * A derate that the report does not print scales every gate alike, while another corner moves each by its own
 * factor. So scatter counts for more than a common factor does.
 */
const WEIGHT_OF_FACTOR = 0.25;

/** Nothing where fewer than half of the paths can be timed. */
export function reportFit(timer: PathTimer, paths: Path[]): ReportFit | undefined {
  const [errors, logRatios] = [[] as number[], [] as number[]];
  for (const path of paths) {
    if (typeof timer.hopsOf(path) === "string") continue;
    let [timedPs, printedPs] = [0, 0];
    timer.time(path).stages.forEach((timed, i) => {
      const printed = path.stages[i];
      // A report without input pins counts the wires among its gates.
      timedPs += timed.cellPs + timed.wirePs;
      printedPs += printed.cellPs + (printed.wirePs ?? 0);
      if (timed.cellPs > 0 && printed.cellPs > 0) logRatios.push(Math.log(timed.cellPs / printed.cellPs));
    });
    if (Number.isFinite(timedPs / printedPs)) errors.push(Math.abs(timedPs / printedPs - 1));
  }
  if (errors.length < paths.length / 2 || logRatios.length === 0) return undefined;
  const shift = median(logRatios);
  return {
    error: median(errors),
    ratio: Math.exp(shift),
    misfit: (robustDeviation(logRatios) || 0) + WEIGHT_OF_FACTOR * Math.abs(shift),
  };
}
