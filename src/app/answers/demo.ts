import { demo } from "../demo.ts";
import { answerer, fileOption } from "./answer.ts";
import { diagnosisAnswer } from "./diagnose.ts";

export const answerDemo = answerer({ project: fileOption.optional() }, async (options, progress) => {
  const { project, diagnosis } = await demo.run(options, progress);
  const answer = diagnosisAnswer(diagnosis);
  return { ...answer, json: { ...answer.json, project } };
});
