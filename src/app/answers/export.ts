import { z } from "zod";
import { EXPORTERS, exportFile } from "../export.ts";
import { projectInput } from "../project.ts";
import { answerer, fileOption, runOption } from "./answer.ts";
import { writeOutput } from "./files.ts";

export const answerExport = answerer(
  {
    ...projectInput,
    what: z.enum(Object.keys(EXPORTERS)),
    out: fileOption,
    format: z.string().optional(),
    run: runOption.optional(),
  },
  async ({ project, what, out, format: asked, run }, progress) => {
    const { text, format, warnings } = await exportFile.run({ project, what, format: asked, run }, progress);
    writeOutput(out, text, project);
    return { json: { what, format, out, warnings }, warnings };
  },
);
