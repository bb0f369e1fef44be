import { writePathDefinitions } from "../../formats/path-definitions/write.ts";
import { toCsv, type Cell } from "../../model/csv.ts";
import type { RankedPath } from "../../model/speedpaths.ts";
import { staleWarnings } from "../runs.ts";
import { speedpathRuns, targetPaths } from "../speedpaths.ts";
import type { Exporter } from "./exporter.ts";

const COLUMNS: Record<string, (row: RankedPath) => Cell> = {
  rank: (row) => row.rank,
  path: (row) => row.path,
  name: (row) => row.name,
  startpoint: (row) => row.startpoint,
  endpoint: (row) => row.endpoint,
  delay_ps: (row) => row.delayPs,
  lower_ps: (row) => row.lowerPs,
  upper_ps: (row) => row.upperPs,
  period_ps: (row) => row.periodPs,
  chance_in_top: (row) => row.chance,
  predicted_ps: (row) => row.predictedPs,
  report_rank: (row) => row.reportRank,
  patterns: (row) => row.patterns,
  pinned: (row) => row.pinned,
  group: (row) => (row.group === undefined ? undefined : row.group + 1),
};

export const SPEEDPATH_EXPORTERS: Record<string, Exporter> = {
  speedpaths: {
    about: "the paths as `speedpaths` ranked them",
    formats: { csv: "csv" },
    write({ project, run: id }) {
      const run = speedpathRuns.require(project.file, id);
      const rows = run.result.ranking.map((row) => Object.values(COLUMNS).map((cell) => cell(row)));
      return { text: toCsv(Object.keys(COLUMNS), rows), warnings: staleWarnings(run) };
    },
  },
  targets: {
    about: "the paths for the next round of patterns",
    formats: { csv: "csv", testmax: "txt", tessent: "txt" },
    write({ project, format, run }) {
      const { paths, warnings } = targetPaths(project, { run });
      if (format === "testmax" || format === "tessent") {
        const definitions = writePathDefinitions(paths, format);
        return { text: definitions.text, warnings: [...warnings, ...definitions.warnings] };
      }
      const rows = paths.map(({ number, name, startpoint, endpoint }) => [
        number,
        name,
        startpoint,
        endpoint,
      ]);
      return { text: toCsv(["path", "name", "startpoint", "endpoint"], rows), warnings };
    },
  },
};
