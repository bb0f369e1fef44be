import { toCsv } from "../../model/csv.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { pathRows } from "../paths.ts";
import { ifMeasured, type Project } from "../project.ts";
import type { Exporter } from "./exporter.ts";

/** A file cannot say that its predictions are not the report's, so whoever asks for it is told. */
function aboutPrediction(project: Project): Diagnostic[] {
  const prediction = ifMeasured(() => project.select({}))?.dataset.prediction;
  const moved = prediction?.gap && { code: "corner.moved", message: prediction.sentence };
  return [prediction?.otherCorner, moved].filter((warning) => warning !== undefined);
}

export const paths: Exporter = {
  about: "every path with its prediction and measurement",
  formats: { csv: "csv" },
  write: ({ project }) => ({
    text: toCsv(
      [
        "path",
        "name",
        "startpoint",
        "endpoint",
        "corner",
        "slack_ps",
        "predicted_ps",
        "measured_ps",
        "mismatch_ps",
        "dies",
        "excluded_as",
      ],
      pathRows(project, {}).map((row) => [
        row.path,
        row.name,
        row.startpoint,
        row.endpoint,
        row.corner,
        row.slackPs,
        row.predictedPs,
        row.measuredPs,
        row.mismatchPs,
        row.dies,
        row.exclusion,
      ]),
    ),
    warnings: aboutPrediction(project),
  }),
};
