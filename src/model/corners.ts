import type { Diagnostic } from "./diagnostic.ts";
import type { Process } from "./library.ts";
import { conditionName, type Condition } from "./silicon.ts";

/** The Liberty files of one process, voltage and temperature. */
export interface CornerSummary extends Condition {
  /** That of its largest library. */
  name: string;
  process?: Process;
  files: string[];
}

/** The user's word on which library a report was made with. It takes the place of what re-timing finds. */
export interface StatedLibrary {
  /** Absent for the paths of the report that name no corner. */
  corner?: string;
  /** Of the library's largest file. */
  sha256: string;
}

/** Which library one report, or one corner of a report, was made with. */
export interface ReportLibrary {
  /** The report's hash. */
  sha256: string;
  file: string;
  corner?: string;
  /** The one that the user stated, else the one that comes nearest. */
  library: string;
  isStated: boolean;
  /** How far that library's path delays typically are from the report's. Absent where none can be timed. */
  errorPercent?: number;
  /** Whether the report's delays can be moved from that library to another. */
  isKnown: boolean;
  sentence: string;
}

/** What the libraries tell of how far silicon can be from the reports with no unit being wrong. */
export interface CornerRange {
  /** The supply that the first report was timed at. */
  voltageV?: number;
  /** The delay at the fastest and at the slowest imported corner, over the report's. */
  fastest: number;
  slowest: number;
}

/** No two corners of a working chip are further apart than this, and no two units of time are closer. */
const WIDEST_CORNER_RATIO = 30;

export const couldBeCorner = (ratio: number): boolean =>
  ratio < WIDEST_CORNER_RATIO && ratio > 1 / WIDEST_CORNER_RATIO;

/** Where the delays that silicon is compared with come from. */
export interface PredictionBasis {
  /** `report` takes a timing report's delays as they are. The others time its paths again. */
  method: "report" | "library" | "interpolated" | "extrapolated";
  /** The corners that the paths were timed with. */
  libraries: string[];
  /** Says so to the user. */
  sentence: string;
  /** Present where silicon runs, or seems to run, at a corner that the prediction is not for. */
  otherCorner?: Diagnostic;
  /** The estimated mean error of a moved prediction, against a timing tool with a library for that corner. */
  errorPercent?: number;
  /** Present where the prediction has moved. Both are means over the measurements. */
  gap?: {
    /** Silicon less the report. */
    reportedPs: number;
    /** The moved prediction less the report: the part of the gap that was only the corner. */
    cornerPs: number;
  };
}

export const AS_REPORTED: PredictionBasis = {
  method: "report",
  libraries: [],
  sentence: "The prediction is the timing report's.",
};

/** That a report is compared as it stands, with nothing known of its corner, goes without saying. */
export function isWorthSaying(prediction?: PredictionBasis | null): prediction is PredictionBasis {
  return Boolean(prediction) && prediction!.sentence !== AS_REPORTED.sentence;
}

export const basisSentences = (prediction?: PredictionBasis | null): string[] =>
  isWorthSaying(prediction) ? [prediction.sentence] : [];

/** A headline, led by the doubt about the corner where there is one. */
export function afterCornerWarning(prediction: PredictionBasis | undefined, headline: string): string {
  return prediction?.otherCorner ? `${prediction.otherCorner.message} ${headline}` : headline;
}

/** Such as "ss, 1.6 V, 100 °C". */
export function describeCorner({ process, ...condition }: Omit<CornerSummary, "name" | "files">): string {
  const stated = conditionName(condition);
  if (stated === "unstated") return process ?? "no stated condition";
  return process ? `${process}, ${stated}` : stated;
}

/** For a list to choose from. Library names differ only at their far end, so the corner comes first. */
export const libraryLabel = (corner: CornerSummary): string => `${describeCorner(corner)}: ${corner.name}`;
