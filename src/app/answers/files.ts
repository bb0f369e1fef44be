import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import type { z } from "zod";
import { validated } from "../use-case.ts";
import { InputError } from "../../model/diagnostic.ts";

/** Reads a JSON file of settings. */
export function readSettings<Schema extends z.ZodType>(file: string, schema: Schema): z.output<Schema> {
  let value: unknown;
  try {
    const bytes = readFileSync(file);
    value = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  } catch (error) {
    const message = `This cannot be read as JSON (${(error as Error).message}).`;
    throw new InputError({
      code: "settings.unreadable",
      file,
      message,
      hint: "Check the path and the syntax.",
    });
  }
  return validated(schema, value, file);
}

/** Replaces `file` whole or not at all, and never where it is the project itself. */
export function writeOutput(file: string, content: string | Uint8Array, project: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  if (target === realpathSync(project)) {
    throw new InputError({
      code: "output.is-project",
      file,
      message: "This is the project itself.",
      hint: "Give --out another name.",
    });
  }
  const draft = `${target}.${process.pid}.part`;
  try {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (existsSync(file) && !statSync(file).isFile()) return writeFileSync(file, content);
    writeFileSync(draft, content);
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    const message = `The file cannot be written (${(error as NodeJS.ErrnoException).code}).`;
    throw new InputError({
      code: "output.unwritable",
      file,
      message,
      hint: "Check the folder, its permissions and its free space.",
    });
  }
}
