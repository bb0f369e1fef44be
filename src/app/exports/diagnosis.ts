import { planDerates } from "../../analyses/causes/derate-plan.ts";
import { writeDerates } from "../../formats/derates/write-derates.ts";
import { calibrationRows } from "../../model/calibration.ts";
import type { CauseAnalysis, DerateTool } from "../../model/causes.ts";
import { toCsv, type Cell } from "../../model/csv.ts";
import type { Path } from "../../model/design.ts";
import { predictionRows } from "../../model/predictions.ts";
import { diagnoses, type Diagnosis } from "../diagnose.ts";
import type { Project } from "../project.ts";
import { staleWarnings } from "../runs.ts";
import type { Exported, Exporter, ExportRequest } from "./exporter.ts";

/** The tools read `-rise` and `-fall` differently, so the default is the one that wrote the report. */
function toolOf({ sources }: Project): DerateTool {
  const dialect = sources.find(({ report }) => report?.paths.length)?.report?.dialect ?? "";
  return dialect.startsWith("opensta") ? "opensta" : dialect.startsWith("cadence") ? "tempus" : "primetime";
}

const TOOL_FORMATS = { primetime: "tcl", tempus: "tcl", opensta: "tcl" };

function writeScript({ project, format, run: id }: ExportRequest, isCalibration: boolean): Exported {
  const run = diagnoses.require(project.file, id);
  const plan = planDerates(run.result.causes, project.design, isCalibration);
  if (run.result.simulated) plan.notes.unshift("The silicon behind these derates is simulated.");
  const leftOut = plan.inexpressible.map(({ sentence, why }) => ({
    code: "derates.inexpressible",
    message: `Not in the derates: ${sentence}`,
    hint: why,
  }));
  return { text: writeDerates(plan, format as DerateTool), warnings: [...staleWarnings(run), ...leftOut] };
}

const derates: Exporter = {
  about: "set_timing_derate commands for the causes; by default for the tool that wrote the report",
  formats: TOOL_FORMATS,
  defaultFormat: toolOf,
  write: (request) => writeScript(request, false),
};

const calibration: Exporter = {
  about: "every cell edge's error, the small ones as well as the causes, as a table or as derates",
  formats: { csv: "csv", ...TOOL_FORMATS },
  write(request) {
    const run = diagnoses.require(request.project.file, request.run);
    const { causes } = run.result;
    const { text, warnings } =
      request.format === "csv"
        ? { text: calibrationCsv(causes), warnings: staleWarnings(run) }
        : writeScript(request, true);
    const empty = {
      code: "calibration.empty",
      message: `Run ${run.id} has no errors of cells.`,
      hint: "Diagnose again, with a timing report that lists its cells.",
    };
    return { text, warnings: causes.calibration?.length ? warnings : [...warnings, empty] };
  },
};

function calibrationCsv(analysis: CauseAnalysis): string {
  return toCsv(
    ["cell", "edge", "paths", "small_error", "standard_error", "cause", "factor"],
    calibrationRows(analysis).map(({ cell, edge, paths, relative, standardError, cause }) => [
      cell,
      edge,
      paths,
      relative,
      standardError,
      cause,
      1 + relative + (cause ?? 0),
    ]),
  );
}

const PATH_HEADERS = ["path", "name", "startpoint", "endpoint"];

/** A CSV table from a diagnosis. `pathCells` gives the cells under `PATH_HEADERS` for a path's number. */
function table(
  about: string,
  headers: string[],
  rowsOf: (diagnosis: Diagnosis, pathCells: (number: number) => Cell[]) => Cell[][],
): Exporter {
  return {
    about,
    formats: { csv: "csv" },
    write({ project, run: id }) {
      const run = diagnoses.require(project.file, id);
      const pathCells = (number: number): Cell[] => {
        const { name, startpoint, endpoint }: Path = project.design.paths[number - 1];
        return [number, name, startpoint, endpoint];
      };
      return { text: toCsv(headers, rowsOf(run.result, pathCells)), warnings: staleWarnings(run) };
    },
  };
}

export const DIAGNOSIS_EXPORTERS: Record<string, Exporter> = {
  derates,
  calibration,
  "die-defects": table(
    "the gates that are slow on one die alone",
    [
      "die",
      "id",
      "cell",
      "edge",
      "extra_ps",
      "ps_low",
      "ps_high",
      "z",
      "condition",
      "confounded_with",
      "sentence",
    ],
    ({ causes: { dieDefects = [] } }) =>
      dieDefects.map((defect) => [
        defect.die,
        defect.id,
        defect.cell,
        defect.edge,
        defect.extraPs,
        ...defect.intervalPs,
        defect.z,
        defect.condition,
        defect.confoundedWith.join(" "),
        defect.sentence,
      ]),
  ),
  causes: table(
    "the causes and near misses, with their sizes",
    [
      "id",
      "significant",
      "relative",
      "ps_each",
      "ps_low",
      "ps_high",
      "z",
      "paths",
      "confounded_with",
      "sentence",
    ],
    ({ causes }) =>
      causes.causes.map((cause) => [
        cause.id,
        cause.significant,
        cause.relative,
        cause.psPerOccurrence,
        ...cause.intervalPs,
        cause.z,
        cause.paths,
        cause.confoundedWith.join(" "),
        cause.sentence,
      ]),
  ),
  predictions: table(
    "the silicon delay of every unmeasured path, those at risk first",
    [
      ...PATH_HEADERS,
      "report_ps",
      "silicon_ps",
      "low_ps",
      "high_ps",
      "at_risk",
      "silicon_slack_ps",
      "chance_of_failing",
    ],
    ({ causes }, pathCells) =>
      predictionRows(causes).map(({ path, predictedPs, siliconPs, lowPs, highPs, risk }) => [
        ...pathCells(path),
        predictedPs,
        siliconPs,
        lowPs,
        highPs,
        risk !== undefined,
        risk?.siliconSlackPs,
        risk?.probability,
      ]),
  ),
  "rule-paths": table(
    "untested paths that would confirm or refute each rule",
    [...PATH_HEADERS, "if_slow", "rule_number", "rule"],
    ({ rules }, pathCells) =>
      rules.rules.flatMap(({ sentence, confirmingPaths, refutingPaths }, i) => [
        ...confirmingPaths.map((path) => [...pathCells(path), "confirms", i + 1, sentence]),
        ...refutingPaths.map((path) => [...pathCells(path), "refutes", i + 1, sentence]),
      ]),
  ),
  "separating-paths": table(
    "untested paths that would tell a cause from its alternatives",
    [...PATH_HEADERS, "cause", "alternative"],
    ({ causes }, pathCells) =>
      causes.causes
        .filter(({ significant }) => significant)
        .flatMap(({ id, alternatives }) =>
          alternatives.flatMap((other) =>
            other.separatingPaths.map((path) => [...pathCells(path), id, other.id]),
          ),
        ),
  ),
};
