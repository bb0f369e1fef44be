import { describeCorner } from "../../model/corners.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Process } from "../../model/library.ts";
import { conditionName, type Condition } from "../../model/silicon.ts";
import { countOf, listOf, percent } from "../../model/words.ts";
import type { Origin, Report } from "./corners.ts";
import { REACH, type Candidate } from "./interpolation.ts";
import type { Corner } from "./libraries.ts";

export const reportName = ({ source, corner }: Report): string =>
  corner === undefined ? source.name : `corner ${corner} of ${source.name}`;

export const candidateName = ({ process, exact }: Candidate): string =>
  process ?? exact?.name ?? "the libraries that name no process";

function importHint(condition: Condition, like: Corner | undefined, process?: Process): string {
  const wanted = describeCorner({ ...condition, process });
  const counterpart = like ? ` (the counterpart of ${like.name})` : "";
  const which = process ? "" : ", in the silicon's own process";
  return `Import the Liberty library for ${wanted}${counterpart}${which}.`;
}

export function outOfReach(condition: Condition, corners: Corner[], process?: Process): Diagnostic {
  const own = corners.filter((corner) => process === undefined || corner.process === process);
  const described = own.map((corner) => `(${describeCorner(corner)})`);
  const limit = `The project's are at ${listOf(described, 6)}, and their trend is followed for at most ${percent(REACH.voltageShare)} of the supply or ${REACH.temperatureC} °C.`;
  return {
    code: "corner.out-of-reach",
    message: `No imported ${process ? `${process} library` : "library"} reaches ${conditionName(condition)}.`,
    hint: `${importHint(condition, own[0] ?? corners[0], process)}${own.length > 1 ? ` ${limit}` : ""}`,
  };
}

/** `like` is a library of the process in question. */
export function tooUncertain(condition: Condition, like: Corner | undefined, error: number): Diagnostic {
  const process = like?.process;
  return {
    code: "corner.too-uncertain",
    message: `The imported libraries tell the delays at ${describeCorner({ ...condition, process })} only to within about ${percent(error)}.`,
    hint: importHint(condition, like, process),
  };
}

export const NO_CONDITION: Diagnostic = {
  code: "corner.unstated",
  message: "Neither the tester's data nor the report's library gives both a voltage and a temperature.",
  hint: "Name the library to compare with (--library).",
};

export function whichProcess(condition: Condition, candidates: Candidate[]): Diagnostic {
  return {
    code: "corner.which-process",
    message: `Several processes fit ${conditionName(condition)}: ${listOf(candidates.map(candidateName), 6)}. No silicon was measured there to choose by.`,
    hint: "Name one (--process), or a library (--library).",
  };
}

/** Why a report's delays cannot be moved. */
export function unknownOrigin(report: Report, origin: Origin | undefined): Diagnostic {
  const code = "corner.unknown-library";
  const name = reportName(report);
  if (!origin) {
    const hint = "Import the Liberty library that it was made with, and the one for the tester's condition.";
    return { code, message: `The project has no library to time ${name} with.`, hint };
  }
  if (!origin.fit) {
    return {
      code,
      message: `The paths of ${name} cannot be timed with any imported library, so the corner that it was made at is not known.`,
      hint: "That needs the Liberty of all its cells, and a report with stages, edges and loads; `slackscope retime` says what is missing.",
    };
  }
  return {
    code,
    message: `No imported library reproduces ${name}: the nearest, ${origin.library.name}, is off by ${percent(origin.fit.error, 1)} on a path, and its gates scatter by ${percent(origin.fit.scatter, 1)}.`,
    hint: "Import the library that it was made with, and the netlist and SPEF if it prints few digits or no slews. If that is the library, say so (`slackscope corners --made-with`).",
  };
}

export function tooFewMoved(reasons: Record<string, number>, total: number): Diagnostic {
  const counts = Object.entries(reasons).map(([reason, count]) => `${countOf(count, "path")} ${reason}`);
  return {
    code: "corner.cannot-retime",
    message: `Most of the ${countOf(total, "path")} cannot be timed at the other corner: ${listOf(counts)}.`,
    hint: "Import every Liberty file of both corners.",
  };
}
