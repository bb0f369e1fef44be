import { toCsv } from "../../model/csv.ts";
import { pathRows } from "../paths.ts";
import type { Exporter } from "./exporter.ts";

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
    warnings: [],
  }),
};
