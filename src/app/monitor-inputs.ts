import { z } from "zod";
import { matchPaths } from "../analyses/monitors/match-paths.ts";
import { unpack } from "../formats/archive/unpack.ts";
import { fileSource } from "../formats/file-source.ts";
import { readPathList } from "../formats/path-definitions/read.ts";
import { readRiskWeights } from "../formats/path-definitions/risk-weights.ts";
import { readText } from "../formats/text.ts";
import { InputError } from "../model/diagnostic.ts";
import { countOf, listOf } from "../model/words.ts";
import { loadProject, projectInput } from "./project.ts";
import { query } from "./use-case.ts";

/** `name` is what to call the file, where `path` is only a temporary copy. */
const fileSchema = z.object({ path: z.string().min(1), name: z.string() });

async function textOf({ path, name }: z.infer<typeof fileSchema>): Promise<string> {
  let text = "";
  for (const member of await unpack(fileSource(path, name))) {
    if (text !== "") text += "\n";
    for await (const block of readText(member)) text += block;
  }
  return text;
}

/** The paths that a file, or some typed names and numbers, refer to. A list of which none join is refused. */
export const joinPathList = query(
  { ...projectInput, list: z.union([fileSchema, z.string()]) },
  async ({ project, list }) => {
    const file = typeof list === "string" ? undefined : list.name;
    const entries = readPathList(typeof list === "string" ? list : await textOf(list), file);
    const { design, sources } = loadProject(project);
    const joined = matchPaths(file ?? "your list", entries, design.paths, sources);
    if (joined.names.length > 0) return joined;
    throw new InputError({
      code: "paths.none-joined",
      file,
      message:
        entries.length === 0
          ? "The list is empty."
          : `The list has ${countOf(entries.length, "entry", "entries")} and no path of this project: ${listOf(joined.unmatched)}.`,
      hint: "Give path names or numbers, or a file of them or of TestMAX or Tessent path definitions.",
    });
  },
);

export const readWeights = query({ file: fileSchema }, async ({ file }) =>
  readRiskWeights(await textOf(file), file.name),
);
