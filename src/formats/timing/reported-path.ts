import type { ClockEdge, Exclusion, ReportedPath, Stage } from "../../model/timing.ts";
import type { PrintedClock, PrintedPath } from "./printed-path.ts";
import { clockPathOf, dataPathOf } from "./stages.ts";

type Intern = (name: string) => string;

/** Whether stages that begin at `start` come to the printed `end`, given that each of `terms` was rounded. */
function reaches(start: number, stages: Stage[], end: number, terms: number, resolution: number): boolean {
  let time = start;
  for (const { cellPs, wirePs = 0 } of stages) time += cellPs + wirePs;
  // Timing tools sum in single precision, which shows when many digits are printed.
  return Math.abs(time - end) <= (terms + 2) * (resolution / 2 + Math.abs(time) * 2 ** -23);
}

function clockEdgeOf({ name, edge, time, latency, slew }: PrintedClock, intern: Intern): ClockEdge {
  const inverted = name.endsWith("'");
  return {
    clock: intern(inverted ? name.slice(0, -1) : name),
    edge: (edge === "rise") === inverted ? "fall" : "rise",
    edgePs: time,
    latencyPs: latency,
    slewPs: slew,
    stages: undefined,
  };
}

/** What a path-delay test should measure, or why there is no such thing. */
function predictionOf({ type, slack, borrows, launch, capture }: PrintedPath): number | Exclusion {
  if (slack === undefined) return "unconstrained";
  if (type === "min") return "hold";
  if (borrows) return "borrowing";
  if (!launch || !capture) return "no-clock";
  return capture.time - launch.time - slack;
}

function clockArrival({ launch }: ReportedPath): number {
  return (launch?.edgePs ?? 0) + (launch?.latencyPs ?? 0);
}

/** The path in the stage model, with its times still in the report's unit. */
export function reportedPathOf(printed: PrintedPath, intern: Intern): ReportedPath {
  const { stages, startTime } = dataPathOf(printed.points, intern);
  const end = printed.points.at(-1);
  const prediction = predictionOf(printed);
  const path: ReportedPath = {
    startpoint: intern(printed.startpoint),
    endpoint: intern(printed.endpoint),
    endPin: end?.pin && intern(end.pin),
    endEdge: printed.endEdge ?? end?.edge,
    endCell: end?.pin && end.cell && intern(end.cell),
    endSlewPs: end?.slew,
    type: printed.type,
    group: printed.group && intern(printed.group),
    corner: printed.corner && intern(printed.corner),
    launch: printed.launch && clockEdgeOf(printed.launch, intern),
    capture: printed.capture && clockEdgeOf(printed.capture, intern),
    inputDelayPs: undefined,
    stages,
    arrivalPs: printed.arrival,
    slackPs: printed.slack,
    violated: printed.violated,
    setupPs: printed.setup,
    uncertaintyPs: printed.uncertainty,
    predictedPs: typeof prediction === "number" ? prediction : undefined,
    exclusion: typeof prediction === "number" ? undefined : prediction,
  };
  if (startTime !== undefined) path.inputDelayPs = startTime - clockArrival(path);
  return path;
}

/**
 * Gives a path's clocks the gates that the report prints for them. Returns false if some were left out
 * because they do not come to the clock's latency.
 */
export function setClockStages(path: ReportedPath, printed: PrintedPath, intern: Intern): boolean {
  let addUp = true;
  for (const end of ["launch", "capture"] as const) {
    const [clock, points] = [path[end], printed[end]?.points];
    if (clock?.latencyPs === undefined || !points || points.length < 2) continue;
    const { stages, startTime = NaN } = clockPathOf(points, intern);
    // Some tools list the gates of an ideal clock, which take no time and have no part in its latency.
    if (stages.length > 0 && stages.every(({ cellPs }) => cellPs === 0)) continue;
    const arrival = clock.edgePs + clock.latencyPs;
    if (reaches(startTime, stages, arrival, points.length, printed.resolution)) clock.stages = stages;
    else addUp = false;
  }
  return addUp;
}

/** Gives a path the capture clock that was unknown when it was read, and with it its prediction. */
export function setCapture(path: ReportedPath, capture: PrintedClock, intern: Intern): void {
  path.capture = clockEdgeOf(capture, intern);
  if (path.exclusion !== "no-clock" || !path.launch || path.slackPs === undefined) return;
  path.predictedPs = capture.time - path.launch.edgePs - path.slackPs;
  path.exclusion = undefined;
}

/** Whether the parts of a path come to its printed arrival, given that each of them was rounded. */
export function addsUp(path: ReportedPath, { points, resolution }: PrintedPath): boolean {
  if (path.arrivalPs === undefined || points.length === 0) return true;
  const start = clockArrival(path) + (path.inputDelayPs ?? 0);
  return reaches(start, path.stages, path.arrivalPs, points.length, resolution);
}
