import { readerVersionOf, type Format, type ReadOptions } from "../formats/format.ts";
import { hashed } from "../formats/hashed.ts";
import { FORMATS } from "../formats/registry.ts";
import { InputError, type Diagnostic } from "../model/diagnostic.ts";
import { pathNames } from "../model/names.ts";
import type { Source } from "../model/source.ts";
import { listOf } from "../model/words.ts";
import { readContent, type Member } from "./read-files.ts";

/** A file that the project has from an older reader, as the present one reads it. */
export interface Reread {
  before: Source;
  after: Source;
}

function formatOf(source: Source): Format | undefined {
  return FORMATS.find(({ title }) => title === source.format);
}

function isOutdated(source: Source): boolean {
  const format = formatOf(source);
  return format !== undefined && source.readerVersion < readerVersionOf(format);
}

/** What importing a file again would add to what the project has of it. */
export function gainsOf(source: Source): string[] {
  const since = formatOf(source)?.revisions?.slice(source.readerVersion - 1) ?? [];
  return since.filter(({ concerns }) => concerns?.(source) ?? true).map(({ adds }) => adds);
}

export function olderReaderWarnings(sources: Source[]): Diagnostic[] {
  return sources.flatMap((source) => {
    const gains = gainsOf(source);
    if (gains.length === 0) return [];
    return {
      code: "import.older-reader",
      file: source.name,
      message: `An older Slackscope read this file, and did not keep ${listOf(gains)}.`,
      hint: "Import the file again. Its place in the project, its settings and the path numbers stay.",
    };
  });
}

/**
 * The options under which a file comes out in the unit that it has in the project. Older projects kept the
 * user's unit only for reports, so for another file it can be given again.
 */
function firstOptions({ recipe, timeUnit, report }: Source, { file }: Member): ReadOptions {
  if (timeUnit || !report) return { recipe, timeUnit: timeUnit ?? file.timeUnit };
  if (report.timeUnitSource === "option") return { recipe, timeUnit: report.timeUnit };
  return report.timeUnitSource === "library" ? { recipe, libraryTimeUnit: report.timeUnit } : { recipe };
}

/** Tester data and runs refer to paths by number, so a report is only ever replaced by the same paths. */
function requireSamePaths({ before, after }: Reread, file: string): void {
  const [was, is] = [before, after].map(({ report }) =>
    [report?.timeUnit, pathNames(report?.paths ?? [])].join(),
  );
  if (was === is) return;
  throw new InputError({
    code: "import.paths-differ",
    file,
    message: `The project has this content as ${before.name}, but it now reads as other paths or in another unit.`,
    hint: "Remove that import and import the file anew. Check the tests that join by path number afterwards.",
  });
}

/**
 * Reads a member with the settings of its first import, if `known` has it from an older reader. The hash is
 * taken first, since a file may be readable only with the recipe that the project holds for it.
 */
export async function reread(member: Member, known: Source[]): Promise<Reread | undefined> {
  const outdated = known.filter((source) => source.format === member.format.title && isOutdated(source));
  if (outdated.length === 0) return undefined;
  const bytes = hashed(member.bytes);
  // A file that breaks off is known by the part before the break, and its reader decides whether that will do.
  const sha256 = await bytes.sha256().catch(() => bytes.sha256());
  const before = outdated.find((source) => source.sha256 === sha256);
  if (!before) return undefined;
  const content = await readContent(member, firstOptions(before, member));
  const { name, statedLibraries } = before;
  const both = { before, after: { ...content, name, sha256, statedLibraries } };
  requireSamePaths(both, member.bytes.name);
  return both;
}
