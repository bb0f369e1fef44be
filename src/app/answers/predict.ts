import { z } from "zod";
import { PROCESSES } from "../../model/library.ts";
import { listCorners, predict, stateLibrary } from "../predict.ts";
import { projectInput } from "../project.ts";
import { answerer, flagOption, refuseTogether } from "./answer.ts";

export const answerPredict = answerer(
  {
    ...projectInput,
    library: z.string().min(1).optional(),
    voltage: z.number().optional(),
    temperature: z.number().optional(),
    process: z.enum(PROCESSES).optional(),
    /** How many of the slowest paths the terminal prints. The JSON has them all. */
    top: z.int().positive().default(10),
  },
  async (options, progress) => {
    refuseTogether(options, "library", ["voltage", "temperature", "process"]);
    const { project, library, voltage, temperature, process, top } = options;
    // The use case refuses a target that lacks its voltage or its temperature.
    const target =
      library === undefined ? { voltageV: voltage!, temperatureC: temperature!, process } : { library };
    const json = await predict.run({ project, target }, progress);
    return { json, top, warnings: json.warnings };
  },
);

export const answerCorners = answerer(
  {
    ...projectInput,
    madeWith: z.string().min(1).optional(),
    find: flagOption,
    report: z.string().optional(),
    corner: z.string().optional(),
  },
  async (options) => {
    refuseTogether(options, "find", ["madeWith"]);
    const { project, madeWith, find, report, corner } = options;
    const json =
      madeWith === undefined && !find
        ? await listCorners.run({ project })
        : await stateLibrary.run({ project, report, corner, library: madeWith });
    return { json, warnings: json.warnings };
  },
);
