import { demo } from "../../app/demo.ts";
import { answering, command } from "../command.ts";
import { diagnosisAnswer } from "./diagnose.ts";

export const demoCommand = command(
  "demo",
  "build the demo project, with simulated silicon, and print its diagnosis",
)
  .argument("[project]", "where to build it; the default is in ~/.slackscope")
  .action(
    answering<[string | undefined], object>(async ([given], { seed }, progress) => {
      const { project, diagnosis } = await demo.run({ project: given, seed }, progress);
      const { json, lines, warnings } = diagnosisAnswer(diagnosis);
      return {
        json: { ...json, project },
        lines: () => [...lines(), `To see it in the app: slackscope ${project}`],
        warnings,
      };
    }),
  );
