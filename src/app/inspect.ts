import { pathNames } from "../model/names.ts";
import type { TimingReport } from "../model/timing.ts";
import { describeContent, type ContentDescription } from "./describe-source.ts";
import { inputFileSchema, membersOf, readContent, type Content } from "./read-files.ts";
import { job } from "./use-case.ts";

type Inspection = ContentDescription & Record<string, unknown>;

function reportDetails({ dialect, timeUnit, timeUnitSource, paths }: TimingReport): Record<string, unknown> {
  const names = pathNames(paths);
  return {
    dialect,
    timeUnit,
    timeUnitSource,
    paths: paths.map((path, i) => ({
      path: i + 1,
      name: names[i],
      startpoint: path.startpoint,
      endpoint: path.endpoint,
      type: path.type,
      corner: path.corner ?? null,
      slackPs: path.slackPs ?? null,
      arrivalPs: path.arrivalPs ?? null,
      predictedPs: path.predictedPs ?? null,
      exclusion: path.exclusion ?? null,
      stages: path.stages.length,
    })),
  };
}

function inspection(source: Content): Inspection {
  return {
    ...describeContent(source),
    ...(source.report && reportDetails(source.report)),
    ...source.details,
  };
}

/** What a file holds, or each file in an archive. It needs no project. */
export const inspect = job({ file: inputFileSchema }, async ({ file }, progress) => {
  const members: Inspection[] = [];
  for (const member of await membersOf(file, progress)) members.push(inspection(await readContent(member)));
  return members;
});
