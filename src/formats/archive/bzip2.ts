import { createRequire } from "node:module";
import type { ByteSource } from "../format.ts";
import { cutOff, damaged } from "./errors.ts";

/** Returns the next `count` bits; null moves on to a byte boundary. */
type ReadBits = (count: number | null) => number;

/**
 * The package's block decoder. Its stream wrapper is not used: that decodes all the input it holds at once,
 * and a megabyte of bzip2 can hold a terabyte.
 */
const decoder: {
  /** Returns the block size in units of 100 kB. */
  header(bits: ReadBits): number;
  /** Decodes one block. Returns the running checksum, or null at the end of the stream. */
  decompress(
    bits: ReadBits,
    put: (byte: number) => void,
    work: Int32Array,
    size: number,
    crc: number,
  ): number | null;
} = createRequire(import.meta.url)("unbzip2-stream/lib/bzip2.js");

/** 900,000 symbols of at most 20 bits, and their tables. */
const LARGEST_BLOCK_BYTES = 2.5 * 2 ** 20;

class Blocks {
  readonly #file: string;
  readonly #work = new Int32Array(900_000);
  #input: Uint8Array = new Uint8Array();
  #bit = 0;
  #blockSize = 0;
  /** Null between streams, of which parallel compressors write several. */
  #crc: number | null = null;

  constructor(file: string) {
    this.#file = file;
  }

  get unreadBytes(): number {
    return this.#input.length - (this.#bit >>> 3);
  }

  /** Like bzip2 itself, takes whatever follows a stream and does not begin another as padding. */
  get finished(): boolean {
    return this.#crc === null && this.#input[this.#bit >>> 3] !== "B".charCodeAt(0);
  }

  append(chunks: Uint8Array[]): void {
    this.#input = Buffer.concat([this.#input.subarray(this.#bit >>> 3), ...chunks]);
    this.#bit &= 7;
  }

  next(): Uint8Array {
    let output = new Uint8Array(2 ** 20);
    let length = 0;
    const put = (byte: number): void => {
      if (length === output.length) output = new Uint8Array(output.buffer.transfer(2 * length));
      output[length++] = byte;
    };
    try {
      if (this.#crc === null) this.#blockSize = 100_000 * decoder.header(this.#bits);
      this.#crc = decoder.decompress(this.#bits, put, this.#work, this.#blockSize, this.#crc ?? 0);
    } catch {
      throw this.#bit > 8 * this.#input.length ? cutOff(this.#file, "bzip2") : damaged(this.#file, "bzip2");
    }
    return output.subarray(0, length);
  }

  readonly #bits: ReadBits = (count) => {
    const start = this.#bit;
    this.#bit += count ?? -start & 7;
    if (this.#bit > 8 * this.#input.length) throw new RangeError("No more input");
    let value = 0;
    for (let bit = start; bit < this.#bit; bit++) {
      value = (value << 1) | ((this.#input[bit >>> 3] >>> (~bit & 7)) & 1);
    }
    return value;
  };
}

export async function* bunzip2(source: ByteSource): AsyncGenerator<Uint8Array> {
  const blocks = new Blocks(source.name);
  let pending: Uint8Array[] = [];
  let pendingBytes = 0;
  for await (const chunk of source.open()) {
    pending.push(chunk);
    pendingBytes += chunk.length;
    if (pendingBytes < LARGEST_BLOCK_BYTES) continue;
    blocks.append(pending);
    pending = [];
    pendingBytes = 0;
    while (blocks.unreadBytes >= LARGEST_BLOCK_BYTES) {
      if (blocks.finished) return;
      yield blocks.next();
    }
  }
  blocks.append(pending);
  while (!blocks.finished) yield blocks.next();
}
