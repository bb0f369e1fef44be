import { basename } from "node:path";
import { z } from "zod";
import { unpack } from "../formats/archive/unpack.ts";
import { checkedSize, fileSource } from "../formats/file-source.ts";
import {
  type ByteSource,
  type Format,
  readerVersionOf,
  type ReadOptions,
  type Reading,
} from "../formats/format.ts";
import { hashed } from "../formats/hashed.ts";
import { recognise } from "../formats/recognise.ts";
import type { Progress } from "../model/progress.ts";
import { recipeSchema, type Recipe } from "../model/recipe.ts";
import type { Source } from "../model/source.ts";
import { PS_PER, type TimeUnit } from "../model/units.ts";

export const timeUnitSchema = z.enum(["fs", "ps", "ns", "us"]);

export const inputFileSchema = z.object({
  path: z.string().min(1),
  /** What to call the file, where `path` is only a temporary copy. */
  name: z.string().optional(),
  recipe: recipeSchema.optional(),
  timeUnit: timeUnitSchema.optional(),
});
export type InputFile = z.infer<typeof inputFileSchema>;

/** A file, or one member of an archive, whose format is known. */
export interface Member {
  file: InputFile;
  /** Without the folders above the file. */
  name: string;
  bytes: ByteSource;
  format: Format;
}

export type Content = Omit<Source, "sha256"> & Pick<Reading, "details">;

export async function membersOf(file: InputFile, progress: Progress): Promise<Member[]> {
  const shown = file.name ?? file.path;
  const size = checkedSize(file.path, shown) || 1;
  const source = fileSource(file.path, shown, (read) => progress(`Reading ${basename(shown)}`, read / size));
  const members: Member[] = [];
  for (const bytes of await unpack(source)) {
    const name = basename(shown) + bytes.name.slice(shown.length);
    members.push({ file, name, bytes, format: await recognise(bytes) });
  }
  return members;
}

/** Libraries are read first, since they say what unit the reports are in. */
export function librariesFirst(members: Member[]): Member[] {
  return members.toSorted(
    (a, b) => Number(b.format.kind === "liberty") - Number(a.format.kind === "liberty"),
  );
}

export function readOptions(
  { timeUnit, recipe }: { timeUnit?: TimeUnit; recipe?: Recipe },
  known: Source[],
): ReadOptions {
  const [psPerUnit, ...others] = new Set(known.flatMap(({ library }) => library?.psPerTimeUnit ?? []));
  const libraryTimeUnit = timeUnitSchema.options.find(
    (unit) => others.length === 0 && PS_PER[unit] === psPerUnit,
  );
  return { timeUnit, recipe, libraryTimeUnit };
}

/** Reads a member whole. */
export async function readContent(
  { file, name, bytes, format }: Member,
  options: ReadOptions = readOptions(file, []),
): Promise<Content> {
  return {
    ...(await format.read(bytes, options)),
    name,
    kind: format.kind,
    format: format.title,
    readerVersion: readerVersionOf(format),
    recipe: options.recipe,
    timeUnit: options.timeUnit,
  };
}

/** As `readContent`, with the hash by which a project knows the file. `known` are the files that it has. */
export async function readMember(member: Member, known: Source[]): Promise<Source> {
  const bytes = hashed(member.bytes);
  const content = await readContent({ ...member, bytes }, readOptions(member.file, known));
  return { ...content, sha256: await bytes.sha256() };
}
