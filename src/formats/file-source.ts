import { createReadStream, existsSync, statSync } from "node:fs";
import { InputError } from "../model/diagnostic.ts";
import type { ByteSource } from "./format.ts";

export const MOST_BYTES = 32 * 2 ** 30;

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "You have no permission to read this file.",
};

/** The size of a file, or 0 where reading it is going to say what is wrong. One past the limit is refused. */
export function checkedSize(file: string, name = file): number {
  const size = existsSync(file) ? statSync(file).size : 0;
  if (size <= MOST_BYTES) return size;
  throw new InputError({
    code: "file.too-large",
    file: name,
    message: `The file is larger than ${MOST_BYTES / 2 ** 30} GB.`,
    hint: "Split it, for example by lot.",
  });
}

/** A file on disk as it is, compressed or not. `onBytes` is told how far each pass has read. */
export function fileSource(file: string, name = file, onBytes?: (read: number) => void): ByteSource {
  return {
    name,
    async *open() {
      const stream = createReadStream(file, { highWaterMark: 2 ** 18 });
      try {
        for await (const chunk of stream) {
          onBytes?.(stream.bytesRead);
          yield chunk;
        }
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        throw new InputError({
          code: "file.unreadable",
          file: name,
          message: CAUSES[code ?? ""] ?? `The file cannot be read (${message}).`,
          hint: "Check the path.",
        });
      }
    },
  };
}
