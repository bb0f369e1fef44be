import { z } from "zod";
import { retime } from "../retime.ts";
import { answerer, flagOption } from "./answer.ts";
import { scopeOf, scopeOptions } from "./scope.ts";

export const answerRetime = answerer(
  {
    ...scopeOptions,
    /** The new cell, by instance. */
    swap: z.record(z.string(), z.string()).default({}),
    /** The capacitance to add in fF, by net. */
    load: z.record(z.string(), z.number()).default({}),
    applyCauses: flagOption,
  },
  async (options, progress) => {
    const { scope, unread } = await scopeOf(options);
    const whatIf = {
      swaps: Object.entries(options.swap).map(([instance, cell]) => ({ instance, cell })),
      loads: Object.entries(options.load).map(([net, addedFf]) => ({ net, addedFf })),
      applyCauses: options.applyCauses,
    };
    const json = await retime.run({ project: options.project, scope, whatIf }, progress);
    return { json, warnings: [unread, ...json.warnings] };
  },
);
