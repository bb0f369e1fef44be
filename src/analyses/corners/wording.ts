import { describeCorner, type PredictionBasis } from "../../model/corners.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { conditionName, type Condition } from "../../model/silicon.ts";
import { countOf, fixed, listOf, partOf, percent } from "../../model/words.ts";
import type { Choice } from "./choose.ts";
import type { Report } from "./corners.ts";
import type { Outcome } from "./design-mover.ts";
import { heaviest } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";
import { candidateName, reportName } from "./refusals.ts";

export const roughly = (error: number): string =>
  percent(error, error < 0.0995 ? (error < 0.001 ? 2 : 1) : 0);

function howTimed(method: PredictionBasis["method"], libraries: string[]): string {
  if (libraries.length === 1) return `with ${libraries[0]}`;
  const count = countOf(libraries.length, "library", "libraries");
  return method === "interpolated" ? `by interpolating between ${count}` : `by extrapolating from ${count}`;
}

const rivalsOf = ({ rivals }: Choice): string => listOf(rivals.map(candidateName));

function whyChosen(choice: Choice): string | false {
  return (
    choice.by === "silicon" &&
    `Of the processes that fit, silicon is nearer to ${candidateName(choice)} than to ${rivalsOf(choice)}.`
  );
}

export const otherProcesses = (choice: Choice): Diagnostic => ({
  code: "corner.other-processes",
  message: `This is for ${candidateName(choice)}, which alone has a library for ${conditionName(choice.condition)}. The libraries of ${rivalsOf(choice)} also reach it.`,
  hint: "If the silicon is of another process, name it (--process).",
});

function gapSentence({ reportedPs, cornerPs }: NonNullable<PredictionBasis["gap"]>): string {
  const size = (ps: number): string => `${fixed(Math.abs(ps), 0)} ps ${ps < 0 ? "faster" : "slower"}`;
  const share = cornerPs / reportedPs;
  return share > 0 && share <= 1
    ? `Silicon is ${size(reportedPs)} than the report, and ${partOf(share)} of that gap is only the corner.`
    : `Silicon is ${size(reportedPs)} than the report, and the corner alone would make it ${size(cornerPs)}.`;
}

/** `origins` are the libraries that paths were moved from. `taken` has the report of each that was not re-timed. */
export function basisSentence(
  { method, libraries, errorPercent = 0, gap }: Omit<PredictionBasis, "sentence">,
  choice: Choice,
  { origins, taken }: { origins: Corner[]; taken: Report[] },
): string {
  const target = describeCorner({ ...choice.condition, process: choice.process });
  const reports = listOf([...new Set(taken)].map(reportName));
  const from = listOf([...new Set(origins)].map(describeCorner));
  const accuracy = `to within about ${roughly(errorPercent / 100)}`;
  const own = [
    `The prediction is that of ${reports}, which was timed at ${describeCorner(heaviest(choice.weights))}.`,
    !choice.exact && `That stands for ${conditionName(choice.condition)} ${accuracy}.`,
  ];
  const moved = [
    `The prediction is moved from the report's corner (${from}) to ${target} ${howTimed(method, libraries)}, ${accuracy}.`,
    taken.length > 0 &&
      `For ${countOf(taken.length, "path")} it is that of ${reports}, which was timed there.`,
  ];
  return [...(method === "report" ? own : moved), whyChosen(choice), gap && gapSentence(gap)]
    .filter(Boolean)
    .join(" ");
}

export function keptFromReport({ voltageV, temperatureC }: Condition): string {
  const missing = [voltageV === undefined && "voltage", temperatureC === undefined && "temperature"];
  return `The tester's data gives no ${missing.filter(Boolean).join(" or ")}, so the report's is kept.`;
}

export const AS_ASKED = "The prediction is the timing report's, as asked, whatever the tester's condition.";

export const keptAsReported = (differs: string): Diagnostic => ({
  code: "corner.as-reported",
  message: `${differs} The mismatch includes the difference between the two.`,
});

export const forcedElsewhere = (condition: Condition, library: Corner): Diagnostic => ({
  code: "corner.forced",
  message: `Silicon was tested at ${conditionName(condition)}, but is compared with ${describeCorner(library)}, as asked.`,
  hint: "To keep to the tester's condition, choose only the process (--process).",
});

export function conditionDiffers(condition: Condition, origin: Corner): string {
  return `Silicon was tested at ${conditionName(condition)}, but the report was timed at ${describeCorner(origin)}.`;
}

/** How many paths could not be moved, by reason. */
export function reasonsOf(outcomes: (Outcome | undefined)[]): Record<string, number> {
  const reasons: Record<string, number> = {};
  for (const one of outcomes) if (typeof one === "string") reasons[one] = (reasons[one] ?? 0) + 1;
  return reasons;
}

/** What a move left out or could only scale. */
export function moveWarnings(outcomes: (Outcome | undefined)[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const lost = Object.entries(reasonsOf(outcomes)).map(([why, count]) => `${countOf(count, "path")} ${why}`);
  if (lost.length > 0) {
    warnings.push({
      code: "corner.paths-left-out",
      message: `Some paths cannot be timed at the other corner, and have no prediction there: ${listOf(lost)}.`,
      hint: "Import every Liberty file of both corners, those of memories and pads included.",
    });
  }
  const scaled = (part: "clock" | "setup"): number =>
    outcomes.filter((one) => typeof one === "object" && one.scaled.includes(part)).length;
  if (scaled("clock") > 0) {
    warnings.push({
      code: "corner.clock-scaled",
      message: `The clock tree of ${countOf(scaled("clock"), "path")} cannot be timed, so its latency is scaled as the typical gate's delay is.`,
      hint: "Import a report with the clock paths expanded. A project from an older version gains them when its report is imported again.",
    });
  }
  if (scaled("setup") > 0) {
    warnings.push({
      code: "corner.setup-scaled",
      message: `The setup time of ${countOf(scaled("setup"), "path")} cannot be looked up, so it is scaled as the typical gate's delay is.`,
      hint: "Import the Liberty of the capture registers, and the netlist or the report again.",
    });
  }
  return warnings;
}
