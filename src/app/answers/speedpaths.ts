import { z } from "zod";
import { patternSettingsSchema, speedpathSettingsSchema } from "../../model/speedpaths.ts";
import { projectInput } from "../project.ts";
import { generatePatterns, speedpaths } from "../speedpaths.ts";
import { answerer, fileOption, flagOption, runOption } from "./answer.ts";
import { writeOutput } from "./files.ts";
import { scopeOf, scopeOptions } from "./scope.ts";

const { statistic: by, seed: _seed, ...speedpathOptions } = speedpathSettingsSchema.shape;

export const answerSpeedpaths = answerer(
  { ...scopeOptions, ...speedpathOptions, by },
  async (options, progress) => {
    const { project, method, by: statistic, top, targets, rankingTolerance, seed } = options;
    const { scope, unread } = await scopeOf(options);
    const settings = { method, statistic, top, targets, rankingTolerance, seed };
    const run = await speedpaths.run({ project, scope, settings }, progress);
    const { ranking, warnings } = run.result;
    return {
      json: {
        ...run.result,
        // Scripts can rely on falling `delayPs`. A half-cycle path's `rank` puts it higher than that.
        ranking: ranking.toSorted((a, b) => b.delayPs - a.delayPs),
        targets: ranking.slice(0, targets).map(({ path }) => path),
      },
      run,
      warnings: [unread, ...warnings, run.unsaved],
    };
  },
);

export const answerPatterns = answerer(
  {
    ...projectInput,
    ...patternSettingsSchema.omit({ seed: true }).shape,
    out: fileOption,
    run: runOption.optional(),
    targets: z.int().positive().optional(),
    untested: flagOption,
  },
  async ({ out, count, launch, hold, seed, ...choice }, progress) => {
    const { text, patterns, targets, without, warnings } = await generatePatterns.run(
      { ...choice, settings: { count, launch, hold, seed } },
      progress,
    );
    writeOutput(out, text, choice.project);
    return { json: { out, patterns, targets, without, warnings }, warnings };
  },
);
