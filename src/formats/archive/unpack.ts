import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../model/diagnostic.ts";
import type { ByteSource } from "../format.ts";
import { readHead } from "../head.ts";

async function* gunzip(source: ByteSource): AsyncGenerator<Uint8Array> {
  try {
    yield* pipeline(Readable.from(source.open()), createGunzip({ chunkSize: 2 ** 18 }), () => {});
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      code: "file.damaged",
      file: source.name,
      message: `The gzip data is cut off or damaged (${(error as Error).message}).`,
      hint: "Copy the file again.",
    });
  }
}

/** The files inside a compressed file or archive, or the file itself where it is neither. */
export async function unpack(source: ByteSource): Promise<ByteSource[]> {
  const [a, b] = (await readHead(source)).bytes;
  return a === 0x1f && b === 0x8b ? [{ name: source.name, open: () => gunzip(source) }] : [source];
}
