import { Option } from "commander";
import { listCorners, predict, stateLibrary } from "../../app/predict.ts";
import { describeCorner, type CornerSummary } from "../../model/corners.ts";
import type { Process } from "../../model/library.ts";
import { countOf, fixed, listOf, signed } from "../../model/words.ts";
import { answering, command, decimal, integer } from "../command.ts";
import { SIMULATED_NOTE, tableLines } from "../output.ts";
import { libraryOption, processOption } from "../scope-options.ts";

interface PredictOptions {
  library?: string;
  voltage?: number;
  temperature?: number;
  process?: Process;
  top: number;
}

export const predictCommand = command("predict", "time the paths at another corner")
  .argument("<project>")
  .addOption(
    libraryOption("a library's name, its file's, or a part of either").conflicts(["voltage", "temperature"]),
  )
  .option("--voltage <v>", "the supply, in volts", decimal)
  .option("--temperature <c>", "in °C", decimal)
  .addOption(processOption("where several fit the voltage and temperature"))
  .option("--top <n>", "how many of the slowest paths to print; --json gives all", integer(1), 10)
  .hook("preAction", (self) => {
    const { library, voltage, temperature } = self.opts<PredictOptions>();
    if (library === undefined && (voltage === undefined || temperature === undefined))
      self.error("error: give --library, or both --voltage and --temperature");
  })
  .action(
    answering<[string], PredictOptions>(async ([project], options, progress) => {
      const { library, voltage, temperature, process, top } = options;
      const target =
        library === undefined ? { voltageV: voltage!, temperatureC: temperature!, process } : { library };
      const result = await predict.run({ project, target }, progress);
      const predicted = result.paths.filter(({ predictedPs }) => predictedPs !== null);
      const slowest = predicted.toSorted((a, b) => b.predictedPs! - a.predictedPs!).slice(0, top);
      return {
        json: result,
        lines: () => [
          ...(result.simulated ? [SIMULATED_NOTE] : []),
          result.sentence,
          ...(result.libraries.length > 1 ? [`Libraries: ${listOf(result.libraries, 16)}.`] : []),
          `The slowest of ${countOf(predicted.length, "path")}:`,
          ...tableLines(
            ["Path", "Reported (ps)", "Predicted (ps)", "Slack (ps)", "From", "To"],
            slowest.map(({ path, reportedPs, predictedPs, slackPs, startpoint, endpoint }) => [
              `${path}`,
              fixed(reportedPs!),
              fixed(predictedPs!),
              slackPs === null ? "" : signed(slackPs),
              startpoint,
              endpoint,
            ]),
          ),
        ],
        warnings: result.warnings,
      };
    }),
  );

interface CornersOptions {
  madeWith?: string;
  find?: boolean;
  report?: string;
  corner?: string;
}

function libraryLines(title: string, libraries: CornerSummary[]): string[] {
  const rows = libraries.map((one) => [one.name, describeCorner(one), listOf(one.files)]);
  return rows.length === 0 ? [] : [title, ...tableLines(["Library", "Corner", "Files"], rows)];
}

export const cornersCommand = command(
  "corners",
  "list the libraries, and the one that each report was made with",
)
  .argument("<project>")
  .option("--made-with <library>", "say which library a report was made with; the project keeps this")
  .addOption(new Option("--find", "take that back, and find it by re-timing").conflicts("madeWith"))
  .option("--report <file>", "which report, where there are several")
  .option("--corner <name>", "which of its corners, where it has several")
  .action(
    answering<[string], CornersOptions>(async ([project], { madeWith, find, report, corner }) => {
      const result =
        madeWith === undefined && !find
          ? await listCorners.run({ project })
          : await stateLibrary.run({ project, report, corner, library: madeWith });
      return {
        json: result,
        lines: () => [
          ...(result.libraries.length === 0 ? ["The project has no Liberty library."] : []),
          ...libraryLines("Corners:", result.libraries),
          ...libraryLines("Libraries of other cells:", result.otherLibraries),
          ...result.reportLibraries.flatMap(({ isKnown, sentence }) => (isKnown ? sentence : [])),
        ],
        warnings: result.warnings,
      };
    }),
  );
