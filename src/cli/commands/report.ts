import { InvalidArgumentError } from "commander";
import { extname } from "node:path";
import { writeReport } from "../../app/report.ts";
import { REPORT_FORMATS, type ReportFormat } from "../../model/report.ts";
import { countOf } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { writeOutput } from "../files.ts";
import { SIMULATED_NOTE } from "../output.ts";
import { reportScopeOf, withScopeOptions, type ScopeOptions } from "../scope-options.ts";

const ENDINGS = Object.keys(REPORT_FORMATS)
  .map((format) => `.${format}`)
  .join(", ");

interface Target {
  out: string;
  format: ReportFormat;
}

function target(out: string): Target {
  const format = extname(out).slice(1).toLowerCase();
  if (Object.hasOwn(REPORT_FORMATS, format)) return { out, format: format as ReportFormat };
  throw new InvalidArgumentError(`Its name must end in one of ${ENDINGS}.`);
}

export const reportCommand = withScopeOptions(
  command("report", "write the findings as a page, a deck or a workbook"),
)
  .argument("<project>")
  .requiredOption("--out <file>", `where to write it; the ending chooses the format: ${ENDINGS}`, target)
  .action(
    answering<[string], ScopeOptions & { out: Target }>(async ([project], options, progress) => {
      const { seed, asReported = false } = options;
      const { out, format } = options.out;
      const { base64, ...report } = await writeReport.run(
        { project, format, seed, scope: reportScopeOf(options), asReported },
        progress,
      );
      writeOutput(out, Buffer.from(base64, "base64"), project);
      return {
        json: { format, out, ...report },
        lines: () => [
          ...(report.simulated ? [SIMULATED_NOTE] : []),
          `Wrote ${countOf(report.sections.length, "section")} to ${out}.`,
        ],
        warnings: report.warnings,
      };
    }),
  );
