import type { Cause } from "../../model/causes.ts";
import { compareDiagnoses, listDiagnoses } from "../diagnose.ts";
import { projectInput } from "../project.ts";
import { answerer, fileOption, runOption } from "./answer.ts";

export const answerRuns = answerer(projectInput, async ({ project }) => ({
  json: { runs: await listDiagnoses.run({ project }) },
}));

function sizeOf(cause?: Cause): Pick<Cause, "id" | "significant" | "relative" | "relativeInterval"> | null {
  if (!cause) return null;
  const { id, significant, relative, relativeInterval } = cause;
  return { id, significant, relative, relativeInterval };
}

export const answerCompare = answerer(
  { ...projectInput, first: runOption, second: runOption, with: fileOption.optional() },
  async (options) => {
    const pairs = await compareDiagnoses.run({
      first: { project: options.project, run: options.first },
      second: { project: options.with ?? options.project, run: options.second },
    });
    const causes = pairs.map(({ first, second, verdict }) => ({
      id: (first ?? second)!.id,
      first: sizeOf(first),
      second: sizeOf(second),
      verdict,
    }));
    return { json: { causes }, pairs };
  },
);
