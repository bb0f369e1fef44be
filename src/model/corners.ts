import type { Diagnostic } from "./diagnostic.ts";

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
}
