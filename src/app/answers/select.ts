import { existsSync } from "node:fs";
import { z } from "zod";
import { monitorSettingsSchema, type MonitorSettings, type PathList } from "../../model/monitors.ts";
import { joinPathList, readWeights } from "../monitor-inputs.ts";
import { EFFECT_FAMILY_IDS, select, studySelection } from "../monitors.ts";
import { projectInput } from "../project.ts";
import { validated } from "../use-case.ts";
import { answerer, fileOption, flagOption, namesOption } from "./answer.ts";

const { shape } = monitorSettingsSchema;

const selectOptions = {
  ...projectInput,
  count: shape.count.unwrap(),
  method: shape.method,
  weights: fileOption.optional(),
  compare: flagOption,
  order: shape.order,
  features: namesOption.pipe(z.array(z.enum(EFFECT_FAMILY_IDS))).default([]),
  regions: shape.regionsAcross.unwrap().optional(),
  repeats: shape.repeats,
  maxSlack: shape.maxSlackPs,
  include: namesOption.optional(),
  exclude: namesOption.optional(),
  existing: namesOption.optional(),
  testable: fileOption.optional(),
  noFilter: flagOption,
  timeLimit: shape.timeLimitS,
  kernel: shape.kernel,
  degree: shape.degree,
  width: shape.width,
  fuzziness: shape.fuzziness,
};
type SelectOptions = z.output<z.ZodObject<typeof selectOptions>>;

const asFile = (path: string): { path: string; name: string } => ({ path, name: path });

/** `given` is the paths' names and numbers, or one file that lists them. */
async function listedPaths(project: string, given?: string[]): Promise<PathList | undefined> {
  if (!given) return undefined;
  const text = given.join(",");
  return joinPathList.run({ project, list: existsSync(text) ? asFile(text) : text });
}

async function settingsOf(options: Omit<SelectOptions, "compare">): Promise<MonitorSettings> {
  const { project, features, regions, maxSlack, noFilter, timeLimit, weights, testable, ...same } = options;
  return validated(monitorSettingsSchema, {
    ...same,
    features: regions ? [...features, "location"] : features,
    regionsAcross: regions,
    maxSlackPs: maxSlack,
    filter: !noFilter,
    timeLimitS: timeLimit,
    weights: weights === undefined ? [] : await readWeights.run({ file: asFile(weights) }),
    include: await listedPaths(project, options.include),
    exclude: await listedPaths(project, options.exclude),
    existing: await listedPaths(project, options.existing),
    testable: testable && (await joinPathList.run({ project, list: asFile(testable) })),
  });
}

export const answerSelect = answerer(selectOptions, async ({ compare, ...options }, progress) => {
  const { project } = options;
  const settings = await settingsOf(options);
  const run = await select.run({ project, settings }, progress);
  const study = compare
    ? (await studySelection.run({ project, run: run.id ?? settings }, progress)).result
    : undefined;
  const { monitors, ...rest } = run.result;
  const selected = monitors.filter(({ role }) => role !== "existing");
  const existing = monitors.filter(({ role }) => role === "existing");
  return { json: { selected, existing, ...rest, study }, run, warnings: [...rest.warnings, run.unsaved] };
});
