import { InvalidArgumentError } from "commander";
import { answerReport, REPORT_ENDINGS, reportFormatOf } from "../../app/answers/report.ts";
import { countOf } from "../../model/words.ts";
import { answering, command } from "../command.ts";
import { SIMULATED_NOTE } from "../output.ts";
import { withScopeOptions } from "../scope-options.ts";

function reportFile(out: string): string {
  if (reportFormatOf(out)) return out;
  throw new InvalidArgumentError(`Its name must end in one of ${REPORT_ENDINGS}.`);
}

export const reportCommand = withScopeOptions(
  command("report", "write the findings as a page, a deck or a workbook"),
)
  .argument("<project>")
  .requiredOption(
    "--out <file>",
    `where to write it; the ending chooses the format: ${REPORT_ENDINGS}`,
    reportFile,
  )
  .action(
    answering(answerReport, ({ json }) => [
      ...(json.simulated ? [SIMULATED_NOTE] : []),
      `Wrote ${countOf(json.sections.length, "section")} to ${json.out}.`,
    ]),
  );
