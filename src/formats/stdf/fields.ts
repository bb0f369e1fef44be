import { decodeText } from "../text.ts";

/** Text packed four bytes to a word. Comparing test names is the largest cost of decoding a file. */
export interface TextPattern {
  length: number;
  words: Int32Array;
}

/**
 * Reads the fields of one STDF record in order. A record may end after any field, so a field that lies
 * beyond its end is absent: undefined, or empty text.
 */
export class Fields {
  littleEndian = true;
  bytes: Buffer = Buffer.alloc(0);
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;

  get ended(): boolean {
    return this.at >= this.end;
  }

  load(bytes: Uint8Array): void {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  skip(bytes: number): void {
    this.at += bytes;
  }

  skipText(fields = 1): void {
    for (let i = 0; i < fields && !this.ended; i++) this.at += 1 + this.bytes[this.at];
  }

  u1(): number | undefined {
    return ++this.at <= this.end ? this.bytes[this.at - 1] : undefined;
  }

  i1(): number | undefined {
    return ++this.at <= this.end ? this.view.getInt8(this.at - 1) : undefined;
  }

  u2(): number | undefined {
    return (this.at += 2) <= this.end ? this.view.getUint16(this.at - 2, this.littleEndian) : undefined;
  }

  i2(): number | undefined {
    return (this.at += 2) <= this.end ? this.view.getInt16(this.at - 2, this.littleEndian) : undefined;
  }

  u4(): number | undefined {
    return (this.at += 4) <= this.end ? this.view.getUint32(this.at - 4, this.littleEndian) : undefined;
  }

  /** NaN where absent. */
  r4(): number {
    return (this.at += 4) <= this.end ? this.view.getFloat32(this.at - 4, this.littleEndian) : NaN;
  }

  /** Testers pad text with blanks, or end it with a zero byte as C does. */
  text(): string {
    const { bytes } = this;
    const start = this.at + 1;
    this.skipText();
    const limit = Math.min(this.at, this.end);
    let end = start;
    let allBits = 0;
    while (end < limit && bytes[end] !== 0) allBits |= bytes[end++];
    return (
      allBits < 0x80 ? bytes.toString("latin1", start, end) : decodeText(bytes.subarray(start, end))
    ).trim();
  }

  /** The text field at `at`, exactly as it is in the file. */
  patternAt(at: number): TextPattern {
    const length = Math.min(this.bytes[at], this.end - at - 1);
    const words = new Int32Array((length >> 2) + 1);
    for (let i = 0; i < length; i++) words[i >> 2] |= this.bytes[at + 1 + i] << (8 * (i & 3));
    return { length, words };
  }

  /** Moves past the next text field if it is empty or this text, and returns its length; else returns -1. */
  matchText({ length, words }: TextPattern): number {
    const { bytes, view, at } = this;
    if (at >= this.end || bytes[at] === 0) {
      this.at++;
      return 0;
    }
    if (bytes[at] !== length || at + length >= this.end) return -1;
    const whole = length >> 2;
    for (let i = 0; i < whole; i++) if (view.getInt32(at + 1 + 4 * i, true) !== words[i]) return -1;
    let tail = 0;
    for (let i = length; i > 4 * whole; i--) tail = (tail << 8) | bytes[at + i];
    if (tail !== words[whole]) return -1;
    this.at += 1 + length;
    return length;
  }
}
