import { describeCorner, type CornerSummary, type ReportLibrary } from "../../model/corners.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { countOf, fixed } from "../../model/words.ts";
import { hasStages } from "../../model/timing.ts";
import type { Corners, Origin, Report } from "./corners.ts";
import { isAt } from "./interpolation.ts";
import { summaryOf, withCondition, type Corner } from "./libraries.ts";
import { reportName, unknownOrigin } from "./refusals.ts";
import { isDerated, reproduces, type ReportFit } from "./report-fit.ts";
import { roughly } from "./wording.ts";

/** A project's corners, as the user is shown them. */
export interface CornerOverview {
  /** The corners of the design's cells, which a prediction can be moved to. */
  libraries: CornerSummary[];
  /** Libraries of other cells, such as memories and pads. */
  otherLibraries: CornerSummary[];
  /** For each report with stages. Empty without Liberty. */
  reportLibraries: ReportLibrary[];
  warnings: Diagnostic[];
}

function agreementOf(fit?: ReportFit): string {
  if (!fit) return "cannot time it";
  return isDerated(fit)
    ? `gives its delays but for a common factor of ${fixed(1 / fit.ratio, 2)}, as from a derate`
    : `gives its delays to ${roughly(Math.max(fit.error, 1e-4))}`;
}

function reportLibraryOf(report: Report, origin: Origin): ReportLibrary {
  const { library, isStated, isKnown, fit } = origin;
  const name = reportName(report);
  const agreement = agreementOf(fit);
  const found = isStated
    ? `You say that ${name} was made with ${withCondition(library)}, which ${agreement}.`
    : `${name} was made with ${withCondition(library)}, which ${agreement}.`;
  return {
    sha256: report.source.sha256,
    file: report.source.name,
    corner: report.corner,
    library: library.name,
    isStated,
    errorPercent: fit && 100 * fit.error,
    isKnown,
    sentence: isKnown ? found : unknownOrigin(report, origin).message,
  };
}

/** Files of one corner that share a few cells, as opposed to the same cells at another corner. */
function cellsTwiceIn({ files }: Corner): Diagnostic[] {
  const seen = new Map<string, string>();
  return files.flatMap(({ name: file, library: { cells } }) => {
    const again = cells.filter(({ name }) => seen.has(name));
    for (const { name } of cells) if (!seen.has(name)) seen.set(name, file);
    if (again.length === 0) return [];
    return {
      code: "design.cells-twice",
      file,
      message: `${seen.get(again[0].name)} is of the same corner, and also has ${countOf(again.length, "cell")} of this file; those are used.`,
      hint: "Remove the file that the report was not timed with.",
    };
  });
}

function cornerTwice(corner: Corner, all: Corner[]): Diagnostic[] {
  const first = all.find((other) => other.process === corner.process && isAt(other, corner))!;
  if (first === corner) return [];
  return [
    {
      code: "design.cells-twice",
      file: corner.files[0].name,
      message: `${first.files[0].name} has the same cells, and nothing tells their corners apart (${describeCorner(corner)}).`,
      hint: "Each report is timed with the one that reproduces it. If they are two versions of one library, remove the other.",
    },
  ];
}

function doubtOfStated(report: Report, { library, isStated, fit }: Origin): Diagnostic[] {
  if (!isStated || !fit || reproduces(fit) || isDerated(fit)) return [];
  return [
    {
      code: "corner.stated-library",
      message: `${reportName(report)} is taken to be made with ${library.name}, as you say, but that library is off by ${roughly(fit.error)} on a path, and its gates scatter by ${roughly(fit.scatter)}.`,
      hint: "A moved prediction may be as far off.",
    },
  ];
}

export function describeCorners(corners: Corners): CornerOverview {
  const { corners: own, others } = corners.libraries;
  const origins = corners.reports.flatMap((report) => {
    const origin = report.paths.some(hasStages) && corners.originOf(report);
    return origin ? { report, origin } : [];
  });
  return {
    libraries: own.map(summaryOf),
    otherLibraries: others.map(summaryOf),
    reportLibraries: origins.map(({ report, origin }) => reportLibraryOf(report, origin)),
    warnings: [
      ...origins.flatMap(({ report, origin }) => doubtOfStated(report, origin)),
      ...[...own, ...others].flatMap(cellsTwiceIn),
      ...own.flatMap((corner) => cornerTwice(corner, own)),
      // A lone library that cannot time a report is there for its cells' logic, and no choice hangs on it.
      ...origins
        .filter(({ origin }) => !origin.isKnown && (origin.fit !== undefined || own.length > 1))
        .map(({ report, origin }) => unknownOrigin(report, origin)),
    ],
  };
}
