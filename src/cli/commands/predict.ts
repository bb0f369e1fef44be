import { Option } from "commander";
import type { AnswerOf } from "../../app/answers/answerers.ts";
import { answerCorners, answerPredict } from "../../app/answers/predict.ts";
import { describeCorner, type CornerSummary } from "../../model/corners.ts";
import { countOf, fixed, listOf, signed } from "../../model/words.ts";
import { answering, command, decimal, integer } from "../command.ts";
import { SIMULATED_NOTE, tableLines } from "../output.ts";
import { libraryOption, processOption } from "../scope-options.ts";

function predictionLines({ json, top }: AnswerOf<"predict">): string[] {
  const predicted = json.paths.filter(({ predictedPs }) => predictedPs !== null);
  const slowest = predicted.toSorted((a, b) => b.predictedPs! - a.predictedPs!).slice(0, top);
  return [
    ...(json.simulated ? [SIMULATED_NOTE] : []),
    json.sentence,
    ...(json.libraries.length > 1 ? [`Libraries: ${listOf(json.libraries, 16)}.`] : []),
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
  ];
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
    const { library, voltage, temperature } = self.opts();
    if (library === undefined && (voltage === undefined || temperature === undefined))
      self.error("error: give --library, or both --voltage and --temperature");
  })
  .action(answering(answerPredict, predictionLines));

function libraryLines(title: string, libraries: CornerSummary[]): string[] {
  const rows = libraries.map((one) => [one.name, describeCorner(one), listOf(one.files)]);
  return rows.length === 0 ? [] : [title, ...tableLines(["Library", "Corner", "Files"], rows)];
}

function cornerLines({ json }: AnswerOf<"corners">): string[] {
  return [
    ...(json.libraries.length === 0 ? ["The project has no Liberty library."] : []),
    ...libraryLines("Corners:", json.libraries),
    ...libraryLines("Libraries of other cells:", json.otherLibraries),
    ...json.reportLibraries.flatMap(({ isKnown, sentence }) => (isKnown ? sentence : [])),
  ];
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
  .action(answering(answerCorners, cornerLines));
