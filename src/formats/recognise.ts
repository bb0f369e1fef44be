import { InputError } from "../model/diagnostic.ts";
import type { ByteSource, Format } from "./format.ts";
import { readHead } from "./head.ts";
import { FORMATS } from "./registry.ts";

/** Finds a file's format from its content alone. */
export async function recognise(source: ByteSource): Promise<Format> {
  const head = await readHead(source);
  if (head.text.trim() === "") {
    throw new InputError({
      code: "file.empty",
      file: source.name,
      message: "The file is empty.",
      hint: "Check that the tool that wrote it finished.",
    });
  }
  const format = FORMATS.find((candidate) => candidate.recognises(head));
  if (format) return format;
  throw new InputError({
    code: "file.unrecognised",
    file: source.name,
    message: "This is not a kind of file that Slackscope reads.",
    hint: `It reads: ${FORMATS.map(({ title }) => title).join(", ")}.`,
  });
}
