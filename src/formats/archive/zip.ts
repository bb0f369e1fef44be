import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { InputError } from "../../model/diagnostic.ts";
import type { ByteSource } from "../format.ts";
import { checkGrowth, damaged, tooLarge } from "./errors.ts";

export const MOST_MEMBERS = 10_000;
const TAIL_BYTES = 64 * 2 ** 20;
/** Folders, and what macOS and Windows add to an archive unasked. */
const NOT_A_FILE = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$)/;
const UTF8_FLAG = 0x800;

/**
 * Random access to a source that can only be streamed. The end, where a zip keeps its directory, is held
 * in memory; anything before it is reached by streaming from the start again.
 */
class Ranges extends yauzl.RandomAccessReader {
  size = 0;
  readonly #source: ByteSource;
  #tail: Uint8Array = new Uint8Array();

  constructor(source: ByteSource) {
    super();
    this.#source = source;
  }

  async holdTail(): Promise<void> {
    const chunks: Uint8Array[] = [];
    let held = 0;
    for await (const chunk of this.#source.open()) {
      chunks.push(chunk);
      this.size += chunk.length;
      held += chunk.length;
      while (held - chunks[0].length >= TAIL_BYTES) held -= chunks.shift()!.length;
    }
    this.#tail = Buffer.concat(chunks);
  }

  releaseTail(): void {
    this.#tail = new Uint8Array();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#range(start, end), { objectMode: false });
  }

  async *#range(start: number, end: number): AsyncGenerator<Uint8Array> {
    const tailStart = this.size - this.#tail.length;
    let at = start >= tailStart ? tailStart : 0;
    for await (const chunk of start >= tailStart ? [this.#tail] : this.#source.open()) {
      if (at + chunk.length > start) yield chunk.subarray(Math.max(start - at, 0), end - at);
      at += chunk.length;
      if (at >= end) return;
    }
  }
}

/** The name is only ever shown, never used as a path, so `..` in it does no harm. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  // Unix zip programs write UTF-8 without saying so.
  const flags = fileNameRaw.toString().includes("\uFFFD") ? generalPurposeBitFlag : UTF8_FLAG;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

async function* readMember(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Uint8Array> {
  if (!entry.canDecodeFileData()) {
    throw new InputError({
      code: "file.unsupported-archive",
      file: name,
      message: entry.isEncrypted()
        ? "The file is encrypted."
        : "The file is packed by another method than deflate.",
      hint: "Unpack the archive first.",
    });
  }
  let crc = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
  } catch (error) {
    throw damaged(name, "zip", error);
  }
  if (crc !== entry.crc32) throw damaged(name, "zip", new Error("wrong checksum"));
}

async function readDirectory(file: string, ranges: Ranges): Promise<{ zip: ZipFile; entries: Entry[] }> {
  try {
    const options = { autoClose: false, decodeStrings: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(ranges, ranges.size, options);
    if (zip.entryCount > MOST_MEMBERS) throw tooLarge(file, `holds more than ${MOST_MEMBERS} files`);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    return { zip, entries };
  } catch (error) {
    throw damaged(file, "zip", error);
  }
}

/**
 * The files in a zip, or nothing where the zip is itself an office document such as a workbook.
 * A `nested` archive holds no memory between reads, since there may be thousands of them.
 */
export async function zipMembers(
  source: ByteSource,
  { limitBytes, nested }: { limitBytes: number; nested: boolean },
): Promise<ByteSource[] | undefined> {
  const ranges = new Ranges(source);
  await ranges.holdTail();
  const { zip, entries } = await readDirectory(source.name, ranges);
  if (nested) ranges.releaseTail();
  const bytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  checkGrowth(source.name, ranges.size, bytes, limitBytes);
  if (entries.some((entry) => /^(\[Content_Types\]\.xml|xl\/workbook\.xml|mimetype)$/.test(nameOf(entry)))) {
    return undefined;
  }
  return entries
    .filter((entry) => !NOT_A_FILE.test(nameOf(entry)))
    .map((entry) => {
      const name = `${source.name}/${nameOf(entry)}`;
      return { name, open: () => readMember(zip, entry, name) };
    });
}
