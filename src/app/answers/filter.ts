import { z } from "zod";
import { filterSettingsSchema } from "../../model/filter.ts";
import { filter, filterWitnesses } from "../filter.ts";
import { projectInput } from "../project.ts";
import { answerer, flagOption } from "./answer.ts";

const { frames, hold, conflictLimit, top, periodsPs } = filterSettingsSchema.shape;

export const answerFilter = answerer(
  {
    ...projectInput,
    frames,
    hold,
    conflictLimit,
    top,
    period: periodsPs,
    why: z.array(z.int().positive()).default([]),
    witnesses: flagOption,
  },
  async ({ project, period, why, witnesses: forAllKept, ...rest }, progress) => {
    const settings = { ...rest, periodsPs: period };
    const { result, unsaved } = await filter.run({ project, settings }, progress);
    const paths = [...new Set([...why, ...(forAllKept ? result.kept : [])])];
    const witnesses =
      paths.length > 0 ? await filterWitnesses.run({ project, settings, paths }, progress) : undefined;
    return { json: { ...result, witnesses }, explained: paths, warnings: [...result.warnings, unsaved] };
  },
);
