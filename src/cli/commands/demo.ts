import { answerDemo } from "../../app/answers/demo.ts";
import { answering, command } from "../command.ts";
import { diagnosisLines } from "./diagnose.ts";

export const demoCommand = command(
  "demo",
  "build the demo project, with simulated silicon, and print its diagnosis",
)
  .argument("[project]", "where to build it; the default is in ~/.slackscope")
  .action(
    answering(answerDemo, ({ run, json }) => [
      ...diagnosisLines(run),
      `To see it in the app: slackscope ${json.project}`,
    ]),
  );
