import { writePathDefinitions } from "../../formats/path-definitions/write.ts";
import { toCsv } from "../../model/csv.ts";
import type { Path } from "../../model/design.ts";
import type { Monitor } from "../../model/monitors.ts";
import { pinsOf } from "../../model/path-pins.ts";
import { selections } from "../monitors.ts";
import { staleWarnings } from "../runs.ts";
import type { Exported, Exporter, ExportRequest } from "./exporter.ts";

const FORMATS = { csv: "csv", testmax: "txt", tessent: "txt", "tester-table": "csv" };

/** A row for each path, to be filled in and repeated for each die. It imports as it is, joining by name. */
function testerTable(paths: Path[]): string {
  return toCsv(
    ["lot", "wafer", "die", "path", "min_period_ps"],
    paths.map(({ name }) => ["", "", "", name, ""]),
  );
}

function listing(chosen: Monitor[], paths: Path[]): string {
  return toCsv(
    [
      "path",
      "name",
      "role",
      "startpoint",
      "endpoint",
      "launch_edge",
      "slack_ps",
      "predicted_ps",
      "effects",
      "only_here",
      "stands_for",
    ],
    chosen.map(({ path, name, role, startpoint, endpoint, slackPs, effects, onlyHere, standsFor }, i) => [
      path,
      name,
      role,
      startpoint,
      endpoint,
      pinsOf(paths[i])[0].edge,
      slackPs,
      paths[i].predictedPs,
      effects,
      onlyHere.length,
      standsFor,
    ]),
  );
}

function write({ project, format, run: id }: ExportRequest): Exported {
  const run = selections.require(project.file, id);
  const chosen = run.result.monitors;
  const paths = chosen.map(({ path }) => project.design.paths[path - 1]);
  const warnings = staleWarnings(run);
  if (format === "csv") return { text: listing(chosen, paths), warnings };
  if (format === "tester-table") return { text: testerTable(paths), warnings };
  // Paths that are on the tester have their patterns already.
  const added = paths.filter((_, i) => chosen[i].role !== "existing");
  const definitions = writePathDefinitions(added, format === "testmax" ? "testmax" : "tessent");
  return { text: definitions.text, warnings: [...warnings, ...definitions.warnings] };
}

const inFormat = (format: keyof typeof FORMATS, about: string): Exporter => ({
  about,
  formats: { [format]: FORMATS[format] },
  write,
});

/** Each format but CSV also goes by its own name. */
export const MONITOR_EXPORTERS: Record<string, Exporter> = {
  monitors: { about: "the paths that `select` chose", formats: FORMATS, write },
  testmax: inFormat("testmax", "the same as TestMAX path definitions"),
  tessent: inFormat("tessent", "the same as Tessent path definitions"),
  "tester-table": inFormat("tester-table", "the same as a blank table for their results"),
};
