import { decodeText } from "../text.ts";

/**
 * Reads the fields of one STDF record in order. A record may end after any field, so a field that lies
 * beyond its end is absent: undefined, or empty text.
 */
export class Fields {
  littleEndian = true;
  bytes: Uint8Array = new Uint8Array();
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;

  get ended(): boolean {
    return this.at >= this.end;
  }

  load(bytes: Uint8Array): void {
    this.bytes = bytes;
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

  /** A copy of the next text field as it is in the file. */
  rawText(): Uint8Array {
    const start = this.at + 1;
    this.skipText();
    return new Uint8Array(this.bytes.subarray(start, Math.min(this.at, this.end)));
  }

  text(): string {
    return cleanText(this.rawText());
  }

  /** Moves past the next text field if it is empty or these bytes, and returns its length; else returns -1. */
  matchText(raw: Uint8Array): number {
    const { bytes, at } = this;
    const length = at < this.end ? bytes[at] : 0;
    if (length > 0 && (length !== raw.length || at + length >= this.end)) return -1;
    for (let i = 0; i < length; i++) if (bytes[at + 1 + i] !== raw[i]) return -1;
    this.at += 1 + length;
    return length;
  }
}

/** Testers pad with blanks, or end a string with a zero byte as C does. */
export function cleanText(raw: Uint8Array): string {
  const zero = raw.indexOf(0);
  return decodeText(zero < 0 ? raw : raw.subarray(0, zero)).trim();
}
