import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { ByteSource } from "../format.ts";
import { cutOff, damaged } from "./errors.ts";

export async function* gunzip(source: ByteSource): AsyncGenerator<Uint8Array> {
  const input = Readable.from(source.open(), { highWaterMark: 2 });
  const output = pipeline(input, createGunzip({ chunkSize: 2 ** 18 }), () => {});
  try {
    yield* output;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "Z_BUF_ERROR") throw damaged(source.name, "gzip", error);
    // A stream that fails stops iterating at once, with good data still in its buffer.
    for (let rest = output.read(); rest !== null; rest = output.read()) yield rest;
    throw cutOff(source.name, "gzip");
  }
}
