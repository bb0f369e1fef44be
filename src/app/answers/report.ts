import { extname } from "node:path";
import { isSameScope } from "../../model/dataset.ts";
import { REPORT_FORMATS, type ReportFormat } from "../../model/report.ts";
import { writeReport } from "../report.ts";
import { answerer, fileOption } from "./answer.ts";
import { writeOutput } from "./files.ts";
import { scopeOf, scopeOptions } from "./scope.ts";

export const REPORT_ENDINGS = Object.keys(REPORT_FORMATS)
  .map((format) => `.${format}`)
  .join(", ");

/** The format that a file's ending chooses, if it chooses one. */
export function reportFormatOf(file: string): ReportFormat | undefined {
  const ending = extname(file).slice(1).toLowerCase();
  return Object.hasOwn(REPORT_FORMATS, ending) ? (ending as ReportFormat) : undefined;
}

export const answerReport = answerer(
  {
    ...scopeOptions,
    out: fileOption.refine(reportFormatOf, `its name must end in one of ${REPORT_ENDINGS}`),
  },
  async (options, progress) => {
    const { project, out, seed, savedFilter, asReported = false } = options;
    const format = reportFormatOf(out)!;
    const { scope, unread } = await scopeOf(options);
    // `asReported` alone is no scope for the whole report, which adds it to the scope that each run has.
    const hasScope = savedFilter || !isSameScope({ ...scope, asReported: false });
    const { base64, ...report } = await writeReport.run(
      { project, format, seed, scope: hasScope ? scope : undefined, asReported },
      progress,
    );
    writeOutput(out, Buffer.from(base64, "base64"), project);
    return { json: { format, out, ...report }, warnings: [unread, ...report.warnings] };
  },
);
