import { createReadStream } from "node:fs";
import { InputError } from "../model/diagnostic.ts";
import type { ByteSource } from "./format.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EACCES: "You have no permission to read this file.",
};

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
