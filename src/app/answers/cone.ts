import { z } from "zod";
import { coneSettingsSchema } from "../../model/cone.ts";
import { cone } from "../cone.ts";
import { projectInput } from "../project.ts";
import { answerer, namesOption, refuseTogether } from "./answer.ts";

const { shape } = coneSettingsSchema;

export const answerCone = answerer(
  {
    ...projectInput,
    pattern: shape.pattern,
    file: shape.file,
    /** A path's number, or `true` for the slowest path that can have a pattern. */
    generate: z.union([z.int().positive(), z.boolean()], "give a path's number, or true").optional(),
    launch: shape.launch,
    hold: shape.hold,
    endpoint: namesOption.optional(),
    variation: shape.variationPercent,
    /** How much slower to simulate a gate, in percent, by instance. */
    slow: z.record(z.string(), z.number()).default({}),
    top: shape.top,
  },
  async (options, progress) => {
    refuseTogether(options, "generate", ["pattern", "file"]);
    const { project, generate, endpoint, variation, slow, ...same } = options;
    const settings = {
      ...same,
      generate: generate === true ? ("slowest" as const) : generate || undefined,
      endpoints: endpoint,
      variationPercent: variation,
      slow: Object.entries(slow).map(([instance, percent]) => ({ instance, percent })),
    };
    const { result, unsaved } = await cone.run({ project, settings }, progress);
    return { json: result, warnings: [...result.warnings, unsaved] };
  },
);
