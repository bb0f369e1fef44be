import type { ReadNotes } from "../../model/file-content.ts";
import type { ReportedPath, Stage, TimingReport } from "../../model/timing.ts";
import { PS_PER, type TimeUnit } from "../../model/units.ts";
import type { ReadOptions } from "../format.ts";

/** The delay of a typical gate in any process. The range spans a factor of 1,000, so one unit fits it. */
const GATE_PS = { least: 2.5, most: 2500 };
const SAMPLED_PATHS = 500;
const LARGEST_FIRST: TimeUnit[] = ["s", "ms", "us", "ns", "ps", "fs"];

export interface SettledUnit {
  psPerUnit: number;
  source: TimingReport["timeUnitSource"];
}

/** The named unit of which `psPerUnit` is 1, 10 or 100. */
export function unitOf(psPerUnit: number): TimeUnit {
  return LARGEST_FIRST.find((unit) => PS_PER[unit] <= psPerUnit) ?? "fs";
}

/** The median of the stage delays that are not zero. A report without stages offers its arrivals. */
function typicalDelay(paths: ReportedPath[]): number | undefined {
  const step = Math.ceil(paths.length / SAMPLED_PATHS);
  const sample = paths.filter((_, i) => i % step === 0);
  const cells = sample.flatMap(({ stages }) => stages.map(({ cellPs }) => cellPs));
  const delays = cells.length > 0 ? cells : sample.map(({ arrivalPs = 0 }) => arrivalPs / 10);
  const positive = Float64Array.from(delays.filter((delay) => delay > 0)).sort();
  return positive.at(positive.length >> 1);
}

function isPlausible(delayPs: number): boolean {
  return delayPs >= GATE_PS.least && delayPs < GATE_PS.most;
}

function describe(delay: number, unit: TimeUnit): string {
  return `${Number((delay * PS_PER[unit]).toPrecision(3))} ps`;
}

/** Warns if the user named another unit than the report does. */
export function checkStatedUnit(
  psPerUnit: number,
  options: ReadOptions,
  file: string,
  notes: ReadNotes,
): void {
  const stated = unitOf(psPerUnit);
  if (options.timeUnit === undefined || options.timeUnit === stated) return;
  notes.warnings.push({
    code: "timing.unit-conflict",
    file,
    message: `The report states its times in ${stated}, so it was not read in ${options.timeUnit} as asked.`,
    hint: "Leave the time unit out for this report.",
  });
}

/** The unit of paths that state none: the user's, else the library's, else the one that fits the delays. */
export function settleUnit(
  paths: ReportedPath[],
  { timeUnit, libraryTimeUnit }: ReadOptions,
  file: string,
  notes: ReadNotes,
): SettledUnit {
  const delay = typicalDelay(paths);
  // Timing tools print ns or ps. Any other unit has to be named.
  const likely = delay !== undefined && delay >= GATE_PS.least ? "ps" : "ns";
  const unit = timeUnit ?? libraryTimeUnit ?? likely;
  const source = timeUnit ? "option" : libraryTimeUnit ? "library" : "delays";
  if (source === "library") {
    notes.guesses.push(`The report states no time unit. It is read in ${unit}, the unit of the library.`);
  } else if (source === "delays") {
    const reason = delay ? `which makes a typical stage ${describe(delay, unit)}` : "the usual one";
    notes.guesses.push(`The report states no time unit. It is read in ${unit}, ${reason}.`);
  }
  if (delay !== undefined && !isPlausible(delay * PS_PER[unit])) {
    notes.warnings.push({
      code: "timing.unit-implausible",
      file,
      message: `Read in ${unit}, a typical stage takes ${describe(delay, unit)}, which is unlikely.`,
      hint: unit === likely ? "Check the time unit." : `If the report is in ${likely}, give that time unit.`,
    });
  }
  return { psPerUnit: PS_PER[unit], source };
}

/** Rounds to 1e-6 ps, to shed floating-point dust. Adding zero turns -0 into 0. */
const inPs = (time: number, psPerUnit: number): number => Math.round(time * psPerUnit * 1e6) / 1e6 + 0;

/** Turns a stage's times into ps, in place. */
export function scaleStage(stage: Stage, psPerUnit: number): void {
  for (const key of ["cellPs", "wirePs", "inputSlewPs", "slewPs", "crosstalkPs"] as const) {
    const time = stage[key];
    if (time !== undefined) stage[key] = inPs(time, psPerUnit);
  }
}

/** Turns a path's own times into ps, in place. Its stages are shared, and are scaled apart. */
export function scalePath(path: ReportedPath, psPerUnit: number): void {
  const ps = (time: number): number => inPs(time, psPerUnit);
  for (const clock of [path.launch, path.capture]) {
    if (!clock) continue;
    clock.edgePs = ps(clock.edgePs);
    if (clock.latencyPs !== undefined) clock.latencyPs = ps(clock.latencyPs);
    if (clock.slewPs !== undefined) clock.slewPs = ps(clock.slewPs);
  }
  for (const key of [
    "inputDelayPs",
    "endSlewPs",
    "arrivalPs",
    "slackPs",
    "setupPs",
    "uncertaintyPs",
  ] as const) {
    const time = path[key];
    if (time !== undefined) path[key] = ps(time);
  }
  if (path.predictedPs !== undefined) path.predictedPs = ps(path.predictedPs);
}
